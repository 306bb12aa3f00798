#include "modes/mode_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <functional>
#include <map>
#include <span>

#include "files/input.hpp"
#include "files/output.hpp"
#include "files/text_lines.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_modes_in_file = 10'000;

using LineWords = std::span<const std::string_view>;

/// Reads the forms that say what they are. The ones of several lines fill in `open_`.
class ModeTextReader {
public:
    void read(const TextLine& line) {
        const std::string_view text = trim(line.text());
        const std::string lower = lowercase(text);
        if (lower.find("modeline") != std::string::npos ||
            lower.find("-newmode") != std::string::npos) {
            read_modeline(text);
            return;
        }
        const std::vector<std::string_view> words = split_words(text.substr(0, text.find('#')));
        if (words.empty()) return;
        const std::string first = line.first_word();
        const LineWords rest = LineWords(words).subspan(1);
        if (first == "mode" && text.find('"') != std::string_view::npos) {
            begin(std::string(split(text, '"')[1]), line);
        } else if (rest.size() >= 2 && lowercase(rest[0]).starts_with("(0x") &&
                   lower.find("mhz") != std::string::npos) {
            begin(std::string(words[0]), line);
            read_xrandr_heading(rest.subspan(1));
        } else if (open_) {
            read_setting(first, rest);
        }
    }

    /// A modeline behind `#` is a comment, unless there is no other: then that was root's prompt.
    std::vector<NamedTiming> finish() {
        if (open_) throw InputError(opened_at_, "this mode is not complete");
        return modes_.empty() ? commented_ : modes_;
    }

    void read_modeline(std::string_view text) {
        const bool commented = text.starts_with('#');
        try {
            if (const auto mode = parse_modeline(commented ? text.substr(1) : text))
                add(commented ? commented_ : modes_, *mode);
        } catch (const InputError&) {
            if (!commented) throw;
        }
    }

private:
    static void add(std::vector<NamedTiming>& modes, const NamedTiming& mode) {
        if (modes.size() == max_modes_in_file)
            throw InputError(fmt::format("a file may have at most {} modes", max_modes_in_file));
        if (std::ranges::none_of(modes, [&](const NamedTiming& other) {
                return other.name == mode.name && other.timing == mode.timing;
            }))
            modes.push_back(mode);
    }

    void begin(std::string name, const TextLine& line) {
        if (open_) throw InputError(opened_at_, "this mode is not complete");
        open_ = NamedTiming{std::move(name), {}};
        opened_at_ = line.place();
    }

    void end() {
        if (open_->timing.pixel_clock == Frequency{} || open_->timing.width() == 0)
            throw InputError(opened_at_, "this mode lacks its clock or its size");
        check_timing(open_->timing);
        add(modes_, *std::exchange(open_, std::nullopt));
    }

    void read_xrandr_heading(LineWords words) {
        const std::string clock = lowercase(words[0]);
        open_->timing.pixel_clock = parse_clock_mhz(clock.substr(0, clock.find("mhz")));
        for (const std::string_view flag : words.subspan(1)) apply_mode_flag(open_->timing, flag);
    }

    static int count(std::string_view word, std::int64_t most = max_axis_total) {
        const auto value = parse_integer(word);
        if (!value || *value < 0 || *value > most)
            throw InputError(fmt::format("'{}' is not a whole number from 0 to {}", word, most));
        return static_cast<int>(*value);
    }

    /// fb.modes gives the pixel time in picoseconds, the margins left, right, upper and lower, and
    /// the syncs.
    void read_fb_timings(LineWords words) {
        VideoTiming& timing = open_->timing;
        const int picoseconds = count(words[0], std::numeric_limits<int>::max());
        if (picoseconds == 0) throw InputError("the pixel time is 0");
        timing.pixel_clock = checked_pixel_clock(1e12 / picoseconds);
        timing.horizontal = {timing.width(), count(words[2]), count(words[5]), count(words[1]),
                             timing.horizontal.sync_positive};
        timing.vertical = {timing.height(), count(words[4]), count(words[6]), count(words[3]),
                           timing.vertical.sync_positive};
    }

    void read_setting(const std::string& name, LineWords words) {
        static const std::map<std::string, std::size_t> lengths{
            {"dotclock", 1}, {"htimings", 4}, {"vtimings", 4}, {"h:", 8},
            {"v:", 8},       {"geometry", 2}, {"timings", 7}};
        if (const auto length = lengths.find(name);
            length != lengths.end() && words.size() < length->second) {
            throw InputError(fmt::format("'{}' needs {} values after it, but has {}", name,
                                         length->second, words.size()));
        }
        VideoTiming& timing = open_->timing;
        Axis& axis = name.starts_with('h') ? timing.horizontal : timing.vertical;
        const auto set_positions = [&](std::size_t first, std::size_t step) {
            const bool positive = axis.sync_positive;
            axis = axis_from_positions(words[first], words[first + step], words[first + 2 * step],
                                       words[first + 3 * step]);
            axis.sync_positive = positive;
        };
        const bool yes =
            !words.empty() && (lowercase(words[0]) == "true" || lowercase(words[0]) == "high");
        if (name == "dotclock") timing.pixel_clock = parse_clock_mhz(words[0]);
        if (name == "htimings" || name == "vtimings") set_positions(0, 1);
        if (name == "h:" || name == "v:") set_positions(1, 2);
        if (name == "geometry")
            std::tie(timing.horizontal.active, timing.vertical.active) =
                std::pair{count(words[0]), count(words[1])};
        if (name == "timings") read_fb_timings(words);
        if (name == "hsync" || name == "vsync") axis.sync_positive = yes;
        if (name == "laced") timing.interlaced = yes;
        if (name == "double") timing.doublescan = yes;
        for (const std::string_view flag : name == "flags" ? words : LineWords{})
            apply_mode_flag(timing, flag);
        if (name == "endmode" || name == "v:") end();
    }

