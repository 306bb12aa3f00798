#include "budget/slot_supply.hpp"

namespace rasterlab {
namespace {

/// From the start of one gap to that of the next.
struct GapAndSlot {
    Duration length;
    std::int64_t words;  ///< that the display can surely read at its start
};

std::vector<GapAndSlot> gaps_within(Interval time, const Policy& policy, Duration cycle,
                                    int streams) {
    std::vector<GapAndSlot> gaps;
    for (Instant start = time.start; start < time.end;) {
        const Interval slot = policy.guest_time(start);
        const std::int64_t cycles = (std::min(slot.start, time.end) - start) / cycle;
        gaps.push_back({std::min(slot.end, time.end) - start,
                        std::max<std::int64_t>(0, cycles - (streams - 1))});
        start = slot.end;
    }
    return gaps;
}

}  // namespace

std::optional<SlotSupply> supply_between_slots(const Policy& policy, const FetchRules& rules,
                                               int streams) {
    const Duration full = rules.timing.full_cycle();
    const Instant frame = rules.beam.frame_start(1);  // a window may open before its frame
    SlotSupply supply;
    for (std::size_t index = 0; index < rules.beam.fields().size(); ++index) {
        const Beam::Field& field = rules.beam.fields()[index];
        if (field.scans == 0) continue;
        const Interval fetch{frame + rules.windows[index].open,
                             frame + rules.beam.line_start(field.end_line())};
        const auto gaps = gaps_within(fetch, policy, full, streams);
        std::int64_t words = 0;
        for (const GapAndSlot& gap : gaps) words += gap.words;
        if (words == 0) return std::nullopt;
        const Duration cycle{ceil_div((fetch.end - fetch.start).count(), words)};
        supply.cycle = std::max(supply.cycle, cycle);
        Duration behind{};
        for (const GapAndSlot& gap : gaps) {
            behind = std::max(Duration{}, behind - gap.words * (cycle - full)) + gap.length -
                     gap.words * full;
            // A stretch that begins within a gap may lose one more word of it.
            supply.delay = std::max(supply.delay, behind + cycle);
        }
    }
    return supply;
}

}  // namespace rasterlab
