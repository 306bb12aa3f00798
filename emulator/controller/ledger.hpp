// Who has had one bank of the memory, and for whom drawing's latest request has waited.
#pragma once

#include <vector>

#include "controller/policy.hpp"

namespace rasterlab {

class Ledger {
public:
    /// Time that `policy` keeps from the guests counts as scan-out, unless refresh has it. It is
    /// null if it keeps none. With `snow`, a guest takes away what it overlaps of the display's
    /// time.
    Ledger(const Policy* policy, bool snow) : policy_(policy), snow_(snow) {}

    /// `now` is the time of the decision.
    void add(BusOwner owner, const Service& service, Instant now) {
        while (first_ != end_ && at(first_).time.end <= now) ++first_;
        const Entry entry{{service.start, service.until}, owner};
        if (policy_ != nullptr || snow_) [[unlikely]]
            add_corrections(entry);
        granted_.of(owner) +=
            std::max(entry.time.end, Instant{}) - std::max(entry.time.start, Instant{});
        keep(entry);
        note_wait(entry);
    }

    /// From time zero to `time`, before which all decisions have been made.
    [[nodiscard]] BusTime bus_time(Instant time) const;

    /// Drawing asks at `time`, and the memory's clock has its next edge at `edge`.
    void begin_wait(Instant time, Instant edge) {
        asked_ = time;
        edge_ = edge;
        waits_ = {};
        blamed_ = {};
        for (std::size_t i = first_; i != end_; ++i) note_wait(at(i));
    }
    void end_wait() { asked_ = never; }
    /// The memory stood idle in `time` because a refresh was about to begin.
    void blame_refresh(Interval time) { note_wait({time, BusOwner::refresh}); }
    /// What the others have had since drawing asked.
    [[nodiscard]] const Waits& waits() const { return waits_; }
    /// How long the memory has stood idle while drawing waited, up to `time`. It is less by
    /// what has been granted beyond that.
    [[nodiscard]] Duration idle_wait(Instant time) const { return time - edge_ - blamed_; }

private:
    /// An owner of `idle` stands for the display's time that a guest has run over.
    struct Entry {
        Interval time{};
        BusOwner owner{};
    };

    [[nodiscard]] Entry& at(std::size_t index) { return latest_[index & mask_]; }
    void keep(const Entry& entry) {
        if (end_ - first_ > mask_) [[unlikely]]
            grow();
        Entry& place = at(end_++);
        place.time.start = entry.time.start;
        place.time.end = entry.time.end;
        place.owner = entry.owner;
    }
    void grow();
    void add_corrections(Entry entry);

    void note_wait(const Entry& entry) {
        if (entry.time.end <= asked_ || entry.owner == BusOwner::idle ||
            (snow_ && entry.owner == BusOwner::scanout))
            return;
        const Duration time = entry.time.end - std::max(entry.time.start, asked_);
        blamed_ += entry.time.end - std::max(entry.time.start, edge_);
        if (entry.owner == BusOwner::scanout) waits_.scanout += time;
        if (entry.owner == BusOwner::refresh) waits_.refresh += time;
        if (entry.owner == BusOwner::host) waits_.host += time;
    }

    const Policy* policy_;
    bool snow_;
    /// A ring, which has from `first_` up to `end_` all that reach beyond the last decision.
    std::vector<Entry> latest_{4};
    std::size_t mask_ = 3;
    std::size_t first_ = 0;
    std::size_t end_ = 0;
    BusTime granted_;
    Instant asked_ = never;
    Instant edge_;
    Waits waits_;
    Duration blamed_{};  ///< the part of the wait from `edge_` on that has a cause
};

}  // namespace rasterlab
