#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "crt/flicker.hpp"
#include "reports/budget_sections.hpp"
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
    return fmt::format("{}{} at {:g} MHz", memory.data_rate == 2 ? "DDR " : "", name,
                       memory.clock_mhz);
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

void add_storage(Rows& rows, const MachineConfig& config, const Budget::Storage& storage) {
    const auto power = [](std::int64_t count) {
        return std::countr_zero(static_cast<std::uint64_t>(count));
    };
    const WordLayout layout = WordLayout::of_picture(config);
    const char* const buffers = config.framebuffer.buffers == 2 ? " x 2 buffers" : "";
    const std::string padding =
        layout.packed() && layout.bits_in_word() > config.framebuffer.planes
            ? fmt::format(", as a pixel is padded to {} bits", layout.bits_in_word())
            : "";
    const std::string table =
        config.color.lut == LutKind::none
            ? "there is no lookup table"
            : fmt::format("a table entry has {} x {} bits", config.color.guns, config.dac.bits);
    rows.insert(
        rows.end(),
        {{"\nFrame buffer"},
         {"  pixels", counted(storage.bits, "bit"),
          fmt::format("{} x {} x {}{}", config.timing.width(), config.buffer_rows(),
                      counted(config.framebuffer.planes, "plane"), buffers)},
         {"  it occupies", plain_number(static_cast<double>(storage.bytes) / 1024, 6) + " KiB",
          fmt::format("{:g} bytes x {}{}{}", layout.line_bytes(),
                      counted(config.buffer_rows(), "row"), buffers, padding) +
              (config.memory.is_clocked() ? ", in whole rows of memory" : "")},
         {"  colours at once", grouped(storage.colors), fmt::format("2^{}", power(storage.colors))},
         {"  to choose from", grouped(storage.palette_colors),
          fmt::format("2^{}: {}", power(storage.palette_colors), table)}});
}

void add_bandwidth(Rows& rows, const MachineConfig& config, const Budget::Bandwidth& scanout,
                   const WordLayout& layout) {
    const VideoTiming& timing = config.timing;
    const int words = layout.words_per_line() * layout.streams();
    const double line_bytes = layout.line_bytes();
    const int lines = timing.height() * timing.scans_per_row();
    const auto rate = [](double bytes_per_s) { return with_prefix(bytes_per_s, "B/s"); };
    const auto in_bits = [](double bytes_per_s) { return with_prefix(8 * bytes_per_s, "bit/s"); };
    rows.insert(rows.end(),
                {{"\nWhat the display reads"},
                 {"  a line", plain_number(line_bytes) + " bytes",
                  fmt::format("{} of {} bits", counted(words, "word"), layout.access_bits())},
                 {"  peak", rate(scanout.peak_bytes_per_s),
                  fmt::format("{:g} bytes / {} with the beam on, or {}", line_bytes,
                              time_text(timing.width() * timing.pixel_time()),
                              in_bits(scanout.peak_bytes_per_s))},
                 {"  over a line", rate(scanout.line_bytes_per_s),
                  fmt::format("{:g} bytes / {}, or {}", line_bytes, time_text(timing.line_time()),
                              in_bits(scanout.line_bytes_per_s))},
                 {"  over a frame", rate(scanout.average_bytes_per_s),
                  fmt::format("{:g} bytes x {} lines / {}, or {}", line_bytes, lines,
                              time_text(Seconds{1 / timing.frame_hz()}),
                              in_bits(scanout.average_bytes_per_s))},
                 {"  a word every", time_text(scanout.average_word),
                  fmt::format("{} / ({} words x {} lines)",
                              time_text(Seconds{1 / timing.frame_hz()}), words, lines)}});
}

std::string flicker_text(const MachineConfig& config) {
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
        row("  a white screen", flicker.field)};
    if (flicker.detail) rows.push_back(row("  interlaced detail", *flicker.detail));
    if (const double hz = fusion_hz(config); hz > 0)
        rows.push_back({"  white fuses at", with_prefix(hz, "Hz", 3),
                        "other models put this some 20 Hz lower"});
    return table_text(rows, "<><");
}

}  // namespace

std::string machine_headline(const MachineConfig& config) {
    return fmt::format(
        "{}, {} {}{}, {}-bit {}{}{}", short_name(config.timing),
        counted(config.framebuffer.planes, "plane"), key_text(config, "framebuffer.layout"),
        config.framebuffer.buffers == 2 ? ", two buffers" : "", config.memory.bus_bits,
        memory_name(config.memory),
        config.memory.arbitration == Arbitration::steal
            ? ""
            : ", " + key_text(config, "memory.arbitration") + " arbitration",
        config.host.present() ? fmt::format(", a host at {:g} MB/s", config.host.mb_per_s) : "");
}

std::string budget_report(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies) {
    Rows rows{{machine_headline(config)}, {to_modeline(config.timing)}};
    add_timing(rows, config.timing);
    add_storage(rows, config, budget.framebuffer);
    add_bandwidth(rows, config, budget.scanout, WordLayout::of_picture(config));
    add_port_rows(rows, config, budget);
    return table_text(rows, "<><") + limits_text(budget, config.timing) +
           (budget.always_works() ? "" : remedies_text(remedies)) + flicker_text(config);
}

}  // namespace rasterlab
