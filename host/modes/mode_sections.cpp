// xorg.conf and fb.modes are read as their own programs read them: as tokens, whatever the lines.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

struct SectionToken {
    std::string_view text;  ///< without its quotes
    bool quoted;
    const TextLine* line;

    [[nodiscard]] bool is(std::string_view word) const {
        return !quoted && lowercase(text) == word;
    }
};
using SectionTokens = std::span<const SectionToken>;

void append_tokens(const TextLine& line, std::vector<SectionToken>& tokens) {
    for (std::string_view rest = trim(line.text()); !rest.empty() && rest.front() != '#';) {
        const bool quoted = rest.front() == '"';
        if (quoted) rest.remove_prefix(1);
        const std::size_t end = std::min(rest.find_first_of(quoted ? "\"" : " \t\"#"), rest.size());
        tokens.push_back({rest.substr(0, end), quoted, &line});
        rest = trim(rest.substr(std::min(end + (quoted ? 1 : 0), rest.size())));
    }
}

/// How many values a keyword needs; nothing if it is none.
std::optional<std::size_t> values_of_keyword(const SectionToken& token) {
    static const std::map<std::string, std::size_t> counts{
        {"dotclock", 1}, {"htimings", 4}, {"vtimings", 4}, {"flags", 0},  {"vscan", 1},
        {"hskew", 1},    {"geometry", 2}, {"timings", 7},  {"hsync", 1},  {"vsync", 1},
        {"csync", 1},    {"gsync", 1},    {"extsync", 1},  {"bcast", 1},  {"laced", 1},
        {"double", 1},   {"accel", 1},    {"rgba", 1},     {"nonstd", 1}, {"grayscale", 1},
        {"sync", 1}};
    const auto found = counts.find(lowercase(token.text));
    return token.quoted || found == counts.end() ? std::nullopt : std::optional(found->second);
}

bool parse_switch(std::string_view word) {
    const std::string lower = lowercase(word);
    if (lower == "true" || lower == "high") return true;
    if (lower == "false" || lower == "low") return false;
    throw InputError(fmt::format("'{}' is none of true, false, high and low", word));
}

/// fbset prints a negative margin as an unsigned number of 32 bits.
int parse_margin(std::string_view word) {
    constexpr std::int64_t wrap = std::int64_t{1} << 32;
    std::int64_t value = parse_integer(word).value_or(0);
    if (value >= wrap - max_axis_total && value < wrap) value -= wrap;
    return value < 0 && value >= -max_axis_total ? static_cast<int>(value) : parse_count(word);
}

/// The settings between a mode's name and its `endmode`.
class SectionReader {
public:
    SectionReader(const SectionToken& name, ModeCollector& modes) : name_(name), modes_(modes) {}

    VideoTiming read(SectionTokens tokens) {
        while (!tokens.empty()) {
            const auto next = std::ranges::find_if(
                tokens.subspan(1),
                [](const SectionToken& token) { return values_of_keyword(token).has_value(); });
            const std::size_t length = to_size(next - tokens.begin());
            read_setting(tokens.front(), tokens.subspan(1, length - 1));
            tokens = tokens.subspan(length);
        }
        if (timing_.pixel_clock == Frequency{} || timing_.width() == 0)
            throw InputError("it lacks its clock or its size");
        return timing_;
    }

private:
    void ignore(const SectionToken& token) {
        modes_.warn(token.line->place(token.text), fmt::format("{}: '{}' is unknown, and ignored",
                                                               mode_entry(name_.text), token.text));
    }

    void read_setting(const SectionToken& keyword, SectionTokens values) {
        const auto needed = values_of_keyword(keyword);
        const std::string name = lowercase(keyword.text);
        if (!needed) {
            ignore(keyword);
        } else if (values.size() < *needed) {
            throw InputError(fmt::format("'{}' needs {} values after it, but has {}", name, *needed,
                                         values.size()));
        } else if (name == "flags") {
            for (const SectionToken& flag : values) {
                for (const std::string_view word : split_words(flag.text)) {
                    if (!apply_mode_flag(timing_, word)) ignore(flag);
                }
            }
        } else {
            apply(name, values);
            // The virtual size and the depth follow the size.
            const std::size_t most = name == "geometry" ? 5 : *needed;
            if (values.size() > most) ignore(values[most]);
        }
    }

