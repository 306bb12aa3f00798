#include "reference/reference_machine.hpp"

#include <map>
#include <utility>

namespace rasterlab::reference {
namespace {

std::vector<WordMemory> make_banks(const MachineConfig& config) {
    const WordMemory buffer({config.memory, config.timing.width(), config.framebuffer.planes,
                             config.framebuffer.layout},
                            config.buffer_rows());
    return {buffer, buffer,
            WordMemory({config.memory, config.timing.width(), 1, Layout::packed},
                       config.buffer_rows())};
}

bool covers(const SpanWrite& span, int x) {
    return x >= span.start.x && x < span.start.x + span.width &&
           (span.coverage == nullptr || span.coverage[x - span.start.x] != 0);
}

bool has_bit(Pixel value, int bit) {
    return (value >> bit & 1U) != 0;
}

bool result_of(BooleanOp op, bool source, bool destination) {
    return has_bit(op.table, (source ? 0 : 2) + (destination ? 0 : 1));
}

}  // namespace

ReferenceMachine::ReferenceMachine(const MachineConfig& config)
    : config_(config),
      raster_(config.timing),
      banks_(make_banks(config)),
      screen_(config, raster_, banks_[0].wiring()),
      drawn_(to_size(config.framebuffer.buffers - 1)) {}

void ReferenceMachine::spend(Duration work) {
    now_ += work;
    totals_.work += work;
}

ReferenceMachine::Reach ReferenceMachine::reach_of(const SpanWrite& span, int stream,
                                                   int word) const {
    const int bus_bits = config_.memory.bus_bits;
    const int lane_bits = std::array{1, std::min(8, bus_bits),
                                     bus_bits}[static_cast<std::size_t>(config_.memory.write_mask)];
    const BooleanOp op = span.paint.op;
    Reach reach{.needs_read = result_of(op, true, true) != result_of(op, true, false) ||
                              result_of(op, false, true) != result_of(op, false, false)};
    std::map<int, bool> lane_written;
    banks_[bank_of(span.surface)].wiring().for_each_bit(
        stream, word, [&](int x, int plane, int bit) {
            const bool written = covers(span, x) && has_bit(span.paint.planes, plane);
            reach.touched |= written;
            reach.whole &= covers(span, x);
            reach.needs_read |=
                lane_written.try_emplace(bit / lane_bits, written).first->second != written;
        });
    return reach;
}

void ReferenceMachine::change_word(const SpanWrite& span, int stream, int word) {
    WordMemory& bank = banks_[bank_of(span.surface)];
    std::vector<bool>& bits = bank.word(span.start.y, stream, word);
    bank.wiring().for_each_bit(stream, word, [&](int x, int plane, int bit) {
        if (!covers(span, x) || !has_bit(span.paint.planes, plane)) return;
        const Pixel source =
            span.values != nullptr ? span.values[x - span.start.x] : span.paint.color;
        bits[to_size(bit)] = result_of(span.paint.op, has_bit(source, plane), bits[to_size(bit)]);
    });
}

void ReferenceMachine::write_span(Duration work, const SpanWrite& span) {
    spend(work);
    const Wiring& wiring = banks_[bank_of(span.surface)].wiring();
    for (int stream = 0; stream < wiring.streams(); ++stream) write_words(span, stream);
    if (span.surface != Surface::picture || (span.paint.planes & low_bits(wiring.planes)) == 0)
        return;
    for (int x = span.start.x; x < span.start.x + span.width; ++x)
        totals_.pixels += covers(span, x) ? 1 : 0;
}

void ReferenceMachine::write_pixels(Duration work, std::span<const Point> pixels,
                                    Duration work_between, const Paint& paint) {
    in_line_ = true;
    for (const Point pixel : pixels)
        write_span(std::exchange(work, work_between), {Surface::picture, pixel, 1, paint});
    in_line_ = false;
}

void ReferenceMachine::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    for (const SolidSpan& span : spans)
        write_span(span.work, {Surface::picture, span.start, span.width, paint});
}

void ReferenceMachine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                                 std::span<Pixel> pixels) {
    spend(work);
    const SpanWrite span{surface, start, int_size(pixels), {.planes = planes}};
    const WordMemory& bank = banks_[bank_of(surface)];
    for (int stream = 0; stream < bank.wiring().streams(); ++stream) read_words(span, stream);
    for (int i = 0; i < span.width; ++i)
        pixels[to_size(i)] = bank.pixel({start.x + i, start.y}) & planes;
}

void ReferenceMachine::finish(Duration work) {
    spend(work);
    stall();
}

void ReferenceMachine::write_table(Pixel /*window*/, Pixel index, DacCodes codes) {
    run_display_to(now_);
    screen_.colors.write(index, codes);
}

void ReferenceMachine::scroll(Point origin) {
    run_display_to(now_);
    registers_.scroll = {wrap(origin.x, config_.timing.width()),
                         wrap(origin.y, config_.buffer_rows())};
}

Instant ReferenceMachine::next_time_at(Duration offset) const {
    Instant time{offset};
    while (time <= now_) time += raster_.period;
    return time;
}

int ReferenceMachine::beam_row() const {
    const Duration offset = now_.time_since_epoch() % raster_.period;
    for (const Raster::Field& field : raster_.fields) {
        for (std::size_t scan = field.first_scan; scan < field.end_scan; ++scan) {
            const std::size_t line = field.first_line + scan - field.first_scan;
            if (raster_.line_starts[line] <= offset && offset < raster_.line_starts[line + 1])
                return raster_.scans[scan].row;
        }
    }
    return -1;
}

void ReferenceMachine::wait_vblank() {
    const Instant awaited = std::exchange(awaited_line_, never);
    for (const Raster::Field& field : raster_.fields) {
        const Instant began = next_time_at(field.blanking_start) - raster_.period;
        if (awaited == began &&
            now_ - began < raster_.line_starts[field.first_line] - field.blanking_start)
            return;
    }
    now_ = std::min(next_time_at(raster_.fields.front().blanking_start),
                    next_time_at(raster_.fields.back().blanking_start));
}

void ReferenceMachine::wait_line(int row) {
    Instant next = never;
    const bool follows = row == std::exchange(awaited_row_, row) + 1;
    for (const Raster::Field& field : raster_.fields) {
        std::size_t scan = field.first_scan;
        while (scan < field.end_scan && raster_.scans[scan].row < row) ++scan;
        const Instant time =
            next_time_at(raster_.line_starts[field.first_line + scan - field.first_scan]);
        if (follows && time - raster_.period == awaited_line_) return;
        next = std::min(next, time);
    }
    now_ = awaited_line_ = next;
}

void ReferenceMachine::swap() {
    std::map<Instant, Duration> changes;  // to how long before its blanking each is
    for (std::size_t i = 0; i < raster_.fields.size(); ++i) {
        const Duration early =
            std::max(Duration{}, raster_.fields[i].blanking_start - fetch_begins(i));
        changes[next_time_at(raster_.fields[i].blanking_start - early)] = early;
    }
    const auto [time, early] = *changes.begin();
    run_display_to(time);
    registers_.shown = drawn_;
    drawn_ = to_size(config_.framebuffer.buffers - 1) - drawn_;
    now_ = time + early;
}

}  // namespace rasterlab::reference
