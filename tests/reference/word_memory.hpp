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
          bits_(to_size(rows) * to_size(wiring.streams()) * to_size(wiring.words) *
                to_size(wiring.word_bits())) {}

    [[nodiscard]] const Wiring& wiring() const { return wiring_; }
    [[nodiscard]] int rows() const { return rows_; }

    [[nodiscard]] bool bit(Point pixel, int plane) const { return bits_[index(pixel, plane)] != 0; }
    [[nodiscard]] Pixel pixel(Point at) const {
        Pixel value = 0;
        for (int plane = 0; plane < wiring_.planes; ++plane)
            value |= bit(at, plane) ? 1U << plane : 0;
        return value;
    }

    void set_bit(Point pixel, int plane, bool value) { bits_[index(pixel, plane)] = value ? 1 : 0; }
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
    [[nodiscard]] std::size_t index(Point pixel, int plane) const {
        const Wiring::Bit at = wiring_.locate(pixel.x, plane);
        const int word = (pixel.y * wiring_.streams() + at.stream) * wiring_.words + at.word;
        return to_size(word) * to_size(wiring_.word_bits()) + to_size(at.bit);
    }

    Wiring wiring_;
    int rows_;
    std::vector<std::uint8_t> bits_;  ///< word by word
};

}  // namespace rasterlab::reference
