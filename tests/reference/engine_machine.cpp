#include "reference/engine_machine.hpp"

#include <algorithm>
#include <utility>

namespace rasterlab::reference {

EngineMachine::EngineMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      keys_(config.rasterizer),
      controller_(config, raster_),
      display_(raster_, controller_, scene_, screen_),
      engines_(to_size(keys_.is_one_array() ? 1 : keys_.engines()),
               Engine{Port(config, controller_, raster_.period)}) {
    for (const Controller::Stretch& window : controller_.windows)
        scene_.fetch_starts.push_back(window.start);
}

FrameCounters EngineMachine::finish_frames(std::int64_t frames) {
    const Instant end = raster_.start_of(frames);
    display_.run_to(end);
    Duration drawing{};
    for (const Engine& engine : engines_) {
        drawing += engine.port.usage(end).drawing;
        rasterizer_.engine_busy.push_back(engine.busy);
    }
    BusTime bus = engines_.front().port.usage(end);
    bus.idle += bus.drawing;
    bus.drawing = drawing / std::ssize(engines_);
    bus.idle -= bus.drawing;
    return {frames, bus, screen_.underflow_pixels(), std::ssize(display_.torn_frames)};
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
    Pass pass{bank_of(span.surface), span.paint,
              span.values == nullptr && span.coverage == nullptr};
    for (int x = span.start.x; x < span.start.x + span.width; ++x) {
        if (covers(span, x)) pass.xs.push_back(x);
    }
    open_.strokes.back().passes[kind] = pass;
}

void EngineMachine::write_words(const SpanWrite& span, int stream) {
    if (stream != 0) return;
    note_pass(span, true);
    display_.run_to(now_);
    WordMemory& bank = scene_.banks[bank_of(span.surface)];
    for (int x = span.start.x; x < span.start.x + span.width; ++x) {
        if (covers(span, x) && (span.paint.planes & low_bits(bank.wiring().planes)) != 0)
            note_landing(span);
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
    drain();
}

void EngineMachine::write_fragments(Duration work, const FragmentSpan& fragments) {
    begin_stroke(work, fragments.start, fragments.width);
    open_.strokes.back().shading = fragments.shading;
    access_fragments(fragments);
}

void EngineMachine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    finish(work);
    drain();
    Job job = new_job(1);
    job.add_texture_writes(address, words);
    for (Engine& engine : engines_) engine.take(job, now_);
    drain();
}

void EngineMachine::wait_until(Instant time) {
    totals_.memory += std::max(Duration{}, time - now_);
    now_ = std::max(now_, time);
}

void EngineMachine::wait_for_room(Instant time) {
    has_backed_up_ = has_backed_up_ || time > now_;
    wait_until(time);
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
    for (const Stroke& stroke : primitive.strokes)
        rasterizer_.pixels_covered += std::ssize(stroke.xs);
    rasterizer_.pixels_visited += TileVisits(primitive.strokes, tile).tiles * tile.x * tile.y;
}

std::map<std::size_t, Job> EngineMachine::interleaved_jobs(const Primitive& primitive) {
    const Point pitch{keys_.engines_x, keys_.engines_y};
    const Job empty = new_job(pitch.x);
    std::map<std::size_t, Job> jobs;
    if (keys_.lock_step) {
        jobs.try_emplace(0, empty).first->second.add(TileVisits(primitive.strokes, pitch));
        return jobs;
    }
    for (int engine = 0; engine < keys_.engines(); ++engine) {
        const Rect area{engine % pitch.x, engine / pitch.x, config_.buffer_width(),
                        config_.buffer_rows()};
        for (const Stroke& part : part_of(primitive.strokes, area, pitch))
            jobs.try_emplace(to_size(engine), empty).first->second.add(part);
    }
    return jobs;
}

void EngineMachine::interleave(const Primitive& primitive, Duration tail) {
    std::map<std::size_t, Job> jobs = interleaved_jobs(primitive);
    std::erase_if(jobs, [](const auto& entry) { return entry.second.is_empty(); });
    Instant goes_on{};
    for (const auto& [engine, job] : jobs)
        goes_on = std::max(goes_on, engines_[engine].queue.has_room_from(keys_.fifo));
    const Duration edge_work = primitive.edge_work() + tail;
    spend(primitive.set_up);
    if (keys_.stages) {
        wait_for_room(edge_queue_.has_room_from(keys_.fifo));
        const Instant taken = std::max(now_, edges_free_from_);
        edge_queue_.leave_at(taken);
        rasterizer_.edge_work += edge_work;
        goes_on = edges_free_from_ = std::max(goes_on, taken + edge_work);
    } else {
        spend(edge_work);
        wait_for_room(goes_on);
        goes_on = now_;
    }
    for (const auto& [engine, job] : jobs) engines_[engine].take(job, goes_on);
}

void EngineMachine::deal(const Primitive& primitive, Duration tail, PrimitiveKind kind) {
    Job job = new_job(1);
    for (const Stroke& stroke : primitive.strokes) job.add(stroke);
    job.steps += primitive.set_up + primitive.edge_work() + tail;
    spend(config_.processor.time_for(Step::sort_step));
    for (std::size_t left = kind == PrimitiveKind::clear ? engines_.size() : 1; left > 0; --left) {
        Engine& engine = engines_[next_renderer_++ % engines_.size()];
        wait_for_room(engine.queue.has_room_from(keys_.fifo));
        engine.take(job, now_);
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
            const int pitch = keys_.lock_step ? config_.buffer_width() : 1;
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
        if (!job.is_empty())
            std::ranges::min_element(engines_, {}, &Engine::free_from)->take(job, now_);
    }
    wait_until(edges_free_from_);
    for (const Engine& engine : engines_) wait_until(engine.free_from);
}

}  // namespace rasterlab::reference
