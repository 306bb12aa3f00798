#include "reference/engine_machine.hpp"
#include "controller/run_size.hpp"
#include "reference/port.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace rasterlab::reference {

namespace {

std::vector<Client*> clients_of(std::deque<Engine>& engines) {
    std::vector<Client*> clients;
    clients.reserve(engines.size());
    for (Engine& engine : engines) clients.push_back(&engine);
    return clients;
}

}  // namespace

EngineMachine::EngineMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      keys_(config.rasterizer),
      engines_(to_size(keys_.is_one_array() ? 1 : keys_.engines())),
      bus_(config, raster_, scene_, screen_, clients_of(engines_)) {}

FrameCounters EngineMachine::finish_frames(std::int64_t frames) {
    for (const Engine& engine : engines_) rasterizer_.engine_busy.push_back(engine.busy);
    return bus_.finish_frames(frames);
}

void EngineMachine::run_display_to(Instant time) {
    while (bus_.sequencer.step(time)) pass_edge_work_on();
    bus_.run_to(time);
}

void EngineMachine::select_layer(int layer) {
    end_primitive({}, PrimitiveKind::other);
    ReferenceMachine::select_layer(layer);
}

void EngineMachine::begin_stroke(Duration work, Point start, int width) {
    if (open_.strokes.empty()) open_.set_up = std::exchange(work, {});
    Stroke& stroke = open_.strokes.emplace_back(Stroke{work, start.y});
    for (int i = 0; i < width; ++i) stroke.xs.push_back(start.x + i);
}

void EngineMachine::note_pass(const SpanWrite& span, bool writes) {
    Stroke::Kind kind = writes ? Stroke::color_write : Stroke::color_read;
    if (span.surface == Surface::depth) kind = writes ? Stroke::depth_write : Stroke::depth_read;
    if (span.surface == Surface::scratch)
        kind = writes ? Stroke::scratch_write : Stroke::scratch_read;
    if (span.surface == Surface::windows) kind = Stroke::window_read;
    Pass pass{bank_of(span.surface), span.paint,
              span.values == nullptr && span.coverage == nullptr};
    for (int x = span.start.x; x < span.start.x + span.width; ++x) {
        if (covers(span, x)) pass.xs.push_back(x);
    }
    open_.strokes.back().passes[kind] = pass;
}

void EngineMachine::write_words(const SpanWrite& span, int stream) {
    if (stream != 0) return;
    WordMemory& bank = scene_.banks[bank_of(span.surface)];
    // A write that the plane mask keeps from all planes is no access.
    const bool has_planes = (span.paint.planes & low_bits(bank.wiring().planes)) != 0;
    if (has_planes) note_pass(span, true);
    run_display_to(now_);
    for (int x = span.start.x; x < span.start.x + span.width; ++x) {
        if (has_planes && covers(span, x)) note_landing(span);
        bank.paint_pixel(span, x, span.start.y);
    }
}

void EngineMachine::read_words(const SpanWrite& span, int /*stream*/) {
    note_pass(span, false);
}

void EngineMachine::read_texels(const FragmentSpan& fragments) {
    open_.strokes.back().texels.assign(fragments.texels.begin(), fragments.texels.end());
    open_.strokes.back().texel_words = fragments.texel_words;
}

void EngineMachine::write_span(Duration work, const SpanWrite& span) {
    begin_stroke(work, span.start, span.width);
    write_streams(span);
}

void EngineMachine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                              std::span<Pixel> pixels) {
    begin_stroke(work, start, int_size(pixels));
    ReferenceMachine::read_span({}, surface, start, planes, pixels);
    if (surface != Surface::windows) drain();
}

void EngineMachine::write_fragments(Duration work, const FragmentSpan& fragments) {
    begin_stroke(work, fragments.start, fragments.width);
    open_.strokes.back().shading = fragments.shading;
    access_fragments(fragments);
}

void EngineMachine::store_in_all_banks(Duration work, Burst first, int words) {
    finish(work);
    drain();
    Job job = new_job(1);
    first.writes = true;
    job.add_words(first, words);
    for (Engine& engine : engines_) engine.give(job, now_);
    drain();
}

