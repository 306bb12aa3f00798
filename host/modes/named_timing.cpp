// Timings whose numbers have names: device trees, C initialisers and defines, and parameters of
// Verilog and VHDL. The names that share a block and a prefix make one timing.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "modes/source_number.hpp"
#include "modes/timing_names.hpp"

namespace rasterlab {
namespace {

struct NameGroup {
    using Slot = std::pair<TimingPart, bool>;  ///< and whether it is vertical

    std::size_t block = 0;
    std::string prefix;
    std::map<Slot, const NamedValue*> values{};

    [[nodiscard]] const NamedValue* find(TimingPart part, bool is_vertical = false) const {
        const auto found = values.find({part, is_vertical});
        return found == values.end() ? nullptr : found->second;
    }
    [[nodiscard]] bool has_porches() const {
        return std::ranges::any_of(values, [](const auto& entry) {
            const TimingPart part = entry.first.first;
            return part == TimingPart::front || part == TimingPart::back ||
                   part == TimingPart::sync_start || part == TimingPart::to_back_end;
        });
    }
    /// A size alone is no timing, except by a device tree's own name for it.
    [[nodiscard]] bool is_timing() const {
        const NamedValue* width = find(TimingPart::active);
        return has_porches() || (width != nullptr && width->name == "hactive");
    }
};

/// A name that comes again with another value begins the next timing, as behind `#else`.
std::vector<NameGroup> groups_of(const NamedValues& source) {
    std::vector<NameGroup> groups;
    std::map<std::pair<std::size_t, std::string>, std::size_t> latest;
    for (const NamedValue& value : source.values) {
        const std::optional<TimingName> name = timing_name_of(value.name);
        if (!name || (value.text.empty() && name->part < TimingPart::positive)) continue;
        const SourceBlock& own = source.blocks[value.block];
        const std::size_t block = own.name == "flags" ? own.parent : value.block;
        const NameGroup::Slot slot{name->part, name->is_vertical};
        const auto [place, is_new] = latest.try_emplace({block, name->prefix}, groups.size());
        if (!is_new && block != NamedValues::overlay && name->part < TimingPart::positive &&
            name->part != TimingPart::size) {
            const auto& earlier = groups[place->second].values;
            if (earlier.contains(slot) && earlier.at(slot)->text != value.text)
                place->second = groups.size();
        }
        if (place->second == groups.size()) groups.push_back({block, name->prefix});
        groups[place->second].values[slot] = &value;
    }
    return groups;
}

/// The size and the clock often stand apart from the porches: under another prefix, or the size in
/// the block around them. They are taken only where there is no choice.
void borrow_missing(NameGroup& group, const std::multimap<std::size_t, const NameGroup*>& others,
                    const NamedValues& source) {
    std::map<NameGroup::Slot, std::vector<const NamedValue*>> offers;
    for (const std::size_t block : {group.block, source.blocks[group.block].parent}) {
        const auto [first, end] = others.equal_range(block);
        for (auto entry = first; entry != end; ++entry) {
            const NameGroup& other = *entry->second;
            for (const auto& [slot, value] : other.values) {
                const bool is_plain = other.prefix.empty() || other.prefix == group.prefix;
                const bool is_clock =
                    slot.first >= TimingPart::clock_hz && slot.first <= TimingPart::clock_mhz;
                if (slot.first == TimingPart::active ||
                    (slot.first == TimingPart::size && is_plain) ||
                    (is_clock && value->name != "clock-frequency") ||
                    (block == group.block &&
                     (is_clock || (is_plain && slot.first >= TimingPart::positive))))
                    offers[slot].push_back(value);
            }
        }
        if (block == NamedValues::whole_file || block == NamedValues::overlay) break;
    }
    for (const auto& [slot, values] : offers) {
        if (values.size() == 1) group.values.insert({slot, values.front()});
    }
}

class GroupTiming {
public:
    GroupTiming(const NameGroup& group, const SourceNumbers& numbers)
        : group_(group), numbers_(numbers) {}

