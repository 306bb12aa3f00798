#include "engines/engine_pool.hpp"

namespace rasterlab {

EnginePool::EnginePool(const MachineConfig& config, const BusPlan& plan, int engines) {
    for (int i = 0; i < engines; ++i) engines_.emplace_back(config, plan);
}

int EnginePool::first_free() const {
    return static_cast<int>(std::ranges::min_element(engines_, {}, &Engine::free) -
                            engines_.begin());
}

void EnginePool::run(int number, const EngineJob& job, Instant time, Instant now) {
    Engine& engine = engines_[to_size(number)];
    for (; !engine.unfinished.empty() && engine.unfinished.front().end <= now;
         engine.unfinished.pop_front()) {
        engine.busy += engine.unfinished.front().end - engine.unfinished.front().start;
        engine.memory += engine.unfinished.front().memory;
        engine.drawn.add(engine.unfinished.front().drawn);
    }
    const Instant start = std::max(time, engine.free);
    engine.queue.note_start(start);
    if (!has_gap()) {
        engine.free = all_done_ = never;
        return;
    }
    Run run{start, start, {}, job.drawn};
    Waits ignored;
    for (auto [row, cycles] : job.accesses) {
        while (cycles > 0) {
            const Grant grant = engine.arbiter.grant(run.end, row, cycles, never, ignored);
            cycles -= grant.cycles;
            run.end = grant.end;
            run.memory += grant.end - grant.start;
        }
    }
    engine.free = run.end = std::max(run.end, start + job.work);
    engine.unfinished.push_back(run);
    all_done_ = std::max(all_done_, run.end);
}

void EnginePool::count_triangle(int engine) {
    if (has_gap()) ++engines_[to_size(engine)].unfinished.back().drawn.triangles;
}

EnginePool::Times EnginePool::times_by(Instant time) const {
    Times times;
    Int128 memory = 0;
    for (const Engine& engine : engines_) {
        Duration& busy = times.busy.emplace_back(engine.busy);
        memory += engine.memory.count();
        times.drawn.add(engine.drawn);
        for (const Run& run : engine.unfinished) {
            if (run.end == run.start && run.end <= time) times.drawn.add(run.drawn);
            const Duration passed = std::min(run.end, time) - run.start;
            if (passed <= Duration::zero()) continue;
            busy += passed;
            times.drawn.add(run.drawn, passed, run.end - run.start);
            memory += mul_div(run.memory.count(), passed.count(), (run.end - run.start).count());
        }
    }
    times.memory = Duration{static_cast<std::int64_t>(memory / size())};
    return times;
}

}  // namespace rasterlab
