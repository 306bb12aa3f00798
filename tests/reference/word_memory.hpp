// A buffer as the chips hold it: words of real bits, in the machine's layout.
#pragma once

#include <vector>

#include "reference/wiring.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab::reference {

inline bool covers(const SpanWrite& span, int x) {
    return x >= span.start.x && x < span.start.x + span.width &&
           (span.coverage == nullptr || span.coverage[x - span.start.x] != 0);
}

inline bool has_bit(Pixel value, int bit) {
    return (value >> bit & 1U) != 0;
}

inline bool result_of(BooleanOp op, bool source, bool destination) {
    return has_bit(op.table, (source ? 0 : 2) + (destination ? 0 : 1));
}

inline bool depends_on_destination(BooleanOp op) {
    return result_of(op, true, true) != result_of(op, true, false) ||
           result_of(op, false, true) != result_of(op, false, false);
}

class WordMemory {
public:
    WordMemory(const Wiring& wiring, int rows)
        : wiring_(wiring),
          rows_(rows),
          words_(to_size(rows) * to_size(wiring.streams()) * to_size(wiring.words),
                 std::vector<bool>(to_size(wiring.word_bits()))) {}

    [[nodiscard]] const Wiring& wiring() const { return wiring_; }
    [[nodiscard]] int rows() const { return rows_; }

    [[nodiscard]] bool bit(Point pixel, int plane) const {
        const Wiring::Bit at = wiring_.locate(pixel.x, plane);
        return words_[index(pixel.y, at.stream, at.word)][to_size(at.bit)];
    }
    [[nodiscard]] Pixel pixel(Point at) const {
        Pixel value = 0;
        for (int plane = 0; plane < wiring_.planes; ++plane)
            value |= bit(at, plane) ? 1U << plane : 0;
        return value;
    }

    void set_bit(Point pixel, int plane, bool value) {
        const Wiring::Bit at = wiring_.locate(pixel.x, plane);
        words_[index(pixel.y, at.stream, at.word)][to_size(at.bit)] = value;
    }
    /// What a span does to one bit, in row `y` of this memory.
    void paint_bit(const SpanWrite& span, int x, int y, int plane) {
        if (!covers(span, x) || !has_bit(span.paint.planes, plane)) return;
        const Pixel source =
            span.values != nullptr ? span.values[x - span.start.x] : span.paint.color;
        set_bit({x, y}, plane,
                result_of(span.paint.op, has_bit(source, plane), bit({x, y}, plane)));
    }
    void paint_pixel(const SpanWrite& span, int x, int y) {
        for (int plane = 0; plane < wiring_.planes; ++plane) paint_bit(span, x, y, plane);
    }

private:
    [[nodiscard]] std::size_t index(int y, int stream, int word) const {
        return to_size((y * wiring_.streams() + stream) * wiring_.words + word);
    }

    Wiring wiring_;
    int rows_;
    std::vector<std::vector<bool>> words_;
};

}  // namespace rasterlab::reference