    [[nodiscard]] VideoTiming timing() const {
        if (!group_.has_porches())
            throw InputError(group_.find(TimingPart::clock_hz) != nullptr
                                 ? "the porches are missing"
                                 : "'clock-frequency' is missing, and so are the porches");
        VideoTiming timing{{}, axis(false), axis(true)};
        timing.interlaced = is_set(group_.find(TimingPart::interlaced)) || has_flag({"interlace"});
        timing.doublescan = is_set(group_.find(TimingPart::doublescan)) ||
                            has_flag({"dblscan", "doublescan", "vmode_double"});
        timing.odd_line = is_set(group_.find(TimingPart::extra_line));
        if (const NamedValue* scans = group_.find(TimingPart::scans))
            timing.vscan = std::max(1, count_of(*scans));
        timing.pixel_clock = Frequency::from_hz(1);
        const double hz = clock_hz(timing);
        timing.origin.lacks_clock = hz == 0;
        constexpr double usual_field_hz = 60;
        timing.pixel_clock =
            checked_pixel_clock(hz != 0 ? hz : std::max(1.0, usual_field_hz / timing.field_hz()));
        return timing;
    }

private:
    [[nodiscard]] int count_of(const NamedValue& value) const {
        const double number = numbers_.of(value);
        if (number < 0 || number > max_axis_total || number != std::floor(number))
            throw InputError(fmt::format("'{}' is {:g}, but must be a whole number from 0 to {}",
                                         value.name, number, max_axis_total));
        return static_cast<int>(number);
    }

    [[nodiscard]] bool is_set(const NamedValue* value) const {
        if (value == nullptr) return false;
        const std::string text = lowercase(value->text);
        const auto ends_in = [&](std::initializer_list<std::string_view> ends) {
            return std::ranges::any_of(ends,
                                       [&](std::string_view end) { return text.ends_with(end); });
        };
        if (text.empty() || text == "on" || ends_in({"true", "'1'", "_ah", "high", "positive"}))
            return true;
        return !ends_in({"false", "off", "'0'", "_al", "low", "negative"}) &&
               numbers_.of(*value) != 0;
    }

    [[nodiscard]] bool has_flag(std::initializer_list<std::string> parts) const {
        const NamedValue* flags = group_.find(TimingPart::flags);
        const std::string text = flags != nullptr ? lowercase(flags->text) : "";
        return !contains(text, "noninterlace") &&
               std::ranges::any_of(parts,
                                   [&](const std::string& part) { return contains(text, part); });
    }

    /// In LovyanGFX, which has this name for its clock, a polarity is the level between the pulses.
    [[nodiscard]] bool gives_idle_levels() const {
        const NamedValue* clock = group_.find(TimingPart::clock_hz);
        return clock != nullptr && clock->name == "freq_write";
    }

    [[nodiscard]] Axis axis(bool is_vertical) const {
        using enum TimingPart;
        const std::string letter = is_vertical ? "v" : "h";
        const auto has = [&](TimingPart part) { return group_.find(part, is_vertical) != nullptr; };
        const auto count = [&](TimingPart part, const char* name) {
            const NamedValue* value = group_.find(part, is_vertical);
            if (value == nullptr)
                throw InputError(fmt::format(
                    "'{}{}' is missing, and no other name that is known here gives that number",
                    letter, name));
            return count_of(*value);
        };
        Axis axis;
        if (has(to_back_end)) {
            axis.sync = count(sync, "sync-len") + 1;
            axis.back = count(to_back_end, "") + 1 - axis.sync;
            axis.active = count(to_active_end, "active") + 1 - axis.total();
            axis.front = count(to_total_end, "total") + 1 - axis.total();
        } else if (axis.active = count(has(active) ? active : size, "active");
                   has(sync_start) && has(total) && !has(front)) {
            axis.front = count(sync_start, "") - axis.total();
            axis.sync = count(sync_end, "sync_end") - axis.total();
            axis.back = count(total, "total") - axis.total();
        } else {
            axis.front = count(front, "front-porch");
            axis.sync = count(sync, "sync-len");
            axis.back = count(back, "back-porch");
            // A counter's last value is one less.
            if (has(total) && count(total, "") != axis.total() &&
                count(total, "") != axis.total() - 1)
                throw InputError(fmt::format("the parts of '{}' add up to {}, but it is {}",
                                             group_.find(total, is_vertical)->name, axis.total(),
                                             count(total, "")));
        }
        // An overlay's syncs are positive unless inverted.
        axis.sync_positive = has(positive)
                                 ? is_set(group_.find(positive, is_vertical)) != gives_idle_levels()
                                 : has_flag({"p" + letter + "sync", letter + "sync_high"}) ||
                                       (group_.block == NamedValues::overlay && !has(negative));
        return axis;
    }

