#include "reference/plan_machine.hpp"

#include <algorithm>
#include <utility>

namespace rasterlab::reference {

PlanMachine::PlanMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      controller_(config, raster_),
      port_(config, controller_, raster_.period),
      display_(raster_, controller_, scene_, screen_) {
    for (const Controller::Stretch& window : controller_.windows)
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

void PlanMachine::cycle(const SpanWrite& span, int stream, int word) {
    const Port::Row row{static_cast<int>(bank_of(span.surface)), stream, span.start.y,
                        word / config_.memory.row_words};
    const std::optional<Port::Cycle> next = port_.access(std::max(now_, in_flight_.end), row);
    if (!next) throw Starved{};
    in_flight_ = {next->start, next->end, in_flight_.waited_for_display + next->waited_for_display,
                  in_flight_.waited_for_refresh + next->waited_for_refresh};
    if (!config_.framebuffer.split_banks && config_.memory.arbitration == Arbitration::processor)
        display_.spoil(next->start, next->end);
}

bool PlanMachine::starts_block(const SpanWrite& span, int stream, int word) const {
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
    const int length = config_.memory.block_write;
    const int in_row = word % config_.memory.row_words;
    if (span.values != nullptr || span.coverage != nullptr || wiring.words_in_pixel() > 1)
        return false;
    if (in_row % length != 0 || in_row + length > config_.memory.row_words ||
        word + length > wiring.words)
        return false;
    return reach_of(span, stream, word).whole && reach_of(span, stream, word + length - 1).whole;
}

void PlanMachine::write_words(const SpanWrite& span, int stream) {
    const std::size_t bank = bank_of(span.surface);
    const Wiring& wiring = scene_.banks[bank].wiring();
    const int last_word = wiring.locate(span.start.x + span.width - 1, wiring.planes - 1).word;
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
        const Reach reach = reach_of(span, stream, word);
        if (!reach.touched) {
            ++word;
            continue;
        }
        const bool is_block = !reach.needs_read && starts_block(span, stream, word);
        stall();
        if (reach.needs_read) cycle(span, stream, word);
        cycle(span, stream, word);
        totals_.reads += reach.needs_read ? 1 : 0;
        ++totals_.writes;
        display_.run_to(in_flight_.end);
        note_landing(span);
        for (const int end = word + (is_block ? config_.memory.block_write : 1); word < end; ++word)
            change_word(span, stream, word);
    }
}

void PlanMachine::read_words(const SpanWrite& span, int stream) {
    for (int word = 0; word < scene_.banks[bank_of(span.surface)].wiring().words; ++word) {
        if (!reach_of(span, stream, word).touched) continue;
        stall();
        cycle(span, stream, word);
        ++totals_.reads;
        stall();
    }
}

}  // namespace rasterlab::reference
