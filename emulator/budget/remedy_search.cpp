#include "budget/remedy_search.hpp"
#include "support/text.hpp"

#include <fmt/format.h>

#include <numeric>

namespace rasterlab {

namespace {

/// The mode, the depth of pixels in whole bytes or a power of two, the loads, and the memory's
/// clock.
bool software_can_set(std::string_view assignment) {
    const std::string_view key = assignment.substr(0, assignment.find('='));
    if (key.ends_with(".planes")) {
        const std::int64_t planes = parse_integer(assignment.substr(key.size() + 1)).value_or(1);
        return planes % 8 == 0 || 8 % planes == 0;
    }
    constexpr std::string_view others =
        "video.mode video.refresh_hz video.pixel_clock_mhz video.interlace framebuffer.buffers "
        "processor.burst_bytes host.mb_per_s host.burst_words memory.clock_mhz memory.cas_clocks "
        "memory.cwl_clocks";
    return std::ranges::count(split_words(others), key) > 0;
}

}  // namespace

SettingsFor setting(std::string key, int divisor) {
    return [key = std::move(key), divisor](int value) {
        return Settings{fmt::format("{}={}", key, static_cast<double>(value) / divisor)};
    };
}

Description changed(Description machine, const Settings& settings) {
    for (const std::string& one : settings) machine.assign(one);
    return machine;
}

bool RemedySearch::offer(const std::string& what, const Settings& settings) {
    if (!works(what, settings)) return false;
    remedies_.push_back({what, settings, price_});
    return true;
}

bool RemedySearch::offer_first(const std::string& what, int from, int to, int step,
                               const SettingsFor& settings) {
    for (int value = from; (to - value) * step >= 0; value += step) {
        if (offer(what, settings(value))) return true;
    }
    return false;
}

void RemedySearch::offer_nearest(const std::string& what, int failing, int best,
                                 const SettingsFor& settings) {
    if (!works(what, settings(best))) return;
    while (std::abs(best - failing) > 1) {
        const int middle = std::midpoint(failing, best);
        (works(what, settings(middle)) ? best : failing) = middle;
    }
    offer(what, settings(best));
}

bool RemedySearch::works(const std::string& what, const Settings& settings) const {
    if (price_ > scope_.dearest || (!scope_.kind.empty() && what != scope_.kind)) return false;
    if (machine_.draft().memory.fixed_chip && !std::ranges::all_of(settings, software_can_set))
        return false;
    try {
        return goal_(changed(machine_, settings).resolve());
    } catch (const InputError&) {
        return false;  // the change contradicts another key
    }
}

}  // namespace rasterlab
