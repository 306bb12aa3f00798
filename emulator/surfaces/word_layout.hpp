// How pixels lie in memory words.
//
// A "column" is the pixels that share a word, or one pixel if it spans several. A "slice" is the
// planes that one access reaches. So every access is one slice of one column:
//
//     packed    one slice, or one for each word of a wide pixel
//     planar    a slice for each plane, each in memory rows of its own (a "stream")
//     parallel  one slice; the planes' banks work side by side
//
// Each line of pixels begins a new memory row.
#pragma once

#include <bit>

#include "description/config.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

class WordLayout {
public:
    WordLayout(int width, int planes, Layout layout, int bus_bits)
        : width_(width),
          planes_(planes),
          layout_(layout),
          bus_bits_(bus_bits),
          bits_in_word_(layout == Layout::packed
                            ? static_cast<int>(std::bit_ceil(static_cast<unsigned>(planes)))
                            : 1),
          column_shift_(
              std::countr_zero(static_cast<unsigned>(std::max(1, bus_bits / bits_in_word_)))),
          words_per_column_(std::max(1, bits_in_word_ / bus_bits)) {}

    static WordLayout of_picture(const MachineConfig& config) {
        return {config.timing.width(), config.framebuffer.planes, config.framebuffer.layout,
                config.memory.bus_bits};
    }
    static WordLayout of_scratch(const MachineConfig& config) {
        return {config.timing.width(), 1, Layout::packed, config.memory.bus_bits};
    }

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] Pixel all_planes() const { return low_bits(planes_); }
    [[nodiscard]] bool packed() const { return layout_ == Layout::packed; }
    /// The bits that a pixel takes on one bus, padding included.
    [[nodiscard]] int bits_in_word() const { return bits_in_word_; }
    /// The bits that one access moves.
    [[nodiscard]] int access_bits() const {
        return bus_bits_ * (layout_ == Layout::parallel ? planes_ : 1);
    }

    [[nodiscard]] int pixels_per_column() const { return 1 << column_shift_; }
    [[nodiscard]] int column_of(int x) const { return x >> column_shift_; }
    [[nodiscard]] int first_pixel_of(int column) const { return column << column_shift_; }
    [[nodiscard]] int columns() const { return column_of(width_ - 1) + 1; }

    [[nodiscard]] int streams() const { return layout_ == Layout::planar ? planes_ : 1; }
    /// These two count within one stream.
    [[nodiscard]] int words_per_column() const { return words_per_column_; }
    [[nodiscard]] int words_per_line() const { return columns() * words_per_column_; }
    [[nodiscard]] int column_of_word(int word) const {
        return word >> std::countr_zero(static_cast<unsigned>(words_per_column_));
    }

    /// Of all streams, padding included.
    [[nodiscard]] double line_bytes() const {
        return 1.0 * words_per_line() * streams() * access_bits() / 8;
    }

    [[nodiscard]] int slices() const { return streams() * words_per_column_; }
    [[nodiscard]] Pixel planes_of(int slice) const {
        if (slices() == 1) return all_planes();
        const int bits = packed() ? bus_bits_ : 1;
        return low_bits(bits) << (slice * bits) & all_planes();
    }

private:
    int width_;
    int planes_;
    Layout layout_;
    int bus_bits_;
    int bits_in_word_;
    int column_shift_;
    int words_per_column_;
};

}  // namespace rasterlab
