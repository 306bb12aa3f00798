#include "reference/burst_machine.hpp"

#include <algorithm>

namespace rasterlab::reference {

BurstMachine::BurstMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      addresses_(config, banks_),
      timetable_(config, raster_, banks_[0].wiring()),
      stream_(config, raster_, timetable_, {banks_, addresses_, registers_, screen_}),
      host_(config, addresses_.first_free_row()),
      sequencer_(config, raster_, timetable_, stream_, host_, request_) {}

void BurstMachine::run_display_to(Instant time) {
    while (sequencer_.step(time)) continue;
    while (screen_.next_pixel_due() < time) screen_.put_out_pixel();
}

FrameCounters BurstMachine::finish_frames(std::int64_t frames) {
    run_display_to(raster_.start_of(frames));
    return {frames,
            sequencer_.usage(raster_.start_of(frames)),
            screen_.underflow_pixels,
            std::ranges::count_if(stream_.torn_frames(),
                                  [&](std::int64_t frame) { return frame < frames; }),
            sequencer_.ledger().bursts(),
            host_.counters()};
}

void BurstMachine::stall() {
    if (request_.last.end <= now_) return;
    BusTime others = sequencer_.ledger().between(request_.asked, request_.last.start);
    const Arbitration arbitration = config_.memory.arbitration;
    if (arbitration == Arbitration::steal || arbitration == Arbitration::slots)
        others.scanout += sequencer_.ledger()
                              .between(sequencer_.edge_from(request_.asked), request_.last.start)
                              .idle;
    Duration left = request_.last.end - now_;
    now_ += left;
    const auto blame = [&](Duration& counter, Duration most) {
        counter += std::min(left, most);
        left -= std::min(left, most);
    };
    blame(totals_.wait_scanout, others.scanout);
    blame(totals_.wait_refresh, others.refresh);
    totals_.memory += left;
    blame(totals_.wait_host, others.host);
}

void BurstMachine::hand_over(Step step, const Burst& burst,
                             const std::function<void(int)>& granted) {
    const ProcessorConfig& processor = config_.processor;
    spend(burst.words * processor.cycles_for(step) *
          Frequency::from_mhz(processor.clock_mhz).edge(1));
    request_.rest = burst;
    for (int word = 0; word < burst.words;) {
        stall();
        request_.asked = now_;
        request_.waits = true;
        const std::int64_t frames = now_.time_since_epoch() / raster_.period + 4;
        while (request_.waits) {
            if (!sequencer_.step(raster_.start_of(frames))) throw Overdue{frames};
        }
        for (; word < burst.words - request_.rest.words; ++word) granted(word);
    }
    if (!burst.writes || config_.memory.arbitration == Arbitration::slots) stall();
}

void BurstMachine::read(Step step, Burst burst) {
    burst.writes = false;
    hand_over(step, burst, [&](int /*word*/) { ++totals_.reads; });
}

ReferenceMachine::Reach BurstMachine::wide_reach_of(const SpanWrite& span, int stream,
                                                    int word) const {
    const int words = banks_[bank_of(span.surface)].wiring().words_in_pixel();
    Reach all;
    for (int i = 0; i < words; ++i) {
        const Reach reach = reach_of(span, stream, word / words * words + i);
        all.touched = all.touched || reach.touched;
        all.needs_read = all.needs_read || (reach.touched && reach.needs_read);
    }
    all.needs_read = all.needs_read || (in_line_ && config_.processor.read_pixels_first);
    return all;
}

Burst BurstMachine::burst_from(const SpanWrite& span, int stream, int word, bool writes) const {
    const MemoryConfig& memory = config_.memory;
    int longest = memory.arbitration == Arbitration::slots ? 1 : longest_burst_of(memory);
    if (const int bytes = config_.processor.burst_bytes; bytes != 0)
        longest = std::clamp(bytes * 8 / memory.bus_bits, 1, longest);
    const std::size_t bank = bank_of(span.surface);
    Burst burst = addresses_.at(bank, stream, span.start.y, word);
    burst.writes = writes;
    const int most =
        std::min(addresses_.words_to_cut(burst, longest), banks_[bank].wiring().words - word);
    const bool needs_read = wide_reach_of(span, stream, word).needs_read;
    for (; burst.words < most; ++burst.words) {
        const Reach next = wide_reach_of(span, stream, word + burst.words);
        if (!next.touched || (writes && next.needs_read != needs_read)) break;
    }
    return burst;
}

void BurstMachine::write_words(const SpanWrite& span, int stream) {
    const std::size_t bank = bank_of(span.surface);
    const Wiring& wiring = banks_[bank].wiring();
    const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
        const Reach reach = wide_reach_of(span, stream, word);
        if (!reach.touched) {
            ++word;
            continue;
        }
        const Burst burst = burst_from(span, stream, word, true);
        if (reach.needs_read) read(Step::modify_word, burst);
        const bool fills = !reach.needs_read && span.values == nullptr;
        hand_over(fills ? Step::fill_word : Step::store_word, burst, [&](int i) {
            ++totals_.writes;
            if ((word + i + 1) % wiring.words_in_pixel() != 0) return;
            stream_.note_write(bank, span.start.y);
            for (int back = 0; back < wiring.words_in_pixel(); ++back)
                change_word(span, stream, word + i - back);
        });
        word += burst.words;
    }
}

void BurstMachine::read_words(const SpanWrite& span, int stream) {
    const Wiring& wiring = banks_[bank_of(span.surface)].wiring();
    const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
        if (!wide_reach_of(span, stream, word).touched) {
            ++word;
            continue;
        }
        const Burst burst = burst_from(span, stream, word, false);
        read(Step::read_word, burst);
        word += burst.words;
    }
}

}  // namespace rasterlab::reference
