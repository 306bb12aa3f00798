#include "engines/engine_pool.hpp"

#include <algorithm>

namespace rasterlab {

EnginePool::EnginePool(const MachineConfig& config, EngineMemory memory)
    : controller_(memory.controller), in_cycles_(config.draws_in_cycles()) {
    for (int i = 0; i < config.rasterizer.banks(); ++i) {
        engines_.emplace_back(config.rasterizer.fifo);
        if (memory.plan != nullptr) engines_.back().arbiter.emplace(*memory.plan);
    }
}

int EnginePool::first_free() const {
    return static_cast<int>(std::ranges::min_element(engines_, {}, &Engine::free_at) -
                            engines_.begin());
}

void EnginePool::begin_triangle(Instant now) {
    for (; !triangles_.empty() && triangles_.front().jobs_unknown == 0 &&
           triangles_.front().end <= now;
         triangles_.pop_front())
        ++triangles_ended_;
    triangles_.emplace_back();
}

void EnginePool::begin(Engine& engine, const EngineJob& job, Instant time) {
    const Instant start = std::max(time, engine.free);
    engine.queue.note_start(start);
    engine.in_hand = {start, start, {}, job.drawn};
    engine.next = 0;
    engine.words_moved = engine.words_in_flight = 0;
}

void EnginePool::finish(Engine& engine, const EngineJob& job, std::int64_t triangle) {
    Run& run = engine.in_hand;
    engine.free = run.end = std::max(run.end, run.start + job.work);
    engine.unfinished.push_back(run);
    all_done_ = std::max(all_done_, run.end);
    --jobs_unknown_;
    if (triangle == no_triangle) return;
    Triangle& whole = triangles_[to_size(triangle - triangles_ended_)];
    whole = {whole.jobs_unknown - 1, std::max(whole.end, run.end)};
}

void EnginePool::give(int number, const EngineJob& job, Instant time, Instant now,
                      bool of_triangle) {
    Engine& engine = engines_[to_size(number)];
    for (; !engine.unfinished.empty() && engine.unfinished.front().end <= now;
         engine.unfinished.pop_front()) {
        engine.busy += engine.unfinished.front().end - engine.unfinished.front().start;
        engine.memory += engine.unfinished.front().memory;
        engine.drawn.add(engine.unfinished.front().drawn);
    }
    ++jobs_unknown_;
    if (of_triangle) ++triangles_.back().jobs_unknown;
    const std::int64_t triangle =
        of_triangle ? triangles_ended_ + std::ssize(triangles_) - 1 : no_triangle;
    if (!engine.arbiter) {
        engine.given.push_back({job, time, triangle});
        if (engine.given.size() > 1) return;
        begin(engine, job, time);
        ask_for_next_access(number);
        return;
    }
    begin(engine, job, time);
    if (!engine.arbiter->has_gap()) {
        engine.free = never;
        return;
    }
    Run& run = engine.in_hand;
    Waits ignored;
    for (Access access : job.accesses) {
        while (access.words > 0) {
            const Grant grant =
                engine.arbiter->grant(run.end, RowId{access.address}, access.words, never, ignored);
            access.words -= grant.words;
            run.end = grant.end;
            run.memory += grant.end - grant.start;
        }
    }
    finish(engine, job, triangle);
}

/// Goes on to further jobs if the one in hand has none left.
void EnginePool::ask_for_next_access(int number) {
    Engine& engine = engines_[to_size(number)];
    while (engine.next == engine.given.front().job.accesses.size()) {
        finish(engine, engine.given.front().job, engine.given.front().triangle);
        engine.given.pop_front();
        if (engine.given.empty()) return;
        begin(engine, engine.given.front().job, engine.given.front().time);
    }
    controller_->ask_for_drawing(number, engine.given.front().job.accesses[engine.next],
                                 engine.in_hand.end);
}

bool EnginePool::advance_to_next_end(Instant time) {
    for (const std::int64_t before = jobs_unknown_; jobs_unknown_ == before;) {
        const Controller::Granted* granted =
            controller_ != nullptr ? controller_->advance(time) : nullptr;
        if (granted == nullptr) return false;
        const auto& [number, grant] = *granted;
        Engine& engine = engines_[to_size(number)];
        Access& rest = engine.given.front().job.accesses[engine.next];
        rest.words -= grant.words;
        if (rest.words == 0) ++engine.next;
        if (!in_cycles_) rest.address += grant.words;
        engine.in_hand.end = grant.end;
        engine.words_moved += grant.words;
        engine.words_in_flight = grant.words;
        ask_for_next_access(number);
    }
    return true;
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
        const Run& run = engine.in_hand;
        if (engine.given.empty() || time <= run.start) continue;
        // Its end is not known, so it is taken to go on at its pace so far.
        const Duration passed = time - run.start;
        const std::int64_t moved =
            engine.words_moved - (run.end > time ? engine.words_in_flight : 0);
        busy += passed;
        if (moved == 0) continue;
        const Duration accesses{mul_div(passed.count(), run.drawn.reads + run.drawn.writes, moved)};
        times.drawn.add(run.drawn, passed,
                        std::max({passed + Duration{1}, accesses, engine.given.front().job.work}));
    }
    times.drawn.triangles +=
        triangles_ended_ + std::ranges::count_if(triangles_, [&](const Triangle& one) {
            return one.jobs_unknown == 0 && one.end <= time;
        });
    times.memory = Duration{static_cast<std::int64_t>(memory / size())};
    return times;
}

}  // namespace rasterlab
