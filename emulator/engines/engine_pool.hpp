// When engines do what they are given. Each has a bank of its own, with its own open row, and fits
// its cycles into the gaps of the plan, as the display reads all banks at once. An engine's steps
// run while its words move: a job takes as long as the slower of the two.
#pragma once

#include <deque>

#include "drawing/counters.hpp"
#include "plan/arbiter.hpp"

namespace rasterlab {

/// One engine's part of a primitive, or all that touches a region.
struct EngineJob {
    struct InRow {
        RowId row;
        int cycles;
    };

    std::vector<InRow> accesses;
    Duration work{};
    DrawnCounts drawn;

    [[nodiscard]] bool empty() const { return accesses.empty() && work == Duration::zero(); }
    void add(RowId row, int cycles) {
        if (accesses.empty() || accesses.back().row != row) accesses.push_back({row, 0});
        accesses.back().cycles += cycles;
    }
    void clear() {
        accesses.clear();
        work = {};
        drawn = {};
    }
};

/// The starts of the latest jobs behind a FIFO, which tell when it has room.
class JobQueue {
public:
    explicit JobQueue(int depth) : depth_(to_size(depth)) {}

    [[nodiscard]] Instant has_room_at() const {
        return starts_.size() < depth_ ? Instant{} : starts_.front();
    }
    void note_start(Instant time) {
        if (starts_.size() == depth_) starts_.pop_front();
        starts_.push_back(time);
    }

private:
    std::size_t depth_;
    std::deque<Instant> starts_;
};

class EnginePool {
public:
    /// Up to some instant. Of a job that is under way then, the share counts that has passed.
    struct Times {
        std::vector<Duration> busy;  ///< for each engine
        Duration memory{};           ///< the mean of all banks
        DrawnCounts drawn;
    };

    EnginePool(const MachineConfig& config, const BusPlan& plan, int engines);

    [[nodiscard]] int size() const { return int_size(engines_); }
    [[nodiscard]] bool has_gap() const { return engines_.front().arbiter.has_gap(); }
    [[nodiscard]] Instant has_room_at(int engine) const {
        return engines_[to_size(engine)].queue.has_room_at();
    }
    /// The lowest of those that are free first.
    [[nodiscard]] int first_free() const;
    [[nodiscard]] Instant all_done_at() const { return all_done_; }

    /// The job enters the FIFO of that engine at `time`. `now` is an instant that has been reached.
    void run(int number, const EngineJob& job, Instant time, Instant now);
    /// When the latest job of that engine ends.
    [[nodiscard]] Instant done_at(int engine) const { return engines_[to_size(engine)].free; }
    /// A triangle counts when that job has ended.
    void count_triangle(int engine);
    /// `time` is not before any `now`.
    [[nodiscard]] Times times_by(Instant time) const;

private:
    struct Run {
        Instant start;
        Instant end;
        Duration memory;
        DrawnCounts drawn;
    };
    struct Engine {
        Engine(const MachineConfig& config, const BusPlan& plan)
            : arbiter(plan, drawing_yields(config)), queue(config.rasterizer.fifo) {}

        Arbiter arbiter;
        JobQueue queue;
        Instant free;
        std::deque<Run> unfinished;
        // Of the jobs that have left `unfinished`.
        Duration busy{};
        Duration memory{};
        DrawnCounts drawn;
    };

    std::deque<Engine> engines_;
    Instant all_done_;
};

}  // namespace rasterlab
