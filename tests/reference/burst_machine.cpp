#include "reference/burst_machine.hpp"

#include <algorithm>

namespace rasterlab::reference {

BurstMachine::BurstMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      addresses_(config, scene_),
      timetable_(config, raster_),
      streams_({config, raster_, timetable_, scene_, addresses_, screen_}),
      host_(config, addresses_.first_free_row()),
      sequencer_(config, raster_, timetable_, streams_, host_, request_) {
    for (const Controller::Stretch& window : timetable_.windows)
        scene_.fetch_starts.push_back(window.start);
}

void BurstMachine::run_display_to(Instant time) {
    while (sequencer_.step(time)) continue;
    while (screen_.next_pixel_due() < time) screen_.put_out_pixel();
}

/// A display that is behind may still stand in a field whose buffer a `swap` has taken off show. It
/// has had the last burst of that.
void BurstMachine::note_write(std::size_t bank, int y) {
    if (bank < scene_.depth_bank() && scene_.layer(scene_.layer_of(bank)).shown.at(now_) == bank)
        streams_.note_write(bank, y);
}

FrameCounters BurstMachine::finish_frames(std::int64_t frames) {
    run_display_to(raster_.start_of(frames));
    return {frames,
            sequencer_.usage(raster_.start_of(frames)),
            screen_.underflow_pixels(),
            std::ranges::count_if(streams_.torn_frames(),
                                  [&](std::int64_t frame) { return frame < frames; }),
            sequencer_.ledger().bursts(),
            host_.counters(),
            screen_.sprites.dropped};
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
        if (reads_ahead_) request_.last.end = std::min(request_.last.end, request_.last.until);
        for (; word < burst.words - request_.rest.words; ++word) granted(word);
    }
    if (!burst.writes || config_.memory.arbitration == Arbitration::slots) stall();
}

void BurstMachine::read(Step step, Burst burst) {
    burst.writes = false;
    hand_over(step, burst, [&](int /*word*/) { ++totals_.reads; });
}

int BurstMachine::longest_burst() const {
    const MemoryConfig& memory = config_.memory;
    const int longest = memory.arbitration == Arbitration::slots ? 1 : longest_burst_of(memory);
    const int bytes = config_.processor.burst_bytes;
    return bytes == 0 ? longest : std::clamp(bytes * 8 / memory.bus_bits, 1, longest);
}

void BurstMachine::move_words(Step step, Burst first, int words,
                              const std::function<void()>& at_last) {
    const std::vector<Burst> bursts = addresses_.cut(first, words, longest_burst());
    for (const Burst& burst : bursts) {
        hand_over(step, burst, [&](int /*word*/) {
            ++(burst.writes ? totals_.writes : totals_.reads);
            if (--words == 0) at_last();
        });
    }
}

void BurstMachine::write_pattern(Duration work, PatternKind kind, int number) {
    spend(work);
    if (kind == PatternKind::tile && config_.framebuffer.tile_memory == TileMemory::own) return;
    const Addresses::Patterns& patterns = addresses_.patterns(kind);
    Burst first = addresses_.pattern_row(kind, number, 0);
    first.writes = true;
    move_words(Step::store_word, first, patterns.rows * patterns.row_words, [] {});
}

void BurstMachine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    spend(work);
    Burst first = addresses_.texture_word(address);
    first.writes = true;
    move_words(Step::store_word, first, static_cast<int>(words), [] {});
    stall();
}

void BurstMachine::read_texels(const FragmentSpan& fragments) {
    for (const TexelRead& texel : fragments.texels)
        move_words(Step::read_word, addresses_.texture_word(texel.address), fragments.texel_words,
                   [] {});
}

void BurstMachine::land(const SpanWrite& span, int stream, int word) {
    WordMemory& bank = scene_.banks[bank_of(span.surface)];
    const Wiring& wiring = bank.wiring();
    if (wiring.crosses_words()) {
        for (int x = wiring.first_pixel(word); x < wiring.end_pixel(word); ++x) {
            if (wiring.last_word_of(x) != word || !covers(span, x)) continue;
            note_landing(span);
            bank.paint_pixel(span, x, span.start.y);
        }
    } else if ((word + 1) % wiring.words_in_pixel() == 0) {
        note_landing(span);
        for (int back = 0; back < wiring.words_in_pixel(); ++back)
            change_word(span, stream, word - back);
    }
}

Burst BurstMachine::burst_from(const SpanWrite& span, int stream, int word, bool writes) const {
    const std::size_t bank = bank_of(span.surface);
    Burst burst = addresses_.at(bank, stream, span.start.y, word);
    burst.writes = writes;
    const int most = std::min(addresses_.words_to_cut(burst, longest_burst()),
                              scene_.banks[bank].wiring().words - word);
    const bool needs_read = wide_reach_of(span, stream, word).needs_read;
    for (; burst.words < most; ++burst.words) {
        const Reach next = wide_reach_of(span, stream, word + burst.words);
        if (!next.touched || (writes && next.needs_read != needs_read)) break;
    }
    return burst;
}

void BurstMachine::write_words(const SpanWrite& span, int stream) {
    if (holds_runs(span.surface)) {
        rewrite_runs(span);
        return;
    }
    const std::size_t bank = bank_of(span.surface);
    const Wiring& wiring = scene_.banks[bank].wiring();
    const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
        const Reach reach = wide_reach_of(span, stream, word);
        if (!reach.touched) {
            ++word;
            continue;
        }
        const Burst burst = burst_from(span, stream, word, true);
        const bool merges =
            span.values != nullptr && config_.processor.cycles_for(Step::merge_word) != 0;
        if (reach.needs_read) read(merges ? Step::merge_word : Step::modify_word, burst);
        const bool fills = !reach.needs_read && span.values == nullptr;
        hand_over(fills ? Step::fill_word : Step::store_word, burst, [&](int i) {
            ++totals_.writes;
            land(span, stream, word + i);
        });
        word += burst.words;
    }
}

void BurstMachine::read_words(const SpanWrite& span, int stream) {
    if (holds_runs(span.surface)) {
        read_runs(span);
        return;
    }
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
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
