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
        std::erase_if(latest_, [&](const Entry& entry) { return entry.time.end <= now; });
        const Entry entry{{service.start, service.until}, owner};
        if (snow_) add_overlaps(entry);
        latest_.push_back(entry);
        count(granted_, entry, {});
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
        for (const Entry& entry : latest_) note_wait(entry);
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
        Interval time;
        BusOwner owner;
    };

    void add_overlaps(const Entry& entry);

    /// Adds the part of `entry` that lies after `from`.
    void count(BusTime& bus, const Entry& entry, Instant from) const {
        const Instant start = std::max(entry.time.start, from);
        const Instant end = std::max(entry.time.end, from);
        bus.of(entry.owner) += end - start;
        if (policy_ != nullptr && !is_guest(entry.owner))
            bus.scanout -= policy_->kept_between(start, end);
    }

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
    std::vector<Entry> latest_;  ///< all that reach beyond the last decision
    BusTime granted_;
    Instant asked_ = never;
    Instant edge_;
    Waits waits_;
    Duration blamed_{};  ///< the part of the wait from `edge_` on that has a cause
};

}  // namespace rasterlab