void EngineMachine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    store_in_all_banks(work, bus_.addresses.texture_word(address), static_cast<int>(words));
}

void EngineMachine::write_pattern(Duration work, PatternKind kind, int number) {
    spend(work);
    if (kind == PatternKind::tile && config_.framebuffer.tile_memory == TileMemory::own) return;
    const Addresses::Patterns& patterns = bus_.addresses.patterns(kind);
    store_in_all_banks({}, bus_.addresses.pattern_row(kind, number, 0),
                       patterns.rows * patterns.row_words);
}

/// Throws `Starved` if an engine waits for four frames.
Instant EngineMachine::find_out(const std::function<Instant()>& time) {
    while (bus_.sequencer.step(time())) {
        pass_edge_work_on();
        for (const Engine& engine : engines_) {
            if (engine.asks_at() < bus_.sequencer.now() - 4 * raster_.period) throw Starved{};
        }
    }
    return time();
}

void EngineMachine::wait_until(const std::function<Instant()>& time) {
    const Instant end = std::max(now_, find_out(time));
    totals_.memory += end - now_;
    now_ = end;
}

void EngineMachine::wait_for_room(const std::function<Instant()>& time) {
    const Instant before = now_;
    wait_until(time);
    has_backed_up_ = has_backed_up_ || now_ > before;
}

Instant EngineMachine::room_for(const std::map<std::size_t, Job>& jobs) const {
    Instant room;
    for (const auto& [engine, job] : jobs)
        room = std::max(room, engines_[engine].queue.has_room_from(keys_.fifo));
    return room;
}

void EngineMachine::pass_edge_work_on() {
    for (; !in_edge_stage_.empty(); in_edge_stage_.pop_front()) {
        InEdgeStage& next = in_edge_stage_.front();
        if (!std::exchange(next.is_begun, true)) {
            edge_queue_.leave_at(std::max(next.given, edges_free_from_));
            edges_free_from_ = std::max(next.given, edges_free_from_) + next.work;
        }
        if (room_for(next.jobs) == never) return;
        edges_free_from_ = std::max(edges_free_from_, room_for(next.jobs));
        for (const auto& [engine, job] : next.jobs) engines_[engine].give(job, edges_free_from_);
    }
}

void EngineMachine::end_primitive(Duration work, PrimitiveKind kind) {
    Primitive primitive = std::exchange(open_, {});
    if (keys_.lock_step && keys_.partition != Partition::primitives) primitive.make_passes_alike();
    const bool is_triangle = kind == PrimitiveKind::triangle;
    rasterizer_.triangles += is_triangle ? 1 : 0;
    if (primitive.strokes.empty()) {
        spend(work);
    } else if (keys_.partition == Partition::primitives) {
        deal(primitive, work, kind);
    } else if (keys_.partition == Partition::regions) {
        sort_into_regions(primitive, work, kind);
        if (is_triangle && keys_.lock_step)
            count_visits(primitive, {keys_.region_width, keys_.region_height});
    } else {
        interleave(primitive, work);
        if (is_triangle && keys_.lock_step)
            count_visits(primitive, {keys_.engines_x, keys_.engines_y});
    }
}

void EngineMachine::count_visits(const Primitive& primitive, Point tile) {
    std::set<std::pair<int, int>> visited;
    for (const Stroke& stroke : primitive.strokes) {
        // Reading the window IDs is a visit, but covers no pixel.
        if (stroke.shading) rasterizer_.pixels_covered += std::ssize(stroke.xs);
        for (const int x : stroke.xs) visited.emplace(x / tile.x, stroke.y / tile.y);
    }
    rasterizer_.pixels_visited += std::ssize(visited) * tile.x * tile.y;
}

