// An engine with its bank of the memory: it takes one job after the other, an access at a time.
#pragma once

#include <deque>

#include "drawing/counters.hpp"
#include "reference/client.hpp"
#include "reference/primitive.hpp"
#include "reference/transfers.hpp"

namespace rasterlab::reference {

/// The accesses and steps that some strokes take.
class Job {
public:
    /// A bank holds every `pitch`th pixel of a line. Words count in `totals` as they are added.
    Job(const MachineConfig& config, const Scene& scene, const Addresses& addresses, int pitch,
        ProcessorCounters& totals)
        : config_(config), scene_(scene), addresses_(addresses), pitch_(pitch), totals_(totals) {}

    [[nodiscard]] bool is_empty() const { return bursts.empty() && steps == Duration{}; }

    void add(const Stroke& stroke);
    void add(const TileVisits& visits);
    /// Words that follow each other in the memory.
    void add_words(const Burst& first, int words);

    std::deque<Burst> bursts;
    Duration steps{};

private:
    void add_pass(const Pass& pass, int y, bool writes);
    void add_burst(const Burst& burst);

    const MachineConfig& config_;
    const Scene& scene_;
    const Addresses& addresses_;
    int pitch_;
    ProcessorCounters& totals_;
};

/// When each job left a FIFO.
class JobQueue {
public:
    void enter() { ++entered_; }
    void leave_at(Instant time) { departures_.push_back(time); }
    /// From when fewer than `places` wait; `never` if that is not known yet.
    [[nodiscard]] Instant has_room_from(int places) const {
        if (entered_ < places) return {};
        return entered_ - places < int_size(departures_) ? departures_[to_size(entered_ - places)]
                                                         : never;
    }

private:
    int entered_ = 0;
    std::vector<Instant> departures_;
};

class Engine final : public Client {
public:
    void give(const Job& job, Instant time);
    /// `never` until its last access has been granted.
    [[nodiscard]] Instant free_from() const { return jobs_.empty() ? free_from_ : never; }

    [[nodiscard]] Instant asks_at() const override { return jobs_.empty() ? never : last_end; }
    [[nodiscard]] Burst wanted() const override { return jobs_.front().first.bursts.front(); }
    void take(Instant grant, const Served& served) override;

    JobQueue queue;
    Duration busy{};
    Instant last_end;  ///< of its latest access, or the start of its job

private:
    void begin();
    void pass_finished_jobs();

    std::deque<std::pair<Job, Instant>> jobs_;  ///< with when each was given
    Instant started_;
    Instant free_from_;
};

}  // namespace rasterlab::reference
