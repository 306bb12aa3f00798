#pragma once

#include "engines/engine_pool.hpp"

namespace rasterlab {

/// The parts of an interleaved primitive. They go on together, once each of their engines has room.
struct DealtPrimitive {
    std::vector<EngineJob> jobs;  ///< for each engine, but only those `begun` are looked at
    std::vector<int> begun;
    bool is_triangle = false;

    [[nodiscard]] Instant room_at(const EnginePool& pool) const {
        Instant room;
        for (const int engine : begun) {
            if (!jobs[to_size(engine)].empty()) room = std::max(room, pool.has_room_at(engine));
        }
        return room;
    }
    /// Leaves this empty. The times are those of `EnginePool::give`.
    void hand_to(EnginePool& pool, Instant time, Instant now) {
        if (is_triangle) pool.begin_triangle(now);
        for (const int engine : begun) {
            EngineJob& own = jobs[to_size(engine)];
            if (!own.empty()) pool.give(engine, own, time, now, is_triangle);
            own.clear();
        }
        begun.clear();
    }
};

/// The stage between the processor and interleaved engines. It does a primitive's edge work, hands
/// the primitive on, and then takes the next from its FIFO.
class EdgeStage {
public:
    EdgeStage(int fifo, EnginePool& pool) : pool_(pool), queue_(fifo) {}

    // Each is `never` as long as it depends on a job whose end is not known.
    [[nodiscard]] Instant has_room_at() const {
        return queue_.has_room_at(held_.empty() ? 0 : held_.size() - 1);
    }
    [[nodiscard]] Instant done_at() const { return held_.empty() ? free_ : never; }

    /// Leaves `primitive` empty. `now` has been reached.
    void take(DealtPrimitive& primitive, Duration work, Instant now) {
        if (held_.empty()) {
            begin(work, now);
            if (hand_on(primitive, now)) return;
        }
        held_.push_back(
            {std::exchange(primitive, {std::vector<EngineJob>(primitive.jobs.size()), {}}), work,
             now});
    }

    /// Call when the end of an engine's job has become known.
    void catch_up(Instant now) {
        while (!held_.empty() && hand_on(held_.front().primitive, now)) {
            held_.pop_front();
            if (!held_.empty()) begin(held_.front().work, held_.front().given);
        }
    }

private:
    struct Held {
        DealtPrimitive primitive;
        Duration work;
        Instant given;
    };

    void begin(Duration work, Instant given) {
        const Instant start = std::max(given, free_);
        queue_.note_start(start);
        free_ = start + work;
    }
    bool hand_on(DealtPrimitive& primitive, Instant now) {
        const Instant room = primitive.room_at(pool_);
        if (room == never) return false;
        free_ = std::max(free_, room);
        primitive.hand_to(pool_, free_, now);
        return true;
    }

    EnginePool& pool_;
    JobQueue queue_;
    std::deque<Held> held_;  ///< the first has been begun
    Instant free_;
};

}  // namespace rasterlab
