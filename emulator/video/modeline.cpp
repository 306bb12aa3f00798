#include "video/modeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t modeline_numbers = 9;

bool looks_numeric(std::string_view word) {
    return parse_real(word) || has_decimal_comma(word);
}

/// Removes the mode's name from the front of `rest`, if it has one.
std::string take_mode_name(std::string_view& rest) {
    rest = trim(rest);
    if (rest.starts_with('"') || rest.starts_with('\'')) {
        const std::size_t close = rest.find(rest.front(), 1);
        if (close == std::string_view::npos)
            throw InputError("the mode's name lacks its closing quote");
        const std::string_view name = rest.substr(1, close - 1);
        // The X server's log appends the rate to the name: "640x480"x59.9
        rest.remove_prefix(close + 1);
        if (rest.starts_with('x') || rest.starts_with('X')) {
            rest.remove_prefix(split_words(rest).front().size());
        }
        return std::string(name);
    }
    const auto words = split_words(rest);
    if (words.empty() || looks_numeric(words.front())) return {};
    rest.remove_prefix(words.front().size());
    return std::string(words.front());
}

void apply_flags(VideoTiming& timing, std::span<const std::string_view> flags) {
    for (std::size_t i = 0; i < flags.size(); ++i) {
        if (flags[i].starts_with('(')) return;  // the log's "(31.5 kHz e)"
        if (lowercase(flags[i]) == "hskew") {
            ++i;  // moves the picture, not the timing
        } else if (!apply_mode_flag(timing, flags[i])) {
            throw InputError(fmt::format(
                "unknown modeline flag '{}'{}", flags[i],
                suggestion(flags[i],
                           {"+hsync", "-hsync", "+vsync", "-vsync", "interlace", "doublescan"})));
        }
    }
}

}  // namespace

bool apply_mode_flag(VideoTiming& timing, std::string_view flag) {
    std::string name = lowercase(flag);
    std::erase(name, '"');
    if (name == "+hsync" || name == "-hsync") {
        timing.horizontal.sync_positive = name[0] == '+';
    } else if (name == "+vsync" || name == "-vsync") {
        timing.vertical.sync_positive = name[0] == '+';
    } else if (name == "interlace" || name == "interlaced") {
        timing.interlaced = true;
    } else if (name == "doublescan") {
        timing.doublescan = true;
    } else {
        return name == "composite" || name == "csync" || name == "+csync" || name == "-csync";
    }
    return true;
}

Axis axis_from_positions(std::string_view display, std::string_view sync_start,
                         std::string_view sync_end, std::string_view total) {
    const auto position = [](std::string_view text) {
        const auto value = parse_integer(text);
        if (!value || *value < 0 || *value > max_axis_total) {
            throw InputError(
                fmt::format("'{}' is not a whole number from 0 to {}", text, max_axis_total));
        }
        return static_cast<int>(*value);
    };
    return {position(display), position(sync_start) - position(display),
            position(sync_end) - position(sync_start), position(total) - position(sync_end)};
}

Frequency parse_clock_mhz(std::string_view text) {
    if (has_decimal_comma(text)) {
        throw InputError(
            fmt::format("the clock '{}' has a decimal comma; write it with a point", text));
    }
    const auto mhz = parse_real(text);
    if (!mhz) throw InputError(fmt::format("the clock '{}' is not a number of MHz", text));
    return checked_pixel_clock(*mhz * 1e6);
}

std::optional<NamedTiming> parse_modeline(std::string_view line) {
    const std::string plain = plain_text(line);
    const std::string lower = lowercase(plain);
    std::string_view rest = plain;
    bool announced = false;
    for (const std::string_view keyword : {"modeline ", "modeline\t", "modeline\"", "-newmode "}) {
        if (const std::size_t at = lower.find(keyword); at != std::string::npos) {
            rest.remove_prefix(at + keyword.size() - 1);
            announced = true;
            break;
        }
    }
    if (!announced && std::ranges::count(rest, '"') % 2 != 0) return std::nullopt;
    if (!announced && trim(rest).starts_with('\'')) return std::nullopt;
    NamedTiming mode;
    mode.name = take_mode_name(rest);
    const auto words = split_words(rest.substr(0, rest.find('#')));
    const auto numbers = to_size(std::ranges::find_if_not(words, looks_numeric) - words.begin());
    // Prose and tables have numbers too; most of a modeline's make a faulty one.
    if (numbers < (announced ? 1 : modeline_numbers - 2)) return std::nullopt;
    if (numbers != modeline_numbers) {
        throw InputError(fmt::format(
            "a modeline has 9 numbers (the clock in MHz, 4 across, 4 down), but this has {}",
            numbers));
    }
    mode.timing = {parse_clock_mhz(words[0]),
                   axis_from_positions(words[1], words[2], words[3], words[4]),
                   axis_from_positions(words[5], words[6], words[7], words[8])};
    apply_flags(mode.timing, std::span(words).subspan(modeline_numbers));
    check_timing(mode.timing);
    if (mode.name.empty()) mode.name = short_name(mode.timing);
    return mode;
}

std::string short_name(const VideoTiming& timing) {
    return fmt::format("{}x{}{}@{:g}", timing.width(), timing.height(),
                       timing.interlaced ? "i" : "", std::round(timing.field_hz() * 100) / 100);
}

std::string to_modeline(const VideoTiming& timing) {
    const auto positions = [](const Axis& axis) {
        return fmt::format("{} {} {} {}", axis.active, axis.active + axis.front,
                           axis.total() - axis.back, axis.total());
    };
    const auto sign = [](const Axis& axis) { return axis.sync_positive ? '+' : '-'; };
    return fmt::format("Modeline \"{}\" {} {} {} {}hsync {}vsync{}{}", short_name(timing),
                       timing.pixel_clock.mhz(), positions(timing.horizontal),
                       positions(timing.vertical), sign(timing.horizontal), sign(timing.vertical),
                       timing.interlaced ? " interlace" : "",
                       timing.doublescan ? " doublescan" : "");
}

}  // namespace rasterlab
