// When engines do what they are given. Each has a bank of its own. An engine's steps run while its
// words move: a job takes as long as the slower of the two.
//
// With a plan, a job's end is known as it is given. With a controller it is known only once its
// last access has been granted. Until then, each time that depends on it is `never`.
#pragma once

#include <deque>

#include "controller/controller.hpp"
#include "engines/engine_job.hpp"
#include "plan/arbiter.hpp"

namespace rasterlab {

/// The starts of the latest jobs behind a FIFO, which tell when it has room.
class JobQueue {
public:
    explicit JobQueue(int depth) : depth_(to_size(depth)) {}

    /// After those that were noted come so many whose start is `unknown`.
    [[nodiscard]] Instant has_room_at(std::size_t unknown) const {
        if (unknown >= depth_) return never;
        return starts_.size() + unknown < depth_ ? Instant{}
                                                 : starts_[starts_.size() + unknown - depth_];
    }
    void note_start(Instant time) {
        if (starts_.size() == depth_) starts_.pop_front();
        starts_.push_back(time);
    }

private:
    std::size_t depth_;
    std::deque<Instant> starts_;
};

/// Who grants the engines their accesses. One of the two is null.
struct EngineMemory {
    const BusPlan* plan = nullptr;
    Controller* controller = nullptr;
};

class EnginePool {
public:
    /// Up to some instant. Of a job that is under way then, the share counts that has passed.
    struct Times {
        std::vector<Duration> busy;  ///< for each engine
        Duration memory{};           ///< the mean of all banks
        DrawnCounts drawn;
    };

    EnginePool(const MachineConfig& config, EngineMemory memory);

    [[nodiscard]] int size() const { return int_size(engines_); }
    /// False if the plan has no gap for a cycle.
    [[nodiscard]] bool has_gap() const {
        return controller_ != nullptr || engines_.front().arbiter->has_gap();
    }
    [[nodiscard]] Instant has_room_at(int engine) const {
        const Engine& own = engines_[to_size(engine)];
        return own.queue.has_room_at(own.given.empty() ? 0 : own.given.size() - 1);
    }
    /// The lowest of those that are free first.
    [[nodiscard]] int first_free() const;
    [[nodiscard]] Instant free_at(int engine) const { return engines_[to_size(engine)].free_at(); }
    [[nodiscard]] bool knows_all_ends() const {
        return controller_ == nullptr || jobs_unknown_ == 0;
    }
    [[nodiscard]] Instant all_done_at() const { return jobs_unknown_ > 0 ? never : all_done_; }

    /// Jobs that are given `of_triangle` from now on are one triangle, which counts when all have
    /// ended. `now` is an instant that has been reached.
    void begin_triangle(Instant now);
    /// The job enters the FIFO of that engine at `time`.
    void give(int number, const EngineJob& job, Instant time, Instant now,
              bool of_triangle = false);
    /// Lets the controller go on towards `time`. True if it stopped early, as a job's end is now
    /// known.
    bool advance_to_next_end(Instant time);
    /// `time` is not before any `now`.
    [[nodiscard]] Times times_by(Instant time) const;

private:
    static constexpr std::int64_t no_triangle = -1;

    struct Run {
        Instant start;
        Instant end;
        Duration memory;
        DrawnCounts drawn;
    };
    struct Given {
        EngineJob job;
        Instant time;
        std::int64_t triangle;
    };
    struct Triangle {
        int jobs_unknown = 0;
        Instant end{};
    };
    struct Engine {
        explicit Engine(int fifo) : queue(fifo) {}
        [[nodiscard]] Instant free_at() const { return given.empty() ? free : never; }

        std::optional<Arbiter> arbiter;
        JobQueue queue;
        Instant free;  ///< of the jobs whose end is known
        /// The others. The first is `in_hand`, and has got to its access `next`.
        std::deque<Given> given;
        Run in_hand{};
        std::size_t next = 0;
        std::int64_t words_moved = 0;
        int words_in_flight = 0;     ///< the last of those
        std::deque<Run> unfinished;  ///< whose end is known, and had not been reached
        // Sums of the jobs that have left `unfinished`.
        Duration busy{};
        Duration memory{};
        DrawnCounts drawn;
    };

    static void begin(Engine& engine, const EngineJob& job, Instant time);
    void finish(Engine& engine, const EngineJob& job, std::int64_t triangle);
    void ask_for_next_access(int number);

    Controller* controller_;
    bool in_cycles_;
    std::deque<Engine> engines_;
    Instant all_done_;
    std::int64_t jobs_unknown_ = 0;
    std::deque<Triangle> triangles_;  ///< from the first that had not ended
    std::int64_t triangles_ended_ = 0;
};

}  // namespace rasterlab