    void apply(const std::string& name, SectionTokens values) {
        Axis& axis = name.starts_with('h') ? timing_.horizontal : timing_.vertical;
        const std::string_view first = values[0].text;
        if (name == "dotclock") timing_.pixel_clock = parse_clock_mhz(first);
        if (name == "htimings" || name == "vtimings") {
            const bool positive = axis.sync_positive;
            axis = axis_from_positions(first, values[1].text, values[2].text, values[3].text);
            axis.sync_positive = positive;
        }
        if (name == "vscan") timing_.vscan = std::max(1, parse_count(first, max_vscan));
        if (name == "geometry") {
            timing_.horizontal.active = parse_count(first);
            timing_.vertical.active = parse_count(values[1].text);
        }
        if (name == "timings") {
            const int picoseconds = parse_count(first, std::numeric_limits<int>::max());
            if (picoseconds == 0) throw InputError("the pixel time is 0");
            timing_.pixel_clock = checked_pixel_clock(1e12 / picoseconds);
            set_margins(timing_.horizontal, values[1], values[2], values[5]);
            set_margins(timing_.vertical, values[3], values[4], values[6]);
        }
        if (name == "hsync" || name == "vsync") axis.sync_positive = parse_switch(first);
        if (name == "laced") timing_.interlaced = parse_switch(first);
        if (name == "double") timing_.doublescan = parse_switch(first);
    }

    void set_margins(Axis& axis, const SectionToken& before, const SectionToken& after,
                     const SectionToken& sync) {
        const int back = parse_margin(before.text);
        const int front = parse_margin(after.text);
        const int overlap = -std::min(back, 0) - std::min(front, 0);
        axis = {axis.active, std::max(front, 0), parse_count(sync.text) - overlap,
                std::max(back, 0), axis.sync_positive};
        if (overlap == 0 || axis.sync < 0) return;
        modes_.warn(
            name_.line->place(),
            fmt::format("{} has a negative margin, so a sync is cut by {} to keep the rates",
                        mode_entry(name_.text), overlap));
    }

    const SectionToken& name_;
    ModeCollector& modes_;
    VideoTiming timing_;
};

/// Logs say `mode "name"` too, but in the middle of a line, and with no setting after it.
bool begins_section(SectionTokens tokens) {
    return tokens.size() >= 2 && tokens[0].is("mode") && tokens[1].quoted &&
           (tokens[0].text.data() == trim(tokens[0].line->text()).data() ||
            (tokens.size() > 2 && values_of_keyword(tokens[2])));
}

}  // namespace

void read_mode_sections(TextLines lines, ModeCollector& modes) {
    constexpr std::size_t max_tokens = 4'000'000;
    std::vector<SectionToken> all;
    for (const TextLine& line : lines) {
        append_tokens(line, all);
        if (all.size() > max_tokens)
            line.fail(fmt::format("a file of modes may have at most {} words", max_tokens));
    }
    const SectionTokens tokens = all;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        if (!begins_section(tokens.subspan(at))) continue;
        const SectionToken& name = tokens[at + 1];
        std::size_t end = at + 2;
        while (end < tokens.size() && !tokens[end].is("endmode") &&
               !begins_section(tokens.subspan(end)))
            ++end;
        const auto read = [&] {
            if (end == tokens.size() || !tokens[end].is("endmode"))
                throw InputError("it is not complete: 'endmode' is missing");
            return SectionReader(name, modes).read(tokens.subspan(at + 2, end - at - 2));
        };
        modes.add(name.line->place(), mode_entry(name.text), read, std::string(name.text));
        at = end - 1;
    }
}

}  // namespace rasterlab
