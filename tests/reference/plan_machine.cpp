#include "reference/plan_machine.hpp"

#include <algorithm>
#include <utility>

namespace rasterlab::reference {

PlanMachine::PlanMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      controller_(config, raster_),
      port_(config, controller_, raster_.period),
      display_(raster_, controller_, scene_, screen_) {
    for (const Controller::Period& window : controller_.windows)
        scene_.fetch_starts.push_back(window.start);
}

FrameCounters PlanMachine::finish_frames(std::int64_t frames) {
    const Instant end = raster_.start_of(frames);
    display_.run_to(end);
    return {frames, port_.usage(end), screen_.underflow_pixels(), std::ssize(display_.torn_frames)};
}

void PlanMachine::stall() {
    Duration left = std::max(Duration{}, in_flight_.end - now_);
    now_ += left;
    const auto blame = [&](Duration& counter, Duration most) {
        counter += std::min(left, most);
        left -= std::min(left, most);
    };
    blame(totals_.wait_scanout, std::exchange(in_flight_.waited_for_display, {}));
    blame(totals_.wait_refresh, std::exchange(in_flight_.waited_for_refresh, {}));
    totals_.memory += left;
}

Port::Row PlanMachine::row_of(const SpanWrite& span, int stream, int word) const {
    return {static_cast<int>(bank_of(span.surface)), stream, span.start.y,
            word / config_.memory.row_words};
}

void PlanMachine::cycle(const Port::Row& row) {
    const std::optional<Port::Cycle> next = port_.access(std::max(now_, in_flight_.end), row);
    if (!next) throw Starved{};
    in_flight_ = {next->start, next->end, in_flight_.waited_for_display + next->waited_for_display,
                  in_flight_.waited_for_refresh + next->waited_for_refresh};
    if (!config_.framebuffer.split_banks && config_.memory.arbitration == Arbitration::processor)
        display_.spoil(next->start, next->end);
}

void PlanMachine::read(const Port::Row& row) {
    stall();
    cycle(row);
    ++totals_.reads;
    stall();
}

void PlanMachine::write_words(const SpanWrite& span, int stream) {
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
    for (const WordAccess& access : writes_of(config_.memory, wiring, span, stream)) {
        stall();
        if (access.needs_read) cycle(row_of(span, stream, access.word));
        cycle(row_of(span, stream, access.word));
        totals_.reads += access.needs_read ? 1 : 0;
        ++totals_.writes;
        display_.run_to(in_flight_.end);
        note_landing(span);
        for (int i = 0; i < access.words; ++i) change_word(span, stream, access.word + i);
    }
}

void PlanMachine::read_words(const SpanWrite& span, int stream) {
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
    for (const int word : reads_of(config_.memory, wiring, span, stream))
        read(row_of(span, stream, word));
}

void PlanMachine::read_texels(const FragmentSpan& fragments) {
    for (const TexelRead& texel : fragments.texels) {
        for (int word = 0; word < fragments.texel_words; ++word)
            read(Port::texture_row(config_.memory, texel.address + word));
    }
}

void PlanMachine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    finish(work);
    for (std::int64_t word = 0; word < words; ++word) {
        cycle(Port::texture_row(config_.memory, address + word));
        ++totals_.writes;
        stall();
    }
}

}  // namespace rasterlab::reference
