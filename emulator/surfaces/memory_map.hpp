// Where each surface lies in the memory, in words: the layers' buffers, shared tiles, sprites, z,
// the scratch plane, and then the host's part. Each plane of a surface starts at a row. On SDRAM
// and PSRAM its lines follow one another; on the other memories each line of a layer begins a new
// row.
#pragma once

#include <array>

#include "support/ratio.hpp"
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
    /// Where the lines of a surface are.
    struct Extent {
        std::int64_t start = 0;
        std::int64_t line_words = 0;    ///< from one line to the next
        std::int64_t stream_words = 0;  ///< from one stream to the next
        int streams = 1;

        [[nodiscard]] std::int64_t line_address(int y, int buffer = 0, int stream = 0) const {
            return start + (std::int64_t{buffer} * streams + stream) * stream_words +
                   y * line_words;
        }
    };

    explicit MemoryMap(const MachineConfig& config);

    /// Each row of runs has room for the most that it can hold.
    [[nodiscard]] const Extent& layer(int number) const { return layers_[to_size(number)]; }
    [[nodiscard]] const Extent& patterns(PatternKind kind) const {
        return kind == PatternKind::tile ? tiles_ : sprites_;
    }
    [[nodiscard]] const Extent& depth() const { return depth_; }
    /// Textures lie where the host's part begins; it moves no data.
    [[nodiscard]] std::int64_t first_texture_word() const { return host_.first_row * row_words_; }
    [[nodiscard]] const Extent& scratch() const { return scratch_; }
    [[nodiscard]] Region host_region() const { return host_; }

    /// How many of `words` from `address` make one burst: bursts of `longest` divide each row.
    [[nodiscard]] int burst_from(std::int64_t address, int words, int longest) const {
        const auto column = static_cast<int>(address % by_row_);
        const bool is_power_of_two = (longest & (longest - 1)) == 0;
        const int in_burst = is_power_of_two ? column & (longest - 1) : column % longest;
        return std::min({words, longest - in_burst, row_words_ - column});
    }
    /// What all but the scratch plane and the host take, with their padding.
    [[nodiscard]] std::int64_t frame_buffer_bytes() const { return ceil_div(occupied_bits_, 8); }

private:
    enum class Lines : std::uint8_t { follow_each_other, begin_rows };

    Extent place(const WordLayout& layout, int buffers, Lines lines, std::int64_t alignment = 1);

    int row_words_;
    Divisor by_row_{row_words_};
    bool clocked_;
    std::int64_t free_ = 0;  ///< the first word that nothing has
    std::int64_t occupied_bits_ = 0;
    std::array<Extent, layer_count> layers_{};
    Extent tiles_;
    Extent sprites_;
    Extent depth_;
    Extent scratch_;
    Region host_{};
};

}  // namespace rasterlab
