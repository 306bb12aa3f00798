#include "measure/burst_pairs.hpp"

#include "device/device.hpp"

namespace rasterlab {

Clocks BurstPair::stride_on(const MemoryConfig& memory) const {
    MemoryConfig chip = memory;
    chip.address_map = AddressMap::row_bank_column;
    chip.banks = std::max(2, chip.banks);
    chip.row_words = std::max(chip.row_words, 2 * words);
    const auto address = [&](std::int64_t bank, std::int64_t row) {
        return (row * chip.banks + bank) * chip.row_words;
    };
    Device device(chip);
    Instant now;
    const auto serve_alone = [&](const Access& access) {
        constexpr Clocks long_rest{10'000};
        now += long_rest * chip.clock_period();
        return device.serve(access, now);
    };
    // Earlier bursts leave the rows as the pair has found them.
    std::int64_t next = address(is_in_same_bank ? 0 : 1, 0);
    if (next_found != PinBurst::Row::opened && !is_in_same_bank) serve_alone({next, 1, direction});
    if (next_found != PinBurst::Row::open) next += address(0, 1);
    if (!had_to_open) serve_alone({0, 1, direction});
    const Instant first = serve_alone({0, words, direction}).issued;
    if (has_refresh) device.refresh(device.ready());
    return {(device.serve({next, 1, next_direction}, device.ready()).issued - first) /
            chip.clock_period()};
}

std::map<BurstPair, SeenStrides> pairs_in(const std::vector<PinBurst>& bursts) {
    std::map<BurstPair, SeenStrides> pairs;
    for (std::size_t i = 1; i < bursts.size(); ++i) {
        const PinBurst& first = bursts[i - 1];
        const PinBurst& next = bursts[i];
        if (next.refreshes > 0) continue;
        const Clocks stride = next.first - first.first;
        SeenStrides& seen =
            pairs
                .try_emplace(
                    {first.direction, first.words, first.found != PinBurst::Row::open,
                     next.direction, next.found, first.bank == next.bank, next.goes_on_with(first)},
                    SeenStrides{stride})
                .first->second;
        if (stride < seen.least) seen = {stride, seen.times, 0};
        ++seen.times;
        seen.times_least += stride == seen.least ? 1 : 0;
    }
    return pairs;
}

}  // namespace rasterlab
