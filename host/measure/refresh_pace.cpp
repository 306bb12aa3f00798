#include "measure/refresh_pace.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace rasterlab {
namespace {

template <typename T>
T median_of(std::vector<T> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

}  // namespace

std::optional<RefreshPace> pace_of_refreshes(std::span<const Clocks> starts) {
    if (starts.size() < 3) return std::nullopt;
    const Clocks mean{(starts.back() - starts.front()).count / (std::ssize(starts) - 1)};
    std::vector<int> sizes{1};
    std::vector<Clocks> intervals;
    Clocks group_start = starts.front();
    for (std::size_t i = 1; i < starts.size(); ++i) {
        if (starts[i] - starts[i - 1] < Clocks{mean.count / 4}) {
            ++sizes.back();
            continue;
        }
        sizes.push_back(1);
        intervals.push_back(starts[i] - std::exchange(group_start, starts[i]));
    }
    if (intervals.size() < 2) return std::nullopt;
    const int group = median_of(sizes);
    const Clocks whole_groups = group_start - starts.front();
    const std::int64_t refreshes = std::ssize(starts) - sizes.back();
    return RefreshPace{
        group, std::min(Clocks{whole_groups.count * group / refreshes}, median_of(intervals))};
}

}  // namespace rasterlab
