// A buffer as the chips hold it: words of real bits, in the machine's layout.
#pragma once

#include <vector>

#include "description/config.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab::reference {

/// Which bit of which word holds a plane of a pixel, within one line.
struct Wiring {
    Wiring(const MemoryConfig& memory, int line_width, int plane_count, Layout kind)
        : width(line_width), planes(plane_count), layout(kind), bus_bits(memory.bus_bits) {
        while (layout == Layout::packed && pixel_bits < planes) pixel_bits *= 2;
        while (words * bus_bits < width * pixel_bits) ++words;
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
    [[nodiscard]] int first_pixel(int word) const { return word * bus_bits / pixel_bits; }
    [[nodiscard]] int pixels_in_word() const { return std::max(1, bus_bits / pixel_bits); }
    [[nodiscard]] int words_in_pixel() const { return std::max(1, pixel_bits / bus_bits); }
    /// Padding counts.
    [[nodiscard]] int last_word_of(int x) const { return locate(x, 0).word + words_in_pixel() - 1; }

    /// Calls `visit(x, plane, bit)` for each bit of a word that holds a part of a pixel.
    template <typename Visit>
    void for_each_bit(int stream, int word, const Visit& visit) const {
        for (int x = first_pixel(word); x < std::min(width, first_pixel(word) + pixels_in_word());
             ++x) {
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
    int pixel_bits = 1;  ///< on one bus
    int words = 0;       ///< in a line of one stream
};

class WordMemory {
public:
    WordMemory(const Wiring& wiring, int rows)
        : wiring_(wiring),
          words_(to_size(rows) * to_size(wiring.streams()) * to_size(wiring.words),
                 std::vector<bool>(to_size(wiring.word_bits()))) {}

    [[nodiscard]] const Wiring& wiring() const { return wiring_; }
    [[nodiscard]] std::vector<bool>& word(int y, int stream, int word) {
        return words_[index(y, stream, word)];
    }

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

private:
    [[nodiscard]] std::size_t index(int y, int stream, int word) const {
        return to_size((y * wiring_.streams() + stream) * wiring_.words + word);
    }

    Wiring wiring_;
    std::vector<std::vector<bool>> words_;
};

}  // namespace rasterlab::reference
