#include "debugger/burst_log.hpp"

#include <algorithm>

namespace rasterlab {
namespace {

/// Bounds the memory for a machine with an absurd number of bursts in a frame.
constexpr std::size_t most_bursts_kept = 4'000'000;

}  // namespace

void BurstLog::note(BusOwner owner, const Access& access, const Service& service, int instruction) {
    const Instant opening_from = service.start + service.use.overhead;
    // With closed pages, some of `opening` comes after the data.
    const Instant opening_until =
        service.row_miss
            ? std::min(opening_from + service.use.opening, service.issued - service.use.turnaround)
            : opening_from;
    grants_.push_back({service.start, service.until, opening_from, opening_until, access,
                       instruction, owner, service.row_miss});
    while (grants_.size() > most_bursts_kept ||
           (grants_.size() > 1 && grants_.front().until < a_frame_ago())) {
        complete_from_ = grants_.front().until;
        grants_.pop_front();
    }
}

void BurstLog::note(const Arrival& arrival) {
    const auto end_of = [&](const Arrival& one) {
        return machine_.beam().frame_start(one.frame) + one.burst.times.end.time_since_epoch();
    };
    arrivals_.push_back(arrival);
    // The FIFO's level follows from the last arrival, so one from before that time stays.
    while (arrivals_.size() > 1 && end_of(arrivals_[1]) < std::max(a_frame_ago(), complete_from_))
        arrivals_.pop_front();
}

const BurstLog::Grant* BurstLog::grant_at(Instant time, Duration tick) const {
    const auto next = std::ranges::upper_bound(grants_, time, {}, &Grant::start);
    if (next == grants_.begin()) return nullptr;
    const Grant& last = *(next - 1);
    return last.until > time || last.start > time - tick ? &last : nullptr;
}

}  // namespace rasterlab
