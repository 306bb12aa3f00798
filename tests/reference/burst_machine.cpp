#include "reference/burst_machine.hpp"

#include <algorithm>

namespace rasterlab::reference {

BurstMachine::BurstMachine(const MachineConfig& config)
    : ReferenceMachine(config),
      in_cycles_(takes_single_cycles(config.memory)),
      bus_(config, raster_, scene_, screen_, {&request_}) {}

void BurstMachine::run_display_to(Instant time) {
    bus_.run_to(time);
}

void BurstMachine::note_write(std::size_t bank, int y) {
    bus_.note_write(bank, y, now_);
}

FrameCounters BurstMachine::finish_frames(std::int64_t frames) {
    return bus_.finish_frames(frames);
}

void BurstMachine::stall() {
    const Waits others = std::exchange(waited_, {});
    Duration left = std::max(Duration{}, request_.last.end - now_);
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

void BurstMachine::ask() {
    request_.asked = std::max(now_, request_.last.end);
    request_.waits = true;
    const std::int64_t frames = now_.time_since_epoch() / raster_.period + 4;
    while (request_.waits) {
        if (!bus_.sequencer.step(raster_.start_of(frames))) throw Overdue{frames};
    }
    const Waits more = bus_.sequencer.waits({request_.asked, request_.last.start});
    waited_ = {waited_.scanout + more.scanout, waited_.refresh + more.refresh,
               waited_.host + more.host};
}

void BurstMachine::hand_over(Step step, const Burst& burst,
                             const std::function<void(int)>& granted) {
    spend(burst.words * config_.processor.time_for(step));
    request_.rest = burst;
    for (int word = 0; word < burst.words;) {
        stall();
        ask();
        if (reads_ahead_) request_.last.end = std::min(request_.last.end, request_.last.until);
        if (in_cycles_) run_display_to(request_.last.end);
        for (; word < burst.words - request_.rest.words; ++word) granted(word);
    }
    if (!burst.writes || config_.memory.arbitration == Arbitration::slots) stall();
}

void BurstMachine::read(Step step, Burst burst) {
    burst.writes = false;
    hand_over(step, burst, [&](int /*word*/) { ++totals_.reads; });
}

void BurstMachine::move_words(Step step, Burst first, int words,
                              const std::function<void()>& at_last) {
    const std::vector<Burst> bursts =
        bus_.addresses.cut(first, words, longest_drawing_burst(config_));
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
    const Addresses::Patterns& patterns = bus_.addresses.patterns(kind);
    Burst first = bus_.addresses.pattern_row(kind, number, 0);
    first.writes = true;
    move_words(Step::store_word, first, patterns.rows * patterns.row_words, [] {});
}

void BurstMachine::write_texture(Duration work, std::int64_t address, std::int64_t words) {
    spend(work);
    Burst first = bus_.addresses.texture_word(address);
    first.writes = true;
    move_words(Step::store_word, first, static_cast<int>(words), [] {});
    stall();
}

void BurstMachine::read_texels(const FragmentSpan& fragments) {
    for (const TexelRead& texel : fragments.texels)
        move_words(Step::read_word, bus_.addresses.texture_word(texel.address),
                   fragments.texel_words, [] {});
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
    } else if (in_cycles_) {
        note_landing(span);
        change_word(span, stream, word);
    } else if ((word + 1) % wiring.words_in_pixel() == 0) {
        note_landing(span);
        for (int back = 0; back < wiring.words_in_pixel(); ++back)
            change_word(span, stream, word - back);
    }
}

std::vector<Transfer> BurstMachine::transfers_of(const SpanWrite& span, int stream,
                                                 bool writes) const {
    const std::size_t bank = bank_of(span.surface);
    return LineAccess{config_, bus_.addresses, scene_.banks[bank].wiring(),
                      bank,    stream,         in_line_ && config_.processor.read_pixels_first}
        .transfers(span, writes);
}

void BurstMachine::write_words(const SpanWrite& span, int stream) {
    if (holds_runs(span.surface)) {
        rewrite_runs(span);
        return;
    }
    const bool merges =
        span.values != nullptr && config_.processor.cycles_for(Step::merge_word) != 0;
    const Step before_read = merges ? Step::merge_word : Step::modify_word;
    for (const Transfer& transfer : transfers_of(span, stream, true)) {
        const Step before_write =
            !transfer.needs_read && span.values == nullptr ? Step::fill_word : Step::store_word;
        const auto written = [&](int i) {
            ++totals_.writes;
            for (int word = 0; word < transfer.block_words; ++word)
                land(span, stream, transfer.word + i * transfer.block_words + word);
        };
        if (in_cycles_ && transfer.needs_read) {
            // The processor hands over both cycles at once.
            spend(config_.processor.time_for(before_read) +
                  config_.processor.time_for(before_write));
            stall();
            for (int cycle = 0; cycle < 2; ++cycle) {
                request_.rest = transfer.burst;
                ask();
            }
            ++totals_.reads;
            run_display_to(request_.last.end);
            written(0);
            continue;
        }
        if (transfer.needs_read) read(before_read, transfer.burst);
        request_.block_words = transfer.block_words;
        hand_over(before_write, transfer.burst, written);
        request_.block_words = 1;
    }
}

void BurstMachine::read_words(const SpanWrite& span, int stream) {
    if (holds_runs(span.surface)) {
        read_runs(span);
        return;
    }
    for (const Transfer& transfer : transfers_of(span, stream, false))
        read(Step::read_word, transfer.burst);
}

}  // namespace rasterlab::reference
