#include "reports/measure_report.hpp"

#include <fmt/format.h>

#include "measure/nearest_mode.hpp"
#include "reports/text_format.hpp"
#include "video/mode_origin.hpp"
#include "video/modeline.hpp"

namespace rasterlab {
namespace {

std::string pins_text(const Measurement& measurement) {
    std::vector<TableRow> rows{{"Pins; --signal ROLE=NAME changes one"}};
    for (const auto& [role, pin] : measurement.pins)
        rows.push_back({fmt::format("  {}", role_name(role)), pin.name,
                        pin.width() > 1 ? counted(pin.width(), "bit") : ""});
    return table_text(rows, "<<<");
}

void add_axis_rows(std::vector<TableRow>& rows, const char* unit, const char* whole,
                   const Axis& own, const Axis* listed, bool has_de) {
    const auto row = [&](const std::string& what, const auto& count) {
        rows.push_back({"    " + what, std::to_string(count(own))});
        if (listed == nullptr) return;
        const int more = count(own) - count(*listed);
        rows.back().push_back(std::to_string(count(*listed)));
        if (more != 0 && !has_de && what.ends_with("porch")) {
            rows.back().emplace_back(
                "a guess: without de, the pins do not show which porch differs");
        } else if (more != 0) {
            rows.back().push_back(fmt::format("DIFFERS: {} too {}", counted(std::abs(more), unit),
                                              more > 0 ? "many" : "few"));
        }
    };
    rows.push_back({fmt::format("  {}s of a {}", unit, whole)});
    row("shown", [](const Axis& axis) { return axis.active; });
    row("front porch", [](const Axis& axis) { return axis.front; });
    row("sync", [](const Axis& axis) { return axis.sync; });
    row("back porch", [](const Axis& axis) { return axis.back; });
    row("total", [](const Axis& axis) { return axis.total(); });
    const auto polarity = [](const Axis& axis) {
        return axis.sync_positive ? "positive" : "negative";
    };
    rows.push_back({"    polarity of sync", polarity(own)});
    if (listed == nullptr) return;
    rows.back().emplace_back(polarity(*listed));
    if (own.sync_positive != listed->sync_positive) rows.back().emplace_back("DIFFERS");
}

std::string timing_text(const VideoTiming& own, bool has_de) {
    const std::optional<VideoTiming> nearest = nearest_mode(own);
    std::vector<TableRow> rows{{"", "measured", nearest ? "standard" : ""}};
    const auto rate = [&](const char* what, const auto& hz) {
        // The standards allow a clock to be off by this much.
        constexpr double tolerance = 0.005;
        rows.push_back({what, with_prefix(hz(own), "Hz", 5)});
        if (!nearest) return;
        rows.back().push_back(with_prefix(hz(*nearest), "Hz", 5));
        if (const double off = hz(own) / hz(*nearest) - 1; std::abs(off) > tolerance)
            rows.back().push_back(fmt::format("DIFFERS: {} too {}", percent(std::abs(off)),
                                              off > 0 ? "high" : "low"));
    };
    rate("  pixel clock", [](const VideoTiming& timing) { return timing.pixel_clock.hz(); });
    rate("  line rate", [](const VideoTiming& timing) { return timing.line_hz(); });
    rate("  field rate", [](const VideoTiming& timing) { return timing.field_hz(); });
    add_axis_rows(rows, "pixel", "line", own.horizontal, nearest ? &nearest->horizontal : nullptr,
                  has_de);
    add_axis_rows(rows, "line", "frame", own.vertical, nearest ? &nearest->vertical : nullptr,
                  has_de);
    std::string verdict = "No standard mode is near.";
    if (nearest) {
        const auto totals = [](const VideoTiming& timing) {
            return fmt::format("{}x{}", timing.horizontal.total(), timing.vertical.total());
        };
        const bool differs =
            std::ranges::any_of(rows, [](const TableRow& row) { return row.size() > 3; });
        verdict = fmt::format(
            "{} {}, {}.",
            differs ? "It DIFFERS from the nearest standard mode," : "It is the standard mode",
            short_name(*nearest),
            nearest->origin.source == ModeSource::given ? "of television" : origin_text(*nearest));
        if (totals(own) != totals(*nearest))
            verdict +=
                fmt::format(" Its totals are {} instead of {}.", totals(own), totals(*nearest));
    }
    return verdict + '\n' + table_text(rows, "<>><");
}

/// What the pins did not show, and what stood in for it.
std::string video_assumptions(const MeasuredFrame& frame) {
    constexpr std::array bases{"", "the finest detail of the picture", "what was given",
                               "a standard mode with as many lines", "the picture's shape"};
    constexpr std::array areas{"", "the mode that was given", "the standard mode",
                               "the pixels that are not black"};
    const bool is_plain =
        frame.pixel_basis == LinePixels::Basis::clock || frame.clocks_per_pixel == 1;
    std::string text;
    if (!is_plain) {
        text += frame.clocks_per_pixel == 0
                    ? "There is no clock."
                    : fmt::format("A pixel lasts {:.4g} clocks.", frame.clocks_per_pixel);
        text += fmt::format(
            " The number of pixels in a line follows from {}{}.\n",
            bases[static_cast<std::size_t>(frame.pixel_basis)],
            frame.pixel_basis == LinePixels::Basis::given ? "" : "; --mode can give another");
    }
    if (frame.area != MeasuredFrame::Area::de)
        text += fmt::format("There is no de. The shown area, and so the porches, follow from {}.\n",
                            areas[static_cast<std::size_t>(frame.area)]);
    return text;
}

std::string video_text(const MeasuredVideo& video) {
    if (!video.frame) return fmt::format("\nVideo: {}\n", counted(video.frames, "whole frame"));
    const MeasuredFrame& frame = *video.frame;
    return fmt::format("\nVideo: {}; frame {} is {}\n{}\n{}{}",
                       counted(video.frames, "whole frame"), video.number, short_name(frame.timing),
                       to_modeline(frame.timing), video_assumptions(frame),
                       timing_text(frame.timing, frame.area == MeasuredFrame::Area::de));
}

std::string mode_register_text(const MeasuredSdram& sdram) {
    const ModeRegister& mode = sdram.mode;
    if (!mode.cas || !mode.command_words) return "not set in this dump";
    return fmt::format(
        "CAS latency {}, burst length {}{}{}", mode.cas->count,
        *mode.command_words == 0 ? "a full page" : std::to_string(*mode.command_words),
        mode.cwl ? fmt::format(", CWL {}", mode.cwl->count) : "",
        mode.writes_single_words ? ", single-word writes" : "");
}

std::string rules_text(const MeasuredSdram& sdram) {
    const std::string chip = sdram.chip.part.empty() ? "the machine's SDRAM" : sdram.chip.part;
    std::vector<TableRow> rows;
    rows.reserve(sdram.broken_rules.size());
    for (const BrokenRule& broken : sdram.broken_rules)
        rows.push_back({fmt::format("  {}", broken.rule), counted(broken.count, "time"),
                        fmt::format("first at {} ns",
                                    plain_number(in_ns(broken.first.time_since_epoch()), 12)),
                        broken.what});
    if (sdram.knows_times)
        return rows.empty()
                   ? fmt::format("\nNo rule of {} is broken.\n", chip)
                   : fmt::format("\nBROKEN rules of {}\n{}", chip, table_text(rows, "<><<"));
    return (rows.empty() ? "\nThe order of the commands is right.\n"
                         : "\nBROKEN rules\n" + table_text(rows, "<><<")) +
           "Their times are not checked, as the chip is not known; give it with --set "
           "memory.part=NAME.\n";
}

std::string sdram_text(const MeasuredSdram& sdram) {
    std::string commands;
    for (std::size_t i = 0; i < sdram.commands.size(); ++i)
        commands += fmt::format("{}{} {}", i == 0 ? "" : ", ", grouped(sdram.commands[i]),
                                pin_command_names[i]);
    const std::string text =
        table_text({{fmt::format("\nSDRAM: {} at {:g} MHz",
                                 sdram.chip.data_rate == 2 ? "DDR3" : "SDR", sdram.chip.clock_mhz)},
                    {"  mode register", mode_register_text(sdram)},
                    {"  commands", commands}},
                   "<<");

    const ClockUse& use = sdram.use;
    std::vector<TableRow> shares{
        {fmt::format("\nWhere {} went, from the first ACT", counted(use.total().count, "clock"))}};
    for (const auto& [what, clocks] : {std::pair{"reading", use.reading},
                                       {"writing", use.writing},
                                       {"opening and closing rows", use.opening},
                                       {"refresh", use.refresh},
                                       {"idle, or lost in the controller", use.rest}})
        shares.push_back(
            {fmt::format("  {}", what),
             percent(static_cast<double>(clocks.count) /
                     static_cast<double>(std::max<std::int64_t>(1, use.total().count)))});

    std::vector<TableRow> keys{{"\nThe controller as keys; --save-machine writes them"}};
    for (const MeasuredKey& key : sdram.keys)
        keys.push_back(
            {"  " + key.name, to_text(key.value),
             key.not_measured.empty() ? "" : fmt::format("not measured: {}", key.not_measured)});
    return text + table_text(shares, "<>") + rules_text(sdram) + table_text(keys, "<<<");
}

Json sdram_json(const MeasuredSdram& sdram) {
    Json commands;
    for (std::size_t i = 0; i < sdram.commands.size(); ++i)
        commands[pin_command_names[i]] = sdram.commands[i];
    Json rules = Json::array();
    for (const BrokenRule& broken : sdram.broken_rules)
        rules.push_back({{"rule", broken.rule},
                         {"count", broken.count},
                         {"first_ns", in_ns(broken.first.time_since_epoch())}});
    Json keys = Json::object();
    Json not_measured = Json::array();
    for (const MeasuredKey& key : sdram.keys) {
        keys[key.name] = value_json(key.value);
        if (!key.not_measured.empty()) not_measured.push_back(key.name);
    }
    return {{"clock_hz", std::round(sdram.chip.clock_mhz * 1e6)},
            {"cas_clocks", sdram.mode.cas ? Json(sdram.mode.cas->count) : Json()},
            {"command_words", sdram.command_words ? Json(*sdram.command_words) : Json()},
            {"commands", commands},
            {"broken_rules", rules},
            {"keys", keys},
            {"not_measured", not_measured}};
}

}  // namespace

std::vector<std::string> video_faults(const MeasuredVideo& video, const MeasuredFrame& frame) {
    std::vector<std::string> faults;
    const auto in_frame = [&](std::int64_t count, const char* noun, const std::string& what) {
        if (count > 0)
            faults.push_back(
                fmt::format("frame {} has {} {}", video.number, counted(count, noun), what));
    };
    const auto first =
        static_cast<int>(std::ranges::find(frame.unknown, true) - frame.unknown.begin());
    in_frame(std::count(frame.unknown.begin(), frame.unknown.end(), true), "shown pixel",
             fmt::format("with x or z, first at {}, {}; those are magenta",
                         first % frame.picture.width(), first / frame.picture.width()));
    in_frame(frame.odd_lines, "line",
             "of another length than the rest; if the clock is not the video's, give --signal "
             "clock=none");
    in_frame(frame.odd_shown_lines, "line", "in which de is longer or shorter than in the rest");
    in_frame(frame.lit_in_blanking, "pixel",
             "with a colour outside the shown area, where a monitor expects black");
    for (const auto& [axis, name] :
         {std::pair{frame.timing.horizontal, "hsync"}, {frame.timing.vertical, "vsync"}}) {
        if (axis.front < 0 || axis.back < 0)
            faults.push_back(fmt::format("the picture overlaps the pulse of {}", name));
    }
    if (video.frames_with_other_totals > 0)
        faults.push_back(fmt::format("the totals change {} from one frame to the next",
                                     counted(video.frames_with_other_totals, "time")));
    return faults;
}

std::string measure_report(const Measurement& measurement) {
    return pins_text(measurement) + (measurement.video ? video_text(*measurement.video) : "") +
           (measurement.sdram ? sdram_text(*measurement.sdram) : "");
}

Json measure_json(const Measurement& measurement) {
    Json pins = Json::object();
    for (const auto& [role, pin] : measurement.pins) pins[std::string(role_name(role))] = pin.name;
    Json video;
    if (measurement.video) {
        if (measurement.video->frame) video = video_json(measurement.video->frame->timing);
        video["frames"] = measurement.video->frames;
    }
    return {{"pins", pins},
            {"video", video},
            {"sdram", measurement.sdram ? sdram_json(*measurement.sdram) : Json()}};
}

}  // namespace rasterlab
