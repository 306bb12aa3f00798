#include "modes/mode_list.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rasterlab {

void ModeCollector::add(const Place& place, const std::string& entry,
                        const std::function<VideoTiming()>& make, const std::string& name) {
    NamedTiming mode;
    try {
        mode.timing = make();
        check_timing(mode.timing);
    } catch (const InputError& error) {
        leave_out(place, entry, error.cause());
        return;
    }
    mode.name = name.empty() ? short_name(mode.timing) : name;
    const auto is_same = [&](const Found& other) {
        // An EDID, which has no lines and no names, adds only what is new.
        return (place.line == 0 || other.mode.name == mode.name) &&
               other.mode.timing == mode.timing &&
               other.mode.timing.aspect_ratio() == mode.timing.aspect_ratio();
    };
    if (std::ranges::any_of(found_, is_same)) return;
    if (found_.size() == max_modes)
        throw InputError(place, fmt::format("a file may have at most {} modes", max_modes));
    found_.push_back({std::move(mode), place.line});
}

void ModeCollector::leave_out(const Place& place, const std::string& entry,
                              const std::string& cause) {
    if (refusals_.size() < max_warnings) refusals_.push_back({place, entry + ": " + cause});
    warn(place, fmt::format("{} is left out: {}", entry, cause));
}

void ModeCollector::warn(const Place& place, const std::string& message) {
    std::vector<Diagnostic>& warnings = list_.warnings;
    if (warnings.size() < max_warnings) {
        warnings.push_back({place, message, true});
    } else if (warnings.size() == max_warnings) {
        warnings.push_back({{place.file}, "further warnings are not shown", true});
    }
}

ModeList ModeCollector::finish() const {
    if (found_.empty()) throw InputError(refusals_);
    std::vector<Found> in_order = found_;
    std::ranges::stable_sort(
        in_order, {}, [](const Found& found) { return std::pair{found.line == 0, found.line}; });
    ModeList list = list_;
    for (const Found& found : in_order) {
        if (found.is_native) list.native = list.modes.size();
        list.modes.push_back(found.mode);
    }
    return list;
}

}  // namespace rasterlab