    /// 0 if it is not given. `timing` has a clock of 1 Hz.
    [[nodiscard]] double clock_hz(const VideoTiming& timing) const {
        for (const auto& [part, unit] : {std::pair{TimingPart::clock_hz, 1.0},
                                         {TimingPart::clock_khz, 1e3},
                                         {TimingPart::clock_mhz, 1e6}}) {
            if (const NamedValue* clock = group_.find(part)) return unit * numbers_.of(*clock);
        }
        const NamedValue* clock = group_.find(TimingPart::clock);
        if (clock == nullptr) return 0;
        // Linux has kHz in a drm_display_mode, and a period in picoseconds in an fb_videomode.
        if (lowercase(clock->name) == "clock")
            return group_.find(TimingPart::sync_start) != nullptr ? 1e3 * numbers_.of(*clock) : 0;
        const double number = numbers_.of(*clock);
        if (number == 0) return 0;
        if (clock->name == "pixclock") return 1e12 / number;
        for (const double unit : {1.0, 1e3, 1e6}) {
            if (const double hz = number * unit * timing.field_hz(); hz >= 5 && hz <= 1000)
                return number * unit;
        }
        throw InputError(fmt::format(
            "'{}' gives no usual field rate in Hz, kHz or MHz; end its name with its unit",
            clock->name));
    }

    const NameGroup& group_;
    const SourceNumbers& numbers_;
};

void add_named_timings(TextLines lines, ModeCollector& modes, bool of_code) {
    const NamedValues source(lines);
    const SourceNumbers numbers(source.values);
    const std::vector<NameGroup> groups = groups_of(source);
    constexpr std::size_t most_lenders = 64;
    std::multimap<std::size_t, const NameGroup*> others;
    std::vector<std::string> native_modes;
    for (const NameGroup& group : groups) {
        if (!group.is_timing() && others.count(group.block) < most_lenders)
            others.emplace(group.block, &group);
    }
    for (const NamedValue& value : source.values) {
        if (value.name == "native-mode")
            native_modes.emplace_back(trim(with_spaces_for("<&>", value.text)));
    }
    // LovyanGFX has `panel_width` and `panel_height` in a block of their own.
    const auto panel = std::ranges::count(groups, "panel", &NameGroup::prefix) == 1
                           ? std::ranges::find(groups, "panel", &NameGroup::prefix)
                           : groups.end();
    for (NameGroup group : groups) {
        const bool is_code = std::ranges::any_of(
            group.values, [](const auto& entry) { return entry.second->is_code; });
        if (!group.is_timing() || is_code != of_code) continue;
        const SourceBlock& block = source.blocks[group.block];
        const NamedValue& first =
            *std::ranges::min_element(group.values, {}, [](const auto& entry) {
                 return entry.second;
             })->second;
        const Place& place =
            block.place.line != 0 && group.prefix.empty() ? block.place : first.place;
        const std::string& name = group.prefix.empty() ? block.name : group.prefix;
        borrow_missing(group, others, source);
        if (panel != groups.end() && group.find(TimingPart::active) == nullptr)
            group.values.insert(panel->values.begin(), panel->values.end());
        if (group.find(TimingPart::double_clock) != nullptr)
            modes.warn(place, "'doubleclk' is ignored");
        const std::size_t before = modes.size();
        modes.add(
            place, mode_entry(name), [&] { return GroupTiming(group, numbers).timing(); }, name);
        if (modes.size() > before && native_modes == std::vector{block.label}) modes.prefer_last();
    }
}

}  // namespace

void read_named_timings(TextLines lines, ModeCollector& modes) {
    add_named_timings(lines, modes, true);
}

void read_unmarked_named_timings(TextLines lines, ModeCollector& modes) {
    add_named_timings(lines, modes, false);
}

}  // namespace rasterlab
