// Who had the memory when: a list of all that was granted.
#pragma once

#include <algorithm>

#include "controller/bus_counters.hpp"
#include "reference/chip.hpp"

namespace rasterlab::reference {

class Ledger {
public:
    void add(BusOwner owner, const Served& served) {
        entries_.push_back({served.start, served.until, owner});
    }

    void count_burst(const Served& served) {
        ++bursts_.bursts;
        bursts_.row_misses += served.row_miss ? 1 : 0;
        bursts_.use.data += served.data;
        bursts_.use.opening += served.opening;
        bursts_.use.turnaround += served.turnaround;
        bursts_.use.overhead += served.overhead;
    }

    [[nodiscard]] BusTime between(Instant from, Instant to) const {
        BusTime time;
        if (to <= from) return time;
        for (auto entry = std::ranges::upper_bound(entries_, from, {}, &Entry::until);
             entry != entries_.end() && entry->start < to; ++entry)
            time.of(entry->owner) += std::min(to, entry->until) - std::max(from, entry->start);
        time.idle = to - from - time.total();
        return time;
    }
    /// Who has it at `time`, and when that next changes.
    [[nodiscard]] std::pair<BusOwner, Instant> at(Instant time) const {
        const auto entry = std::ranges::upper_bound(entries_, time, {}, &Entry::until);
        if (entry == entries_.end()) return {BusOwner::idle, never};
        return entry->start <= time ? std::pair{entry->owner, entry->until}
                                    : std::pair{BusOwner::idle, entry->start};
    }

    [[nodiscard]] const BurstCounters& bursts() const { return bursts_; }

private:
    struct Entry {
        Instant start;
        Instant until;
        BusOwner owner;
    };

    std::vector<Entry> entries_;
    BurstCounters bursts_;
};

}  // namespace rasterlab::reference