    std::vector<NamedTiming> modes_;
    std::vector<NamedTiming> commented_;
    std::optional<NamedTiming> open_;
    Place opened_at_;
};

std::string listed(const std::vector<NamedTiming>& modes) {
    std::string text;
    for (std::size_t i = 0; i < modes.size(); ++i) {
        text += fmt::format("\n{:4}  {:24} {:20} {:g} MHz", i + 1, modes[i].name,
                            short_name(modes[i].timing), modes[i].timing.pixel_clock.mhz());
    }
    return text;
}

VideoTiming choose_mode(const ModeList& list, const std::string& name, const std::string& path) {
    const std::vector<NamedTiming>& modes = list.modes;
    if (name.empty() && list.first_is_preferred && modes.size() > 1) {
        notify(
            fmt::format("{}: note: using the preferred mode, the first of these; #NAME or #NUMBER "
                        "picks another:{}",
                        path, listed(modes)));
        return modes.front().timing;
    }
    const auto by_name = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return name.empty() || lowercase(mode.name) == lowercase(name);
    };
    const auto by_rate = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return short_name(mode.timing) == lowercase(name);
    };
    const auto by_rounded_rate = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return short_name(mode.timing.at_field_rate(
                   std::max(1.0, std::round(mode.timing.field_hz())))) == lowercase(name);
    };
    const auto by_number = [&](const NamedTiming& /*mode*/, std::size_t number) {
        return std::to_string(number) == name;
    };
    for (const auto& matches : std::array<std::function<bool(const NamedTiming&, std::size_t)>, 4>{
             by_name, by_rate, by_rounded_rate, by_number}) {
        std::vector<VideoTiming> found;
        for (std::size_t i = 0; i < modes.size(); ++i) {
            if (matches(modes[i], i + 1) && (found.empty() || found.front() != modes[i].timing))
                found.push_back(modes[i].timing);
        }
        if (found.size() == 1) return found.front();
        if (found.empty()) continue;
        throw InputError(
            {path}, fmt::format("it has several modes{}; pick one with '{}#NAME' or '#NUMBER':{}",
                                name.empty() ? "" : " of that name", path, listed(modes)));
    }
    throw InputError({path}, fmt::format("it has no mode '{}'; it has:{}", name, listed(modes)));
}

/// A copy of a terminal's session has them, from a prompt or from grep.
std::string without_terminal_codes(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; (at = text.find("\x1B[")) != std::string_view::npos;) {
        result += text.substr(0, at);
        const std::size_t last = text.find_first_not_of("0123456789;?", at + 2);
        text.remove_prefix(std::min(last, text.size() - 1) + 1);
    }
    return result += text;
}

}  // namespace

ModeList parse_mode_file(std::string_view bytes, const std::string& file_name) {
    if (bytes.starts_with(edid_magic)) return parse_edid(bytes, file_name);
    const std::string text = without_terminal_codes(decode_text(bytes, file_name));
    ModeTextReader reader;
    for_each_line(text, file_name, [&](const TextLine& line) { reader.read(line); });
    if (reader.finish().empty()) {
        if (const std::string edid = edid_from_hex(text); !edid.empty())
            return parse_edid(edid, file_name);
        for_each_line(text, file_name,
                      [&](const TextLine& line) { reader.read_modeline(trim(line.text())); });
    }
    if (reader.finish().empty())
        throw InputError({file_name},
                         "there is no modeline, xorg.conf mode, xrandr --verbose mode, fb.modes "
                         "entry or EDID in it");
    return {reader.finish()};
}

VideoTiming read_mode_file(std::string_view reference, const Place& place, DiskFiles& files) {
    const auto located = [&](std::string_view written) {
        return place.line == 0 ? std::string(written)
                               : relative_to(std::string(written), place.file);
    };
    std::error_code error;
    // A file's own name may have a '#'.
    const std::size_t mark = std::filesystem::exists(located(reference), error)
                                 ? std::string_view::npos
                                 : reference.rfind('#');
    const std::string path = located(reference.substr(0, mark));
    if (path != "-" && !std::filesystem::exists(path, error)) {
        throw InputError(
            fmt::format("video.mode = \"{}\": this is no mode, and there is no such file; modes "
                        "look like 800x600@60, and 'rasterlab list modes' has more{}",
                        reference, suggestion(reference, {"ntsc", "pal"})));
    }
    return choose_mode(
        parse_mode_file(files.read_bytes(path), path),
        mark == std::string_view::npos ? "" : std::string(reference.substr(mark + 1)), path);
}

}  // namespace rasterlab
