#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "crt/flicker.hpp"
#include "crt/stereo.hpp"
#include "reports/budget_sections.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_reports.hpp"
#include "support/text.hpp"
#include "video/mode_origin.hpp"
#include "video/modeline.hpp"

namespace rasterlab {
namespace {

using Rows = std::vector<TableRow>;

std::string key_text(const MachineConfig& config, const char* key) {
    return to_text(find_key(key).get(config));
}

std::string memory_name(const MemoryConfig& memory) {
    constexpr std::array names{"VRAM", "DRAM", "static RAM", "SDRAM", "PSRAM"};
    const char* const name = names[static_cast<std::size_t>(memory.kind)];
    if (!memory.is_clocked()) return name;
    std::string text = fmt::format("{}{} at {:g} MHz", memory.data_rate == 2 ? "DDR " : "", name,
                                   memory.clock_mhz);
    if (memory.kind == MemoryKind::psram && memory.latency > Duration::zero())
        text += memory.fixed_latency ? " with fixed latency" : " with variable latency";
    return text;
}

std::string axis_sum(const Axis& axis) {
    return fmt::format("{} shown + {} front + {} sync + {} back", axis.active, axis.front,
                       axis.sync, axis.back);
}

void add_timing(Rows& rows, const VideoTiming& timing) {
    const std::string clock = with_prefix(timing.pixel_clock.hz(), "Hz", 6);
    const std::string line_rate = with_prefix(timing.line_hz(), "Hz", 5);
    const std::string field_rate = with_prefix(timing.field_hz(), "Hz", 5);
    const int scans = timing.scans_per_row();
    const std::string repeats =
        scans == 1
            ? ""
            : fmt::format(", each scanned {}{}", scans == 2 ? "twice" : counted(scans, "time"),
                          timing.odd_line ? ", + 1" : "");
    rows.insert(rows.end(), {{"\nTiming, from " + origin_text(timing)},
                             {"  pixel time", time_text(timing.pixel_time()), "1 / " + clock},
                             {"  line", counted(timing.horizontal.total(), "pixel"),
                              axis_sum(timing.horizontal)},
                             {"  line rate", line_rate,
                              fmt::format("{} / {}, or {} a line", clock, timing.horizontal.total(),
                                          time_text(timing.line_time()))},
                             {"  frame", counted(timing.lines_per_frame(), "line"),
                              axis_sum(timing.vertical) + repeats},
                             {"  field rate", field_rate,
                              fmt::format("{} / {:g} lines", line_rate,
                                          1.0 * timing.lines_per_frame() / timing.fields())}});
    if (timing.interlaced)
        rows.push_back(
            {"  frame rate", with_prefix(timing.frame_hz(), "Hz", 5), field_rate + " / 2 fields"});
}

/// What is kept of the picture, and what lies over it.
std::string display_features(const MachineConfig& config) {
    const FramebufferConfig& buffer = config.framebuffer;
    std::string text;
    if (config.video.stereo) text += ", stereo";
    if (config.video.samples > 1)
        text += fmt::format(", {0}x{0} samples a pixel", config.video.samples);
    if (config.video.scale_x * config.video.scale_y > 1)
        text += fmt::format(", scaled from {}x{}", config.picture_width(), config.picture_height());
    if (buffer.line_buffer) text += ", a line buffer";
    if (const std::string kind = Source::of(config, 0)->summary(); !kind.empty())
        text += ", " + kind;
    if (config.draws_in_bands()) return text;
    if (buffer.buffers > 1) text += buffer.buffers == 2 ? ", two buffers" : ", three buffers";
    const auto overlays =
        overlay_count - std::ranges::count(config.overlays, LayerKind::none, &OverlayConfig::kind);
    if (overlays > 0) text += ", " + counted(overlays, "more layer");
    if (buffer.window_bits > 0) text += ", " + counted(1 << buffer.window_bits, "window ID");
    if (config.sprites.count > 0) text += ", " + counted(config.sprites.count, "sprite");
    return text;
}

void add_sample_rows(Rows& rows, const MachineConfig& config) {
    const int samples = config.video.samples;
    if (samples == 1) return;
    rows.push_back(
        {"  samples", with_prefix(config.timing.pixel_clock.hz(), "Hz", 6),
         fmt::format(
             "{0} x {0} a pixel; below, a line is a row of samples, and a pixel is a sample",
             samples)});
}

std::string stereo_text(const MachineConfig& config) {
    if (!config.video.stereo) return {};
    const Stereo stereo(config);
    return table_text(
        {{"\nStereo, behind ideal shutters"},
         {"  each eye gets", with_prefix(stereo.eye_hz, "Hz"), "half of the field rate"},
         {"  ghost", percent(stereo.ghost),
          fmt::format("the light that reaches the other eye; {} in the last row",
                      percent(stereo.ghost_in_last_row))}},
        "<><");
}

std::string flicker_text(const MachineConfig& config) {
    if (!config.has_tube()) return {};
    const Flicker flicker = predict_flicker(config);
    const auto row = [](const char* what, const FlickerVerdict& verdict) {
        const std::string threshold = verdict.threshold > 2
                                          ? "too fast to be seen at all"
                                          : "visible above " + plain_number(verdict.threshold, 2);
        return TableRow{
            what, verdict.visible() ? "flickers" : "steady",
            fmt::format("at {} the light is modulated by {}; {}", with_prefix(verdict.hz, "Hz"),
                        plain_number(verdict.modulation, 3), threshold)};
    };
    Rows rows{
        {fmt::format("\nFlicker, by the {} model: phosphor {}, {:g} cd/m², {:.0f}° by {:.0f}°",
                     flicker_model_name, key_text(config, "crt.phosphor"),
                     flicker.viewing.luminance_cd_m2, flicker.viewing.width_degrees,
                     flicker.viewing.height_degrees)},
        row(config.video.stereo ? "  white, for each eye" : "  a white screen", flicker.field)};
    if (flicker.detail) rows.push_back(row("  interlaced detail", *flicker.detail));
    if (const double hz = fusion_hz(config); hz > 0) {
        rows.push_back({"  white fuses at", with_prefix(hz, "Hz", 3),
                        "other models put this some 20 Hz lower"});
        rows.push_back(
            {"  margin", fmt::format("{:+.1f} Hz", flicker.field.hz - hz),
             config.video.stereo ? "an eye's rate, less that" : "the field rate, less that"});
    }
    return table_text(rows, "<><");
}

}  // namespace

std::string machine_headline(const MachineConfig& config) {
    const std::string display = fmt::format("{}, {} {}{}", short_name(config.mode()),
                                            counted(config.framebuffer.planes, "plane"),
                                            key_text(config, "framebuffer.layout"),
                                            display_features(config) + rasterizer_features(config));
    if (config.draws_in_bands()) return display + ", no frame buffer";
    return fmt::format(
        "{}, {}-bit {}{}{}", display, config.memory.bus_bits, memory_name(config.memory),
        config.memory.arbitration == Arbitration::steal
            ? ""
            : ", " + key_text(config, "memory.arbitration") + " arbitration",
        config.host.present() ? fmt::format(", a host at {:g} MB/s", config.host.mb_per_s) : "");
}

std::string budget_report(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies) {
    Rows rows{{machine_headline(config)}, {to_modeline(config.mode())}};
    add_timing(rows, config.mode());
    add_sample_rows(rows, config);
    add_storage_rows(rows, config, budget.framebuffer);
    if (budget.band) {
        add_band_rows(rows, config, *budget.band);
    } else {
        add_bandwidth_rows(rows, config, budget.scanout);
        add_port_rows(rows, config, budget);
    }
    return table_text(rows, "<><") + limits_table(budget) + verdicts_text(budget, config) +
           (budget.host_starved ? fmt::format("\n{}\n", starved_host_text) : "") +
           controller_text(budget, config) + cases_text(budget, config) +
           remedies_text(remedies, budget) + stereo_text(config) + flicker_text(config);
}

}  // namespace rasterlab
