// Where each surface lies in the memory, in words: the buffers, then the scratch plane, then the
// host's part. Each plane of a surface starts at a row. On SDRAM and PSRAM its lines follow one
// another; on the other memories each begins a new row.
#pragma once

#include "surfaces/paint.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

class MemoryMap {
public:
    /// Whole rows.
    struct Region {
        std::int64_t first_row;
        std::int64_t rows;
    };

    explicit MemoryMap(const MachineConfig& config);

    /// The first word of line `y` of a stream. The scratch plane has no `buffer`.
    [[nodiscard]] std::int64_t line_address(Surface surface, int buffer, int stream, int y) const {
        if (surface == Surface::scratch) return scratch_start_ + y * scratch_.line_words;
        return (buffer * streams_ + stream) * picture_.words + y * picture_.line_words;
    }
    /// How many of `words` from `address` make one burst: bursts of `longest` divide each row.
    [[nodiscard]] int burst_from(std::int64_t address, int words, int longest) const {
        const auto column = static_cast<int>(address % row_words_);
        return std::min({words, longest - column % longest, row_words_ - column});
    }
    [[nodiscard]] Region host_region() const { return host_; }
    /// What the buffers take, with their padding.
    [[nodiscard]] std::int64_t frame_buffer_bytes() const { return frame_buffer_bytes_; }

private:
    /// Of one stream of a surface.
    struct Extent {
        std::int64_t line_words;
        std::int64_t words;
    };

    static Extent extent_of(const MachineConfig& config, const WordLayout& layout);

    int row_words_;
    std::int64_t streams_;
    Extent picture_;
    Extent scratch_;
    std::int64_t scratch_start_;
    Region host_{};
    std::int64_t frame_buffer_bytes_ = 0;
};

}  // namespace rasterlab
