#include "reference/word_accesses.hpp"

#include <array>
#include <optional>
#include <utility>

namespace rasterlab::reference {
namespace {

/// Whether the write mask can keep to the `writable` planes of every pixel of a tight line.
bool spares_tight_planes(const MemoryConfig& memory, int planes, Pixel writable) {
    const int lane = planes % lane_bits_of(memory) == 0 ? lane_bits_of(memory) : planes;
    for (int plane = 0; plane < planes; ++plane) {
        if (has_bit(writable, plane) != has_bit(writable, plane / lane * lane)) return false;
    }
    return true;
}

}  // namespace

bool starts_block(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                  int stream, int word) {
    const int length = memory.block_write;
    // With a clock, lines do not begin rows, and blocks count from the start of the line.
    const int in_row = memory.is_clocked() ? word : word % memory.row_words;
    if (span.values != nullptr || span.coverage != nullptr || wiring.words_in_pixel() > 1)
        return false;
    if (in_row % length != 0 || (!memory.is_clocked() && in_row + length > memory.row_words) ||
        word + length > wiring.words)
        return false;
    return reach_in(memory, wiring, span, stream, word).whole &&
           reach_in(memory, wiring, span, stream, word + length - 1).whole;
}

int lane_bits_of(const MemoryConfig& memory) {
    return std::array{1, std::min(8, memory.bus_bits),
                      memory.bus_bits}[static_cast<std::size_t>(memory.write_mask)];
}

Reach reach_in(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span, int stream,
               int word) {
    const int lane_bits = lane_bits_of(memory);
    Reach reach{.needs_read = depends_on_destination(span.paint.op)};
    std::vector<std::optional<bool>> lanes(to_size(wiring.word_bits() / lane_bits));
    wiring.for_each_bit(stream, word, [&](int x, int plane, int bit) {
        const bool written = covers(span, x) && has_bit(span.paint.planes, plane);
        reach.touched |= written;
        reach.whole &= covers(span, x);
        reach.needs_read |= std::exchange(lanes[to_size(bit / lane_bits)], written) == !written;
    });
    return reach;
}

std::vector<WordAccess> writes_of(const MemoryConfig& memory, const Wiring& wiring,
                                  const SpanWrite& span, int stream) {
    std::vector<WordAccess> accesses;
    const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
        const Reach reach = reach_in(memory, wiring, span, stream, word);
        const bool is_block =
            reach.touched && !reach.needs_read && starts_block(memory, wiring, span, stream, word);
        const int words = is_block ? memory.block_write : 1;
        if (reach.touched) accesses.push_back({word, words, reach.needs_read});
        word += words;
    }
    return accesses;
}

std::vector<int> reads_of(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                          int stream) {
    std::vector<int> words;
    const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
    for (int word = wiring.locate(span.start.x, 0).word; word <= last_word; ++word) {
        if (reach_in(memory, wiring, span, stream, word).touched) words.push_back(word);
    }
    return words;
}

Reach wide_reach_in(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                    int stream, int word) {
    const int words = wiring.words_in_pixel();
    Reach all;
    if (wiring.crosses_words()) {
        if ((span.paint.planes & low_bits(wiring.planes)) == 0) return all;
        SpanWrite all_planes = span;
        all_planes.paint.planes = ~Pixel{0};
        all = reach_in(memory, wiring, all_planes, stream, word);
        all.needs_read =
            all.needs_read || !spares_tight_planes(memory, wiring.planes, span.paint.planes);
    }
    for (int i = 0; i < words && !wiring.crosses_words(); ++i) {
        const Reach reach = reach_in(memory, wiring, span, stream, word / words * words + i);
        all.touched = all.touched || reach.touched;
        all.needs_read = all.needs_read || (reach.touched && reach.needs_read);
    }
    return all;
}

}  // namespace rasterlab::reference
