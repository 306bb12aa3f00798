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
      rules_(system_->fetch().rules()),
      port_(system_->port()),
      scanout_(config_, system_->fetch(), memory_) {}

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
        timeline_.deadline = std::min(stop_, frame_end());
        if (firmware_ && timeline_.wake <= timeline_.deadline) firmware_->resume();
        now_ = timeline_.deadline;
        system_->advance(now_);
        scanout_.advance(now_);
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

void Machine::end_frame() {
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
    timeline_.work(work);
    port_.write_span(span);
}

void Machine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                        std::span<Pixel> pixels) {
    timeline_.work(work);
    port_.read_span(surface, start, planes, pixels);
}

void Machine::finish(Duration work) {
    timeline_.work(work);
    timeline_.settle();
    timeline_.reach(timeline_.now);
}

void Machine::write_table(Pixel index, DacCodes codes) {
    system_->advance(timeline_.now);
    scanout_.write_table(timeline_.now, index, codes);
    if (observer_ != nullptr) observer_->on_table_write(timeline_.now);
}

void Machine::scroll(Point origin) {
    system_->advance(timeline_.now);
    scanout_.set_scroll(timeline_.now, origin);
}

void Machine::idle_until(Instant time) {
    timeline_.reach(time);
    timeline_.now = time;
}

int Machine::beam_row() const {
    const Duration offset = timeline_.now - beam().frame_start(beam().frame_at(timeline_.now));
    const int scan = beam().scan_on(beam().position_at(offset).y);
    return scan < 0 ? -1 : beam().row_of(scan);
}

void Machine::wait_vblank() {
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
    Instant next = never;
    for (int field = 0; field < config_.timing.fields(); ++field) {
        const int line = beam().line_reaching(row, field);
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

void Machine::swap() {
    // Where fetch must begin before the blanking does, the buffers change over that much earlier.
    Instant change = never;
    Instant blanking = never;
    for (std::size_t i = 0; i < beam().fields().size(); ++i) {
        const Duration begins = beam().line_start(beam().fields()[i].blanking_line);
        const Duration offset = std::min(begins, rules_.windows[i].open);
        if (const Instant next = beam().next_after(timeline_.now, offset); next < change) {
            change = next;
            blanking = next + (begins - offset);
        }
    }
    idle_until(change);
    system_->advance(change);
    scanout_.advance(change);
    memory_.swap();
    if (observer_ != nullptr) observer_->on_swap(change);
    idle_until(blanking);
}

}  // namespace rasterlab
