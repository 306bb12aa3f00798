#pragma once

#include <algorithm>
#include <span>

namespace rasterlab {

/// The index of the first item that `is_past`; all those after it are too. It is quick where that
/// lies at `hint` or just beyond.
template <typename Item, typename IsPast>
std::size_t search_near(std::span<const Item> items, std::size_t hint, const IsPast& is_past) {
    constexpr std::size_t steps_before_search = 8;
    if (hint == 0 || !is_past(items[hint - 1])) {
        for (std::size_t at = hint; at < hint + steps_before_search; ++at) {
            if (at == items.size() || is_past(items[at])) return at;
        }
    }
    const auto found =
        std::ranges::partition_point(items, [&](const Item& item) { return !is_past(item); });
    return static_cast<std::size_t>(found - items.begin());
}

}  // namespace rasterlab
