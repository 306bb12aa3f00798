// What the display must read for one line of a layer, and how that is cut into bursts.
//
// A "column" is the fewest pixels that have words of their own: those of a word or two of a bitmap,
// the cells that share a word of a map, or the runs in a word, each taken as one pixel long. All
// its words must be there when its first pixel is due. A "tick" is a pixel clock.
#pragma once

#include "description/config.hpp"
#include "surfaces/source.hpp"

namespace rasterlab {

/// The most words in a burst that fills a FIFO of the display.
int longest_burst_words(const MachineConfig& config);

struct LineShape {
    LineShape() = default;
    /// Of as much of the layer as can show.
    LineShape(const MachineConfig& config, int layer, Content content = Content::busiest);

    /// The same where only so many `pixels` show.
    [[nodiscard]] LineShape narrowed_to(int pixels) const;
    /// The same with a column for each pixel, for a line whose words do not fall evenly.
    [[nodiscard]] LineShape by_pixels() const;

    [[nodiscard]] int ticks() const { return width * pixel_ticks; }
    [[nodiscard]] int column_ticks() const { return column_pixels * pixel_ticks; }
    [[nodiscard]] int column_of_word(int word) const {
        return column_words <= 2 ? word >> (column_words - 1) : word / column_words;
    }
    /// From the line's first pixel until the word's is due.
    [[nodiscard]] int ticks_to_word(int word) const {
        return column_of_word(word) * column_ticks();
    }
    /// The columns that are whole once so many `words` of the line are there.
    [[nodiscard]] int columns_within(int words) const {
        return words == line_words ? columns : column_of_word(words);
    }
    [[nodiscard]] int last_word_of(int column) const {
        return std::min((column + 1) * column_words, line_words) - 1;
    }
    /// The length of the burst that starts at `word`. From a serial port, a burst is one transfer.
    [[nodiscard]] int burst_at(int word) const {
        const int in_segment = word < segment_words ? word : word % segment_words;
        return std::min({burst_words, segment_words - in_segment, line_words - word});
    }
    /// Of all streams, padding included.
    [[nodiscard]] double line_bytes() const { return 1.0 * line_words * streams * word_bits / 8; }

    int width = 0;  ///< in the layer's pixels
    int pixel_ticks = 1;
    int columns = 0;
    int column_pixels = 1;
    int column_words = 1;   ///< within one stream
    int line_words = 0;     ///< within one stream
    bool is_tight = false;  ///< the last column has only the words that it needs
    int streams = 1;
    int word_bits = 0;
    int repeats = 1;  ///< the scans that show a line which is fetched once

    bool serial = false;    ///< it comes from a VRAM's serial port, and has no FIFO
    int segment_words = 1;  ///< a burst stays within this many: a row, or one in each VRAM bank
    int burst_words = 1;
    int fifo_words = 1;
};

}  // namespace rasterlab
