// Which bit of which word holds a plane of a pixel, within one line.
#pragma once

#include <algorithm>

#include "description/config.hpp"

namespace rasterlab::reference {

/// A cell of a map and a run are wired as packed pixels.
struct Wiring {
    Wiring(const MemoryConfig& memory, int line_width, int plane_count, Layout kind)
        : width(line_width), planes(plane_count), layout(kind), bus_bits(memory.bus_bits) {
        while (layout == Layout::packed && pixel_bits < planes) pixel_bits *= 2;
        if (layout == Layout::tight) pixel_bits = planes;
        while (column_pixels * pixel_bits % bus_bits != 0) ++column_pixels;
        column_words = column_pixels * pixel_bits / bus_bits;
        words = words_for(width);
    }

    /// The planes of a parallel buffer lie side by side in one wide word.
    struct Bit {
        int stream;
        int word;
        int bit;
    };

    [[nodiscard]] Bit locate(int x, int plane) const {
        if (layout == Layout::planar) return {plane, x / bus_bits, x % bus_bits};
        if (layout == Layout::parallel) return {0, x / bus_bits, plane * bus_bits + x % bus_bits};
        return {0, (x * pixel_bits + plane) / bus_bits, (x * pixel_bits + plane) % bus_bits};
    }
    [[nodiscard]] int streams() const { return layout == Layout::planar ? planes : 1; }
    [[nodiscard]] int word_bits() const {
        return layout == Layout::parallel ? planes * bus_bits : bus_bits;
    }
    /// Padding counts.
    [[nodiscard]] int words_for(int pixels) const {
        return (pixels * pixel_bits + bus_bits - 1) / bus_bits;
    }
    [[nodiscard]] int last_word_of(int x) const { return words_for(x + 1) - 1; }
    /// The pixels that have a part in a word are from the first of these up to the second.
    [[nodiscard]] int first_pixel(int word) const { return word * bus_bits / pixel_bits; }
    [[nodiscard]] int end_pixel(int word) const {
        return std::min(width, ((word + 1) * bus_bits - 1) / pixel_bits + 1);
    }
    /// Whether a word can end inside one pixel, and begin with another.
    [[nodiscard]] bool crosses_words() const { return (pixel_bits & (pixel_bits - 1)) != 0; }
    [[nodiscard]] int words_in_pixel() const { return crosses_words() ? 1 : column_words; }

    /// Calls `visit(x, plane, bit)` for each bit of a word that holds a part of a pixel.
    template <typename Visit>
    void for_each_bit(int stream, int word, const Visit& visit) const {
        for (int x = first_pixel(word), end = end_pixel(word); x < end; ++x) {
            for (int plane = 0; plane < planes; ++plane) {
                if (const Bit at = locate(x, plane); at.stream == stream && at.word == word)
                    visit(x, plane, at.bit);
            }
        }
    }

    int width;
    int planes;
    Layout layout;
    int bus_bits;
    int pixel_bits = 1;     ///< on one bus
    int column_pixels = 1;  ///< a column is the fewest pixels that fill whole words
    int column_words = 0;
    int words = 0;  ///< in a line of one stream
};

}  // namespace rasterlab::reference
