#include "controller/run_size.hpp"
#include "engines/engine_port.hpp"

namespace rasterlab {

void EnginePort::advance(Instant time) {
    while (pool_.advance_to_next_end(time)) edges_.catch_up(std::min(timeline_.now, time));
}

/// Until then it can only come nearer, as the ends of jobs become known.
template <typename Time>
Instant EnginePort::find_out(const Time& time) {
    timeline_.reach(timeline_.now);
    for (;;) {
        const Instant latest = time();
        if (pool_.advance_to_next_end(std::min(latest, timeline_.deadline))) {
            edges_.catch_up(timeline_.now);
        } else if (latest <= timeline_.deadline || pool_.knows_all_ends()) {
            return latest;
        } else {
            timeline_.port_free = never;
            timeline_.reach(timeline_.deadline + Duration{1});
        }
    }
}

template <typename Time>
void EnginePort::wait_until(const Time& time) {
    const Instant end = find_out(time);
    if (end <= timeline_.now) return;
    timeline_.port_free = end;
    timeline_.reach(end);
    timeline_.settle();
}

/// An array on a region has one word for it in each of its pixels' memories.
void EnginePort::take_tiles(PrimitiveKind kind) {
    if (has_cache_) job(0).work += tiles_->take_cache_time(shortest_access(config_.memory));
    const std::int64_t visited = tiles_->take_all([&](SpanWrite span, Direction direction) {
        if (keys_.partition != Partition::regions) {
            add_to(job(0), span, direction);
            return;
        }
        const int first = span.start.y * regions_across_ + span.start.x;
        for (int region = first; region < first + span.width; ++region)
            add_to(job(region), {span.surface, {}, 1, span.paint}, direction);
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
    switch (keys_.partition) {
        case Partition::interleaved: hand_over_interleaved(kind); break;
        case Partition::primitives: hand_over_in_turn(kind); break;
        case Partition::regions: put_in_buckets(kind); break;
    }
    primitive_ = {};
}

void EnginePort::hand_over_interleaved(PrimitiveKind kind) {
    dealt_.is_triangle = kind == PrimitiveKind::triangle;
    timeline_.work(primitive_.set_up);
    if (keys_.stages) {
        wait_until([&] { return edges_.has_room_at(); });
        rasterizer_.edge_work += primitive_.edge_work;
        edges_.take(dealt_, primitive_.edge_work, timeline_.now);
    } else {
        timeline_.work(primitive_.edge_work);
        wait_until([&] { return dealt_.room_at(pool_); });
        dealt_.hand_to(pool_, timeline_.now, timeline_.now);
    }
}

void EnginePort::hand_over_in_turn(PrimitiveKind kind) {
    EngineJob& whole = dealt_.jobs.front();
    whole.work += primitive_.set_up + primitive_.edge_work;
    whole.drawn.triangles = kind == PrimitiveKind::triangle ? 1 : 0;
    timeline_.work(sort_price_);
    const bool for_all = kind == PrimitiveKind::clear;
    for (int i = 0; i < (for_all ? pool_.size() : 1); ++i) {
        wait_until([&] { return pool_.has_room_at(next_in_turn_); });
        pool_.give(next_in_turn_, whole, timeline_.now, timeline_.now);
        whole.drawn = {};  // a clear counts once, however many engines repeat it
        next_in_turn_ = (next_in_turn_ + 1) % pool_.size();
    }
    whole.clear();
    dealt_.begun.clear();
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
        writer_.accesses_listed() - accesses_before_buckets_ < max_bucketed_rows)
        return;
    draw_regions();
    wait_until([&] { return pool_.all_done_at(); });
}

void EnginePort::draw_regions() {
    timeline_.reach(timeline_.now);
    std::ranges::sort(dealt_.begun);
    for (const int region : dealt_.begun) {
        EngineJob& own = dealt_.jobs[to_size(region)];
        own.is_begun = false;
        if (own.empty()) continue;
        if (!pool_.knows_all_ends()) find_out([&] { return pool_.free_at(pool_.first_free()); });
        const int engine = pool_.first_free();
        pool_.give(engine, own, timeline_.now, timeline_.now);
        own.clear();
        if (observer_ == nullptr) continue;
        observer_->on_region({region % regions_across_ * keys_.region_width,
                              region / regions_across_ * keys_.region_height, keys_.region_width,
                              keys_.region_height},
                             engine);
    }
    dealt_.begun.clear();
    bucketed_ = 0;
    accesses_before_buckets_ = writer_.accesses_listed();
}

void EnginePort::drain() {
    end_primitive({}, PrimitiveKind::other);
    if (keys_.partition == Partition::regions) draw_regions();
    wait_until([&] { return std::max(edges_.done_at(), pool_.all_done_at()); });
}

void EnginePort::move_texture_words(std::int64_t address, std::int64_t words,
                                    Direction /*direction*/) {
    store_words(map_.first_texture_word() + address, static_cast<int>(words));
}

/// All banks take a texture or a pattern at once, when they have done all before it.
void EnginePort::store_words(std::int64_t address, int words) {
    drain();
    EngineJob copy;
    writer_.add_words(copy, address, words, Direction::write);
    for (int engine = 0; engine < pool_.size(); ++engine) {
        pool_.give(engine, copy, timeline_.now, timeline_.now);
        copy.drawn = {};
    }
    wait_until([&] { return pool_.all_done_at(); });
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
