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
        const Instant start = service.start;
        const Instant end = service.until;
        if (needs_corrections_) [[unlikely]]
            add_corrections(owner, {start, end}, now);
        granted_.of(owner) += std::max(end, Instant{}) - std::max(start, Instant{});
        keep(owner, start, end, now);
        if (owner != BusOwner::drawing) note_wait(owner, start, end);
    }

    /// From time zero to `time`, before which all decisions have been made.
    [[nodiscard]] BusTime bus_time(Instant time) const;

    /// Drawing asks at `time`, and the memory's clock has its next edge at `edge`.
    void begin_wait(Instant time, Instant edge) {
        asked_ = time;
        edge_ = edge;
        waits_ = {};
        blamed_ = {};
        if (time >= last_end_) return;
        for (const Entry& entry : latest_) note_wait(entry.owner, entry.time.start, entry.time.end);
    }
    void end_wait() { asked_ = never; }
    /// The memory stood idle in `time` because a refresh was about to begin.
    void blame_refresh(Interval time) { note_wait(BusOwner::refresh, time.start, time.end); }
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

    // These take an entry in its parts, as a copy of a whole one would wait for their stores.
    void keep(BusOwner owner, Instant start, Instant end, Instant now) {
        newest_ = newest_ == 0 ? last_place_ : newest_ - 1;
        if (latest_[newest_].time.end > now) [[unlikely]]
            grow();
        Entry& place = latest_[newest_];
        place.time.start = start;
        place.time.end = end;
        place.owner = owner;
        last_end_ = std::max(last_end_, end);
    }
    void note_wait(BusOwner owner, Instant start, Instant end) {
        if (end <= asked_ || owner == BusOwner::idle || (snow_ && owner == BusOwner::scanout))
            return;
        const Duration time = end - std::max(start, asked_);
        blamed_ += end - std::max(start, edge_);
        if (owner == BusOwner::scanout) waits_.scanout += time;
        if (owner == BusOwner::refresh) waits_.refresh += time;
        if (owner == BusOwner::host) waits_.host += time;
    }
    void grow();
    void add_corrections(BusOwner owner, Interval time, Instant now);

    const Policy* policy_;
    bool snow_;
    bool needs_corrections_ = policy_ != nullptr || snow_;
    /// A ring, with at least all that reach beyond the last decision.
    std::vector<Entry> latest_{{{long_ago, long_ago}}};
    std::size_t last_place_ = 0;
    std::size_t newest_ = 0;
    Instant last_end_ = long_ago;  ///< of any
    BusTime granted_;
    Instant asked_ = never;
    Instant edge_;
    Waits waits_;
    Duration blamed_{};  ///< the part of the wait from `edge_` on that has a cause
};

}  // namespace rasterlab
