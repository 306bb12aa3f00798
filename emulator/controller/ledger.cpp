#include "controller/ledger.hpp"

namespace rasterlab {

/// The entry at `newest_` is still needed, so a new place after it becomes the newest.
[[gnu::noinline]] void Ledger::grow() {
    latest_.emplace(latest_.begin() + static_cast<std::ptrdiff_t>(++newest_));
    ++last_place_;
}

/// Kept time counts as a whole in the end, so it must not count with an entry as well.
[[gnu::noinline]] void Ledger::add_corrections(BusOwner owner, Interval time, Instant now) {
    const auto since_zero = [](Instant start, Instant end) {
        return Interval{std::max(start, Instant{}), std::max(end, Instant{})};
    };
    if (const auto [start, end] = since_zero(time.start, time.end);
        policy_ != nullptr && !is_guest(owner))
        granted_.scanout -= policy_->kept_between(start, end);
    if (!snow_) return;
    std::vector<Interval> overlaps;
    for (const Entry& other : latest_) {
        const bool is_pair = is_guest(owner) ? other.owner == BusOwner::scanout
                                             : owner == BusOwner::scanout && is_guest(other.owner);
        if (is_pair && other.time.overlaps(time))
            overlaps.push_back(since_zero(std::max(time.start, other.time.start),
                                          std::min(time.end, other.time.end)));
    }
    for (const auto [start, end] : overlaps) {
        granted_.idle += end - start;
        keep(BusOwner::idle, start, end, now);
    }
}

BusTime Ledger::bus_time(Instant time) const {
    BusTime bus = granted_;
    for (const Entry& entry : latest_) {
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