std::map<std::size_t, Job> EngineMachine::interleaved_jobs(const Primitive& primitive) {
    const Point pitch{keys_.engines_x, keys_.engines_y};
    const Job empty = new_job(pitch.x);
    std::map<std::size_t, Job> jobs;
    if (keys_.lock_step) {
        TileVisits visits(primitive.strokes, pitch);
        if (config_.has_pixel_cache())
            visits.take_pixels_in_turn(primitive.strokes, pitch, shortest_access(config_.memory));
        jobs.try_emplace(0, empty).first->second.add(visits);
        return jobs;
    }
    for (int engine = 0; engine < keys_.engines(); ++engine) {
        const Rect area{engine % pitch.x, engine / pitch.x, largest_layer().x, largest_layer().y};
        for (const Stroke& part : part_of(primitive.strokes, area, pitch))
            jobs.try_emplace(to_size(engine), empty).first->second.add(part);
    }
    return jobs;
}

void EngineMachine::interleave(const Primitive& primitive, Duration tail) {
    std::map<std::size_t, Job> jobs = interleaved_jobs(primitive);
    std::erase_if(jobs, [](const auto& entry) { return entry.second.is_empty(); });
    const Duration edge_work = primitive.edge_work() + tail;
    spend(primitive.set_up);
    if (keys_.stages) {
        wait_for_room([&] { return edge_queue_.has_room_from(keys_.fifo); });
        edge_queue_.enter();
        rasterizer_.edge_work += edge_work;
        in_edge_stage_.push_back({std::move(jobs), edge_work, now_});
        pass_edge_work_on();
        return;
    }
    spend(edge_work);
    wait_for_room([&] { return room_for(jobs); });
    for (const auto& [engine, job] : jobs) engines_[engine].give(job, now_);
}

void EngineMachine::deal(const Primitive& primitive, Duration tail, PrimitiveKind kind) {
    Job job = new_job(1);
    for (const Stroke& stroke : primitive.strokes) job.add(stroke);
    job.steps += primitive.set_up + primitive.edge_work() + tail;
    spend(config_.processor.time_for(Step::sort_step));
    for (std::size_t left = kind == PrimitiveKind::clear ? engines_.size() : 1; left > 0; --left) {
        Engine& engine = engines_[next_renderer_++ % engines_.size()];
        wait_for_room([&] { return engine.queue.has_room_from(keys_.fifo); });
        engine.give(job, now_);
    }
}

void EngineMachine::sort_into_regions(const Primitive& primitive, Duration tail,
                                      PrimitiveKind kind) {
    const Point size{keys_.region_width, keys_.region_height};
    const Rect box = primitive.box();
    const int counted = kind == PrimitiveKind::triangle ? 1 : 0;
    spend(primitive.set_up + tail);
    rasterizer_.triangles_in_buckets += counted;
    for (int row = box.top() / size.y; row * size.y < box.bottom(); ++row) {
        for (int column = box.left() / size.x; column * size.x < box.right(); ++column) {
            spend(config_.processor.time_for(Step::sort_step));
            rasterizer_.bucket_entries += counted;
            const int pitch = keys_.lock_step ? largest_layer().x : 1;
            Job& job = regions_.try_emplace({row, column}, new_job(pitch)).first->second;
            job.steps += config_.processor.time_for(Step::bucket_entry);
            const std::vector<Stroke> parts =
                part_of(primitive.strokes, {column * size.x, row * size.y, size.x, size.y}, {1, 1});
            if (keys_.lock_step) {
                TileVisits visits(parts, size);
                visits.move_to_origin();
                job.add(visits);
            }
            for (const Stroke& part : parts) {
                job.steps += part.edge_work;
                if (!keys_.lock_step) job.add(part);
            }
        }
    }
    if (++bucketed_ == max_bucketed_primitives) drain();
}

void EngineMachine::drain() {
    end_primitive({}, PrimitiveKind::other);
    bucketed_ = 0;
    for (const auto& [place, job] : std::exchange(regions_, {})) {
        if (job.is_empty()) continue;
        const auto first_free = [&] {
            return std::ranges::min_element(engines_, {}, &Engine::free_from);
        };
        find_out([&] { return first_free()->free_from(); });
        first_free()->give(job, now_);
    }
    wait_until([&] {
        const Instant engines =
            std::ranges::max_element(engines_, {}, &Engine::free_from)->free_from();
        return in_edge_stage_.empty() ? std::max(edges_free_from_, engines) : never;
    });
}

}  // namespace rasterlab::reference
