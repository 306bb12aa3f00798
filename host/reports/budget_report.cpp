#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "budget/fetch_model.hpp"
#include "crt/flicker.hpp"
#include "reports/text_format.hpp"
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
                      counted(config.buffer_rows(), "row"), buffers, padding)},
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

std::string scanout_arithmetic(const MachineConfig& config, const Budget& budget,
                               const FetchModel& model) {
    const FetchRules& rules = model.rules();
    if (config.framebuffer.split_banks)
        return fmt::format("the buffer on show has its own bus, and takes {} of that",
                           percent(budget.display_bus_scanout));
    if (rules.interleaved) return "every second cycle, used or not";
    const std::string fetch =
        fmt::format("{} x {} / {}, in {} a line", counted(rules.beam.scans(), "line"),
                    time_text(model.line_work()), time_text(rules.beam.frame_period()),
                    counted(model.bursts_per_line(), rules.vram ? "transfer" : "burst"));
    if (config.memory.arbitration == Arbitration::blanking) {
        return fmt::format("the beam is on for {} x {} of {}, and fetch runs on into the blanking",
                           counted(rules.beam.scans(), "line"),
                           time_text(config.timing.width() * config.timing.pixel_time()),
                           time_text(rules.beam.frame_period()));
    }
    const double wanted = rules.beam.scans() * model.line_work() / rules.beam.frame_period();
    return wanted > budget.bus.scanout + 0.001
               ? fmt::format("all that it can get of {}: {}", percent(wanted), fetch)
               : fetch;
}

void add_port(Rows& rows, const MachineConfig& config, const Budget& budget,
              const FetchModel& model) {
    const FetchRules& rules = model.rules();
    rows.insert(
        rows.end(),
        {{"\nMemory port"},
         {"  scan-out", percent(budget.bus.scanout), scanout_arithmetic(config, budget, model)},
         {"  refresh", percent(budget.bus.refresh),
          fmt::format("{} x {} / {}", counted(rules.refreshes, "cycle"), time_text(rules.cycle),
                      time_text(rules.beam.frame_period()))},
         {"  free for drawing", percent(budget.bus.free), "the rest"}});
    if (!budget.fill_bytes_per_s) return;
    rows.push_back({"  fills of up to", with_prefix(*budget.fill_bytes_per_s, "B/s", 3),
                    "an endless clear, played in those gaps, if the processor is no limit"});
}

std::string amount(double value, std::string_view unit) {
    return fmt::format("{} {}", plain_number(value, 5), unit == "us" ? "µs" : unit);
}

struct LimitText {
    std::string_view name;
    std::string_view label;
    std::string_view meaning;
};

const LimitText& limit_text(std::string_view name) {
    static constexpr auto texts = std::to_array<LimitText>({
        {"memory_port", "memory port", "a field's fetch and refresh, against its length"},
        {"fifo", "FIFO", "the depth that keeps fetch ahead of the beam"},
        {"row_transfer", "row transfer", "how long before its pixels a transfer must start"},
        {"serial_port", "serial port", "words shifted out, against banks / serial_ns"},
        {"snow", "snow limit", "the display's share of the port, against what drawing leaves it"},
        {"dac", "DAC", "the pixel clock"},
        {"monitor_max_line", "monitor's top line rate", "the mode's rate, against the monitor's"},
        {"monitor_max_field", "monitor's top field rate", "the mode's rate, against the monitor's"},
        {"monitor_min_line", "monitor's lowest line rate",
         "the monitor's rate, against the mode's"},
        {"monitor_min_field", "monitor's lowest field rate",
         "the monitor's rate, against the mode's"},
    });
    return *std::ranges::find(texts, name, &LimitText::name);
}

TableRow limit_row(const Limit& limit) {
    const LimitText& text = limit_text(limit.name);
    return {fmt::format("  {}", text.label), amount(limit.needed, limit.unit),
            amount(limit.available, limit.unit), limit.ok ? "ok" : "BROKEN",
            std::string(text.meaning)};
}

