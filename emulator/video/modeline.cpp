#include "video/modeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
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
    // Older kernels put the mode's number first: 31:"800x600"
    if (const std::size_t digits = rest.find_first_not_of("0123456789");
        digits != std::string_view::npos && rest.substr(digits).starts_with(":\""))
        rest.remove_prefix(digits + 1);
    if (rest.starts_with('"') || rest.starts_with('\'')) {
        const std::size_t close = rest.find(rest.front(), 1);
        if (close == std::string_view::npos)
            throw InputError("the mode's name lacks its closing quote");
        const std::string_view name = rest.substr(1, close - 1);
        // The X server's log appends the rate to the name: "640x480"x59.9
        rest.remove_prefix(close + 1);
        if (rest.starts_with('x') || rest.starts_with('X') || rest.starts_with(':')) {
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
        } else if (lowercase(flags[i]) == "vscan") {
            if (++i == flags.size()) throw InputError("'vscan' needs a number after it");
            timing.vscan = std::max(1, parse_count(flags[i], max_vscan));
        } else if (!apply_mode_flag(timing, flags[i])) {
            throw InputError(fmt::format(
                "unknown modeline flag '{}'{}", flags[i],
                suggestion(flags[i],
                           {"+hsync", "-hsync", "+vsync", "-vsync", "interlace", "doublescan"})));
        }
    }
}

/// Gives `timing` its flags and its clock, and checks it.
void complete_timing(VideoTiming& timing, std::string_view clock_mhz,
                     std::span<const std::string_view> flags) {
    apply_flags(timing, flags);
    try {
        timing.pixel_clock = parse_clock_mhz(clock_mhz);
        check_timing(timing);
    } catch (const InputError&) {
        const std::string hint = clock_unit_hint(parse_real(clock_mhz).value_or(0), timing);
        if (hint.empty()) throw;
        throw InputError(hint);
    }
}

/// The kernel prints the rate, the clock in kHz, the positions, and in hex the type and the flags.
bool is_kernel_modeline(std::span<const std::string_view> words) {
    return words.size() >= 12 && words[10].starts_with("0x") && words[11].starts_with("0x");
}

VideoTiming kernel_timing(std::span<const std::string_view> words) {
    constexpr int most = std::numeric_limits<int>::max();
    const int flags = parse_count(words[11], most);
    VideoTiming timing{checked_pixel_clock(1e3 * parse_count(words[1], most)),
                       axis_from_positions(words[2], words[3], words[4], words[5]),
                       axis_from_positions(words[6], words[7], words[8], words[9])};
    timing.horizontal.sync_positive = (flags & 0x01) != 0;
    timing.vertical.sync_positive = (flags & 0x04) != 0;
    timing.interlaced = (flags & 0x10) != 0;
    timing.doublescan = (flags & 0x20) != 0;
    check_timing(timing);
    return timing;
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
    const auto position = [](std::string_view text) { return parse_count(text); };
    return {position(display), position(sync_start) - position(display),
            position(sync_end) - position(sync_start), position(total) - position(sync_end)};
}

int parse_count(std::string_view text, int most) {
    const auto value = parse_integer(text);
    if (!value || *value < 0 || *value > most)
        throw InputError(fmt::format("'{}' is not a whole number from 0 to {}", text, most));
    return static_cast<int>(*value);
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
        std::size_t at = lower.find(keyword);
        // The kernel's log names its function "printmodeline" first.
        while (at != std::string::npos && at > 0 && is_letter(lower[at - 1]))
            at = lower.find(keyword, at + 1);
        if (at != std::string::npos) {
            rest.remove_prefix(at + keyword.size() - 1);
            announced = true;
            break;
        }
    }
    if (!announced && std::ranges::count(rest, '"') % 2 != 0) return std::nullopt;
    if (!announced && trim(rest).starts_with('\'')) return std::nullopt;
    NamedTiming mode;
    mode.name = take_mode_name(rest);
    rest = rest.substr(0, rest.find('#'));
    // In Hyprland's configuration the monitor's other fields follow a comma.
    if (announced && trim(lower).starts_with("monitor")) {
        const std::size_t comma =
            rest.find(',', rest.find_first_of(" \t", rest.find_first_not_of(" \t")));
        rest = rest.substr(0, comma);
    }
    auto words = split_words(rest);
    if (announced && is_kernel_modeline(words)) {
        mode.timing = kernel_timing(words);
        if (mode.name.empty()) mode.name = short_name(mode.timing);
        return mode;
    }
    const auto numbers = to_size(std::ranges::find_if_not(words, looks_numeric) - words.begin());
    // Prose and tables have numbers too; most of a modeline's make a faulty one.
    if (numbers < (announced ? 1 : modeline_numbers - 2)) return std::nullopt;
    if (numbers != modeline_numbers) {
        throw InputError(fmt::format(
            "a modeline has 9 numbers (the clock in MHz, 4 across, 4 down), but this has {}",
            numbers));
    }
    const bool half_row = words[8].ends_with(".5");
    if (half_row) words[8].remove_suffix(2);
    mode.timing = {{},
                   axis_from_positions(words[1], words[2], words[3], words[4]),
                   axis_from_positions(words[5], words[6], words[7], words[8])};
    mode.timing.odd_line = half_row;
    complete_timing(mode.timing, words[0], std::span(words).subspan(modeline_numbers));
    if (mode.name.empty()) mode.name = short_name(mode.timing);
    return mode;
}

VideoTiming parse_porches(std::string_view text) {
    const auto words = split_words(text);
    const auto numbers = to_size(std::ranges::find_if_not(words, looks_numeric) - words.begin());
    if (numbers != modeline_numbers) {
        throw InputError(fmt::format(
            "expected the 9 numbers MHZ H FRONT SYNC BACK V FRONT SYNC BACK, but this has {}",
            numbers));
    }
    const auto axis = [&](std::size_t first) {
        return Axis{parse_count(words[first]), parse_count(words[first + 1]),
                    parse_count(words[first + 2]), parse_count(words[first + 3])};
    };
    VideoTiming timing{{}, axis(1), axis(5)};
    complete_timing(timing, words[0], std::span(words).subspan(modeline_numbers));
    return timing;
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
    return fmt::format(
        "Modeline \"{}\" {} {} {}{} {}hsync {}vsync{}{}{}", short_name(timing),
        timing.pixel_clock.mhz(), positions(timing.horizontal), positions(timing.vertical),
        timing.odd_line ? ".5" : "", sign(timing.horizontal), sign(timing.vertical),
        timing.interlaced ? " interlace" : "", timing.doublescan ? " doublescan" : "",
        timing.vscan > 1 ? fmt::format(" vscan {}", timing.vscan) : "");
}

}  // namespace rasterlab
