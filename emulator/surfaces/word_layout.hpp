// How pixels lie in memory words.
//
// A "column" is the fewest pixels that fill whole words. A "slice" is the planes that one access
// reaches. So every access is one slice of one column:
//
//     packed    one slice, or one for each word of a wide pixel
//     planar    a slice for each plane, each in memory rows of its own (a "stream")
//     parallel  one slice; the planes' banks work side by side
//     tight     as packed, but pixels cross from word to word, so its spans go by bits
//
// Each line of pixels begins a new word. What a layer of cells stores is its map: there a "pixel"
// is a cell.
#pragma once

#include <bit>
#include <span>

#include "description/config.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

class WordLayout {
public:
    WordLayout(int width, int rows, int planes, Layout layout, int bus_bits);

    static WordLayout of_layer(const MachineConfig& config, int layer);
    static WordLayout of_picture(const MachineConfig& config) { return of_layer(config, 0); }
    /// Covers any layer.
    static WordLayout of_scratch(const MachineConfig& config);
    /// Packed, whatever the picture is. Of one plane if there is no z-buffer.
    static WordLayout of_depth(const MachineConfig& config) {
        return {config.buffer_width(), config.buffer_rows(),
                std::max(1, config.framebuffer.depth_bits), Layout::packed, config.memory.bus_bits};
    }
    /// All tiles, or all sprites, one below the other.
    static WordLayout of_tiles(const MachineConfig& config);
    static WordLayout of_sprites(const MachineConfig& config);

    /// The same for one pixel of each `spacing` across and down.
    [[nodiscard]] WordLayout thinned(Point spacing) const {
        return {static_cast<int>(ceil_div(width_, spacing.x)),
                static_cast<int>(ceil_div(rows_, spacing.y)), planes_, layout_, bus_bits_};
    }

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int planes() const { return planes_; }
    [[nodiscard]] Pixel all_planes() const { return low_bits(planes_); }
    [[nodiscard]] bool packed() const { return layout_ == Layout::packed || tight(); }
    [[nodiscard]] bool tight() const { return layout_ == Layout::tight; }
    [[nodiscard]] int bus_bits() const { return bus_bits_; }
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

    /// How many columns have a flag that is not 0. The flags are of the pixels from `x` on.
    [[nodiscard]] int columns_covered(int x, std::span<const std::uint8_t> flags) const;

    [[nodiscard]] int streams() const { return layout_ == Layout::planar ? planes_ : 1; }
    // Words count within one stream.
    [[nodiscard]] int words_per_column() const { return words_per_column_; }
    [[nodiscard]] int words_per_line() const { return words_holding(width_); }
    [[nodiscard]] int words_holding(int pixels) const {
        return static_cast<int>(ceil_div(std::int64_t{pixels} * bits_in_word_, bus_bits_));
    }
    /// The pixels that lie wholly in a line's first `words`.
    [[nodiscard]] int pixels_within(int words) const {
        return tight() || words_per_column_ > 1 ? words * bus_bits_ / bits_in_word_
                                                : first_pixel_of(words);
    }

    /// Of all streams, padding included.
    [[nodiscard]] double line_bytes() const {
        return 1.0 * words_per_line() * streams() * access_bits() / 8;
    }

    [[nodiscard]] int slices() const { return tight() ? 1 : streams() * words_per_column_; }
    [[nodiscard]] Pixel planes_of(int slice) const {
        if (slices() == 1) return all_planes();
        const int bits = packed() ? bus_bits_ : 1;
        return low_bits(bits) << (slice * bits) & all_planes();
    }

private:
    int width_;
    int rows_;
    int planes_;
    Layout layout_;
    int bus_bits_;
    int bits_in_word_;
    int column_shift_;
    int words_per_column_;
};

}  // namespace rasterlab
