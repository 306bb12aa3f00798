#include "machine/machine.hpp"

#include "controller/run_size.hpp"

namespace rasterlab {
namespace {

MachineConfig of_runnable_size(MachineConfig config) {
    check_run_size(config);
    return config;
}

}  // namespace

Machine::Machine(MachineConfig config)
    : config_(of_runnable_size(std::move(config))),
      memory_(config_),
      system_(MemorySystem::of(config_, memory_, timeline_)),
      rules_(system_->sources().picture().rules()),
      port_(system_->port()),
      scanout_(config_, system_->sources(), memory_) {}

void Machine::boot(std::function<void()> firmware) {
    timeline_.suspend = [fiber = &firmware_.emplace(std::move(firmware))] { fiber->suspend(); };
}

void Machine::set_observer(Observer* observer) {
    observer_ = observer;
    system_->set_observer(observer);
}

void Machine::run_until(Instant time) {
    stop_ = std::max(time, now_);
    do {
        timeline_.deadline = std::min({stop_, frame_end(), flip_is_due_ ? flip_time_ : never});
        if (firmware_ && timeline_.wake <= timeline_.deadline) firmware_->resume();
        now_ = timeline_.deadline;
        system_->advance(now_);
        scanout_.advance(now_);
        if (flip_is_due_ && now_ == flip_time_) flip();
        if (now_ == frame_end()) end_frame();
    } while (now_ < stop_);
}

void Machine::stop_at(Instant time) {
    stop_ = std::clamp(time, now_, stop_);
    timeline_.deadline = std::min(timeline_.deadline, stop_);
}

void Machine::pause() {
    stop_at(timeline_.now);
    timeline_.wake = timeline_.now;
    timeline_.suspend();
}

void Machine::let_frame_end() {
    if (timeline_.now == frame_end()) timeline_.reach(timeline_.now + Duration{1});
}

void Machine::end_frame() {
    if (frame_hook_) frame_hook_();
    scanout_.end_frame();
    ++frames_.frames;
    system_->count(frames_, now_);
    frames_.underflow_pixels = scanout_.underflow_pixels();
    frames_.torn_frames = scanout_.torn_frames();
}

void Machine::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                           const Paint& paint) {
    port_.write_pixels(work, pixels, work_between, paint);
}

void Machine::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    port_.write_spans(spans, paint);
}

void Machine::write_span(Duration work, const SpanWrite& span) {
    port_.work_before(work, span.start.y);
    port_.write_span(span);
}

void Machine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                        std::span<Pixel> pixels) {
    port_.work_before(work, start.y);
    port_.read_span(surface, start, planes, pixels);
}

void Machine::write_fragments(Duration work, const FragmentSpan& fragments) {
    port_.work_before(work, fragments.start.y);
    port_.write_fragments(fragments);
}

void Machine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    timeline_.work(work);
    port_.move_texture_words(address, words, Direction::write);
}

void Machine::write_pattern(Duration work, PatternKind kind, int number) {
    timeline_.work(work);
    port_.write_pattern(kind, number);
}

void Machine::finish(Duration work) {
    timeline_.work(work);
    timeline_.settle();
    timeline_.reach(timeline_.now);
}

void Machine::idle_until(Instant time) {
    timeline_.reach(time);
    timeline_.now = time;
}

int Machine::beam_row() const {
    const Duration offset = timeline_.now - beam().frame_start(beam().frame_at(timeline_.now));
    const int scan = beam().scan_on(beam().position_at(offset).y);
    return scan < 0 ? -1 : beam().row_of(scan) / config_.video.scale_y;
}

void Machine::wait_vblank() {
    drain();
    const Instant next = beam().next_blanking(timeline_.now);
    // The field without the last row passes it as its blanking begins. A program that waited for
    // that row has not missed this blanking.
    const Instant awaited = std::exchange(last_awaited_line_, never);
    if (awaited != never && beam_row() < 0 && beam().next_blanking(awaited) == next &&
        beam().next_blanking(awaited - Duration{1}) == awaited)
        return;
    idle_until(next);
}

void Machine::wait_line(int row) {
    drain();
    Instant next = never;
    for (int field = 0; field < config_.timing.fields(); ++field) {
        const int line = beam().line_reaching(row * config_.video.scale_y, field);
        // Two rows share each line of an interlaced field. Stepping from one to the other must
        // not miss that line and wait a whole field.
        const Duration start = beam().line_start(line);
        const Instant latest = beam().next_after(timeline_.now, start) - beam().frame_period();
        if (row == last_awaited_row_ + 1 && latest == last_awaited_line_) {
            last_awaited_row_ = row;
            return;
        }
        next = std::min(next, latest + beam().frame_period());
    }
    last_awaited_row_ = row;
    last_awaited_line_ = next;
    idle_until(next);
}

}  // namespace rasterlab
