#include "reference/word_accesses.hpp"

#include <array>
#include <optional>
#include <utility>

namespace rasterlab::reference {
namespace {

bool starts_block(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                  int stream, int word) {
    const int length = memory.block_write;
    const int in_row = word % memory.row_words;
    if (span.values != nullptr || span.coverage != nullptr || wiring.words_in_pixel() > 1)
        return false;
    if (in_row % length != 0 || in_row + length > memory.row_words || word + length > wiring.words)
        return false;
    return reach_in(memory, wiring, span, stream, word).whole &&
           reach_in(memory, wiring, span, stream, word + length - 1).whole;
}

}  // namespace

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

}  // namespace rasterlab::reference
