#include "controller/ledger.hpp"

namespace rasterlab {

void Ledger::add_overlaps(const Entry& entry) {
    for (std::size_t i = 0, end = latest_.size(); i < end; ++i) {
        const auto [time, owner] = latest_[i];
        const bool is_pair = is_guest(entry.owner)
                                 ? owner == BusOwner::scanout
                                 : entry.owner == BusOwner::scanout && is_guest(owner);
        if (!is_pair || !time.overlaps(entry.time)) continue;
        latest_.push_back(
            {{std::max(time.start, entry.time.start), std::min(time.end, entry.time.end)},
             BusOwner::idle});
        count(granted_, latest_.back(), {});
    }
}

BusTime Ledger::bus_time(Instant time) const {
    BusTime ahead;
    for (const Entry& entry : latest_) count(ahead, entry, time);
    BusTime bus;
    for (const auto part : BusTime::parts()) bus.*part = granted_.*part - ahead.*part;
    bus.scanout -= std::exchange(bus.idle, {});
    if (policy_ != nullptr) bus.scanout += policy_->kept_between({}, time);
    bus.idle = time.time_since_epoch() - bus.total();
    return bus;
}

}  // namespace rasterlab
