#include "measure/nearest_mode.hpp"

#include <algorithm>

#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

constexpr double far_apart = 1e9;

double axis_distance(const Axis& own, const Axis& listed) {
    constexpr double most = 0.1;
    const auto apart = [&](int a, int b) { return std::abs(a - b) / (1.0 * listed.total()); };
    const double total = apart(own.total(), listed.total());
    const double size = own.active == 0 ? 0 : apart(own.active, listed.active);
    if (std::max(total, size) > most) return far_apart;
    const double porch = own.active == 0 ? 0 : apart(own.back, listed.back);
    return 10 * (total + size) + apart(own.sync, listed.sync) + porch +
           (own.sync_positive == listed.sync_positive ? 0 : 0.001);
}

}  // namespace

const std::vector<VideoTiming>& listed_timings() {
    static const std::vector<VideoTiming> all = [] {
        std::vector<VideoTiming> timings;
        for (const auto& [modes, source] : {std::pair{dmt_modes(), ModeSource::dmt},
                                            {vic_modes(), ModeSource::cta},
                                            {vga_modes(), ModeSource::vga},
                                            {television_modes(), ModeSource::given}}) {
            for (const StandardMode& mode : modes) timings.push_back(mode.timing(source));
        }
        std::erase_if(timings, [](const VideoTiming& one) { return one.scans_per_row() > 1; });
        return timings;
    }();
    return all;
}

std::optional<VideoTiming> nearest_mode(const VideoTiming& timing) {
    const auto distance = [&](const VideoTiming& listed) {
        if (listed.interlaced != timing.interlaced) return far_apart;
        // A test bench may have any clock, so that only chooses among modes of one shape.
        const double clocks =
            timing.pixel_clock == Frequency{}
                ? 0
                : std::abs(std::log(timing.pixel_clock.hz() / listed.pixel_clock.hz()));
        return axis_distance(timing.horizontal, listed.horizontal) +
               axis_distance(timing.vertical, listed.vertical) + 0.002 * clocks;
    };
    const VideoTiming& nearest = *std::ranges::min_element(listed_timings(), {}, distance);
    return distance(nearest) < far_apart ? std::optional(nearest) : std::nullopt;
}

}  // namespace rasterlab
