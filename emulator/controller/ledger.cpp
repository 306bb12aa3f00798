#include "controller/ledger.hpp"

namespace rasterlab {

void Ledger::grow() {
    std::vector<Entry> larger(2 * latest_.size());
    for (std::size_t i = first_; i != end_; ++i) larger[i % larger.size()] = at(i);
    latest_ = std::move(larger);
    mask_ = latest_.size() - 1;
}

/// Kept time counts as a whole in the end, so it must not count with an entry as well.
void Ledger::add_corrections(Entry entry) {
    const auto since_zero = [](Interval time) {
        return Interval{std::max(time.start, Instant{}), std::max(time.end, Instant{})};
    };
    if (const auto [start, end] = since_zero(entry.time);
        policy_ != nullptr && !is_guest(entry.owner))
        granted_.scanout -= policy_->kept_between(start, end);
    for (std::size_t i = first_, end = end_; snow_ && i != end; ++i) {
        const auto [time, owner] = at(i);
        const bool is_pair = is_guest(entry.owner)
                                 ? owner == BusOwner::scanout
                                 : entry.owner == BusOwner::scanout && is_guest(owner);
        if (!is_pair || !time.overlaps(entry.time)) continue;
        const Interval both = since_zero(
            {std::max(time.start, entry.time.start), std::min(time.end, entry.time.end)});
        granted_.idle += both.end - both.start;
        keep({both, BusOwner::idle});
    }
}

BusTime Ledger::bus_time(Instant time) const {
    BusTime bus = granted_;
    for (std::size_t i = first_; i != end_; ++i) {
        const Entry& entry = latest_[i & mask_];
        const Instant start = std::max(entry.time.start, time);
        const Instant end = std::max(entry.time.end, time);
        bus.of(entry.owner) -= end - start;
        if (policy_ != nullptr && !is_guest(entry.owner))
            bus.scanout += policy_->kept_between(start, end);
    }
    bus.scanout -= std::exchange(bus.idle, {});
    if (policy_ != nullptr) bus.scanout += policy_->kept_between({}, time);
    bus.idle = time.time_since_epoch() - bus.total();
    return bus;
}

}  // namespace rasterlab