std::string works_or_fails(const Feasibility& verdict) {
    std::vector<std::string_view> broken;
    for (const Limit& limit : verdict.limits) {
        if (!limit.ok) broken.push_back(limit_label(limit.name));
    }
    return verdict.feasible ? "works"
                            : fmt::format("FAILS on the {}", fmt::join(broken, " and the "));
}

std::string highest_rate_text(const Feasibility& verdict, const VideoTiming& timing) {
    if (verdict.max_field_hz == 0)
        return fmt::format("No field rate fits; the {} binds.\n", limit_label(verdict.binding));
    return fmt::format(
        "The highest field rate that fits is {}; there the {} binds.\n"
        "That is a pixel clock of {}.\n",
        with_prefix(verdict.max_field_hz, "Hz"), limit_label(verdict.binding),
        with_prefix(timing.pixel_clock_hz_at(verdict.max_field_hz), "Hz"));
}

std::string limits_text(const Budget& budget, const VideoTiming& timing) {
    Rows rows{{"Limits", "needed", "available", "", ""}};
    std::ranges::transform(budget.limits, std::back_inserter(rows), limit_row);
    const Feasibility& drawing = budget.while_drawing;
    if (drawing.limits == budget.limits && drawing.max_field_hz == budget.max_field_hz) {
        return fmt::format(
            "\n{}\nThe design {}.\n{}Drawing, even flat out, changes none of this.\n",
            table_text(rows, "<>><<"), works_or_fails(budget), highest_rate_text(budget, timing));
    }
    rows.push_back({"and with drawing flat out"});
    for (const Limit& limit : drawing.limits) {
        if (std::ranges::find(budget.limits, limit) == budget.limits.end())
            rows.push_back(limit_row(limit));
    }
    return fmt::format(
        "\n{}\nWith drawing idle, the design {}.\n{}\nWith drawing flat out, the design {}.\n{}",
        table_text(rows, "<>><<"), works_or_fails(budget), highest_rate_text(budget, timing),
        works_or_fails(drawing), highest_rate_text(drawing, timing));
}

std::string remedies_text(const std::vector<Remedy>& remedies) {
    if (remedies.empty()) return "\nNo single change mends it.\n";
    const bool whole = std::ranges::all_of(remedies, &Remedy::holds_while_drawing);
    Rows rows{{fmt::format("\nEach of these changes mends it{}, and has been checked",
                           whole ? "" : " with drawing idle")}};
    for (const Remedy& remedy : remedies) {
        rows.push_back({"  " + remedy.what, percent(remedy.free_share) + " free",
                        fmt::format("--set {}", fmt::join(remedy.settings, " --set "))});
    }
    return table_text(rows, "<><");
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
        "{}, {} {}{}, {}-bit {}{}", short_name(config.timing),
        counted(config.framebuffer.planes, "plane"), key_text(config, "framebuffer.layout"),
        config.framebuffer.buffers == 2 ? ", two buffers" : "", config.memory.bus_bits,
        config.memory.kind == MemoryKind::vram ? "VRAM" : "DRAM",
        config.memory.arbitration == Arbitration::steal
            ? ""
            : ", " + key_text(config, "memory.arbitration") + " arbitration");
}

std::string_view limit_label(std::string_view name) {
    return limit_text(name).label;
}

std::string broken_limits(const Feasibility& verdict) {
    std::vector<std::string> broken;
    for (const Limit& limit : verdict.limits) {
        if (!limit.ok)
            broken.push_back(fmt::format("the {} (needs {}, has {})", limit_label(limit.name),
                                         amount(limit.needed, limit.unit),
                                         amount(limit.available, limit.unit)));
    }
    return fmt::format("{}", fmt::join(broken, " and "));
}

std::string budget_report(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies) {
    const FetchModel model(config);
    Rows rows{{machine_headline(config)}, {to_modeline(config.timing)}};
    add_timing(rows, config.timing);
    add_storage(rows, config, budget.framebuffer);
    add_bandwidth(rows, config, budget.scanout, model.rules().layout);
    add_port(rows, config, budget, model);
    return table_text(rows, "<><") + limits_text(budget, config.timing) +
           (budget.always_works() ? "" : remedies_text(remedies)) + flicker_text(config);
}

}  // namespace rasterlab
