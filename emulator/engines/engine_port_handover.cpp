#include "engines/engine_port.hpp"

namespace rasterlab {

void EnginePort::wait_until(Instant time) {
    timeline_.reach(timeline_.now);
    if (time <= timeline_.now) return;
    timeline_.port_free = time;
    timeline_.reach(time);
    timeline_.settle();
}

/// An array on a region has one word for it in each of its pixels' memories.
void EnginePort::take_tiles(PrimitiveKind kind) {
    const std::int64_t visited = tiles_->take_all([&](SpanWrite span, Direction direction) {
        const int bank = bank_of(span.surface);
        if (config_.partition != Partition::regions) {
            banks_.add(job(0), span, bank, direction);
            return;
        }
        const int first = span.start.y * regions_across_ + span.start.x;
        for (int region = first; region < first + span.width; ++region)
            banks_.add(job(region), {span.surface, {}, 1, span.paint}, bank, direction);
    });
    if (kind != PrimitiveKind::triangle) return;
    rasterizer_.pixels_covered += primitive_.fragments;
    rasterizer_.pixels_visited += visited * spacing_.x * spacing_.y;
}

void EnginePort::end_primitive(Duration work, PrimitiveKind kind) {
    if (primitive_.spans == 0) {
        DrawingPort::end_primitive(std::exchange(primitive_, {}).set_up + work, kind);
        return;
    }
    primitive_.edge_work += work;
    if (tiles_) take_tiles(kind);
    switch (config_.partition) {
        case Partition::interleaved: hand_over_interleaved(kind); break;
        case Partition::primitives: hand_over_in_turn(kind); break;
        case Partition::regions: put_in_buckets(kind); break;
    }
    primitive_ = {};
}

void EnginePort::hand_to_engines(Instant time, PrimitiveKind kind) {
    std::optional<int> last_to_end;
    for (const int engine : jobs_begun_) {
        EngineJob& own = jobs_[to_size(engine)];
        if (own.empty()) continue;
        pool_.run(engine, own, time, timeline_.now);
        own.clear();
        if (!last_to_end || pool_.done_at(engine) > pool_.done_at(*last_to_end))
            last_to_end = engine;
    }
    jobs_begun_.clear();
    if (kind != PrimitiveKind::triangle) return;
    if (last_to_end) {
        pool_.count_triangle(*last_to_end);
    } else {
        ++rasterizer_.triangles;
    }
}

/// A primitive goes on whole, once each engine that has a part of it has room.
void EnginePort::hand_over_interleaved(PrimitiveKind kind) {
    Instant room;
    for (const int engine : jobs_begun_) {
        if (!jobs_[to_size(engine)].empty()) room = std::max(room, pool_.has_room_at(engine));
    }
    timeline_.work(primitive_.set_up);
    if (!config_.stages) {
        timeline_.work(primitive_.edge_work);
        wait_until(room);
        hand_to_engines(timeline_.now, kind);
        return;
    }
    wait_until(edge_queue_.has_room_at());
    const Instant start = std::max(timeline_.now, edge_free_);
    edge_queue_.note_start(start);
    edge_free_ = start == never ? never : std::max(start + primitive_.edge_work, room);
    rasterizer_.edge_work += primitive_.edge_work;
    hand_to_engines(edge_free_, kind);
}

void EnginePort::hand_over_in_turn(PrimitiveKind kind) {
    EngineJob& whole = jobs_.front();
    whole.work += primitive_.set_up + primitive_.edge_work;
    whole.drawn.triangles = kind == PrimitiveKind::triangle ? 1 : 0;
    timeline_.work(sort_price_);
    const bool for_all = kind == PrimitiveKind::clear;
    for (int i = 0; i < (for_all ? pool_.size() : 1); ++i) {
        wait_until(pool_.has_room_at(next_in_turn_));
        pool_.run(next_in_turn_, whole, timeline_.now, timeline_.now);
        whole.drawn = {};  // a clear counts once, however many engines repeat it
        next_in_turn_ = (next_in_turn_ + 1) % pool_.size();
    }
    whole.clear();
    jobs_begun_.clear();
}

void EnginePort::put_in_buckets(PrimitiveKind kind) {
    const Rect box = primitive_.box;
    const int first = region_of({box.left(), box.top()});
    const int across = region_of({box.right() - 1, box.top()}) - first + 1;
    int entries = 0;
    for (int row = first; row <= region_of({box.left(), box.bottom() - 1});
         row += regions_across_) {
        for (int region = row; region < row + across; ++region) job(region).work += bucket_price_;
        entries += across;
    }
    if (kind == PrimitiveKind::triangle) {
        EngineJob& last = job(region_of({box.right() - 1, box.bottom() - 1}));
        ++(last.empty() ? rasterizer_.triangles : last.drawn.triangles);
        ++rasterizer_.triangles_in_buckets;
        rasterizer_.bucket_entries += entries;
    }
    timeline_.work(primitive_.set_up + primitive_.edge_work + entries * sort_price_);
    if (++bucketed_ < max_bucketed_primitives &&
        banks_.rows_listed() - rows_before_buckets_ < max_bucketed_rows)
        return;
    draw_regions();
    wait_until(pool_.all_done_at());
}

void EnginePort::draw_regions() {
    timeline_.reach(timeline_.now);
    std::ranges::sort(jobs_begun_);
    for (const int region : jobs_begun_) {
        EngineJob& own = jobs_[to_size(region)];
        if (own.empty()) continue;
        const int engine = pool_.first_free();
        pool_.run(engine, own, timeline_.now, timeline_.now);
        own.clear();
        if (observer_ == nullptr) continue;
        observer_->on_region({region % regions_across_ * config_.region_width,
                              region / regions_across_ * config_.region_height,
                              config_.region_width, config_.region_height},
                             engine);
    }
    jobs_begun_.clear();
    bucketed_ = 0;
    rows_before_buckets_ = banks_.rows_listed();
}

void EnginePort::drain() {
    end_primitive({}, PrimitiveKind::other);
    if (config_.partition == Partition::regions) draw_regions();
    wait_until(std::max(edge_free_, pool_.all_done_at()));
}

/// All banks take a texture at once, when they have done all before it.
void EnginePort::move_texture_words(std::int64_t address, std::int64_t words, Direction direction) {
    drain();
    EngineJob copy;
    banks_.add_texture_words(copy, address, words, direction);
    for (int engine = 0; engine < pool_.size(); ++engine) {
        pool_.run(engine, copy, timeline_.now, timeline_.now);
        copy.drawn = {};
    }
    wait_until(pool_.all_done_at());
}

RasterizerCounters EnginePort::rasterizer_counters(Instant time) const {
    RasterizerCounters counters = rasterizer_;
    EnginePool::Times times = pool_.times_by(time);
    counters.engine_busy = std::move(times.busy);
    counters.triangles += times.drawn.triangles;
    return counters;
}

ProcessorCounters EnginePort::processor_counters(Instant time) const {
    ProcessorCounters counters = timeline_.totals_at(time);
    const DrawnCounts drawn = pool_.times_by(time).drawn;
    counters.pixels = drawn.pixels;
    counters.reads = drawn.reads;
    counters.writes = drawn.writes;
    return counters;
}

}  // namespace rasterlab
