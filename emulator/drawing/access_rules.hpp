// Which memory cycles a paint takes on one surface: which slices, in which rows, and whether a
// word must be read before it is written.
#pragma once

#include <span>

#include "surfaces/paint.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// Tells memory rows apart; its value means nothing else.
enum class RowId : std::int64_t { none = -1 };  // NOLINT(performance-enum-size): any value is one

/// Ids add up from their parts: see `AccessRules::row_id`.
constexpr RowId operator+(RowId a, RowId b) {
    return RowId{static_cast<std::int64_t>(a) + static_cast<std::int64_t>(b)};
}

class AccessRules {
public:
    struct Slice {
        int index = 0;
        int stream = 0;
        Pixel planes = 0;          ///< the writable ones in it; never none
        bool reads_first = false;  ///< even where a word is covered whole
    };

    AccessRules(const WordLayout& layout, const MachineConfig& config);

    /// Cheap if the paint's operation and planes are as they were.
    void prepare(const Paint& paint) {
        if (paint.op != op_ || paint.planes != planes_) recompute(paint);
    }

    [[nodiscard]] const WordLayout& layout() const { return layout_; }
    [[nodiscard]] std::span<const Slice> slices() const { return slices_; }
    /// Whether the slices are the words of one pixel. A burst takes all of those as one slice.
    [[nodiscard]] bool slices_are_words() const {
        return layout_.words_per_column() > 1 && !in_bursts_;
    }
    [[nodiscard]] int slices_that_read() const { return slices_that_read_; }
    /// Whether each column is one word, of which a write can reach any pixels without a read.
    [[nodiscard]] bool writes_plain_words() const {
        return has_plain_words_ && slices_that_read_ == 0 && !slices_.empty();
    }
    /// The writable planes that exist.
    [[nodiscard]] Pixel planes() const { return planes_ & layout_.all_planes(); }

    /// Whether a boundary at `x` between written and kept pixels is too fine for the write mask.
    [[nodiscard]] bool splits_mask_unit(int x) const {
        return (x & (mask_unit_ - 1)) != 0 && x < layout_.width();
    }
    /// The least that the write mask can spare.
    [[nodiscard]] int mask_bits() const { return mask_bits_; }
    /// The pixels that the write mask can only spare together.
    [[nodiscard]] int mask_unit() const { return mask_unit_; }

    /// The words that one solid write can cover.
    [[nodiscard]] int block_words() const { return block_words_; }

    /// For each column, which of its line's memory rows it is in. Where lines do not begin
    /// rows, each counts as one, and the memory map cuts it.
    [[nodiscard]] std::span<const int> row_in_line() const { return row_in_line_; }
    [[nodiscard, gnu::always_inline]] bool lies_in_one_row(const SpanWrite& span) const {
        return row_in_line_[to_size(layout_.column_of(span.start.x))] ==
               row_in_line_[to_size(layout_.column_of(span.start.x + span.width - 1))];
    }
    /// The first column of the memory row that `column` is in, and the first after that row.
    [[nodiscard]] int row_begin(int column) const {
        return row_in_line_[to_size(column)] * columns_per_row_;
    }
    [[nodiscard]] int row_end(int column) const { return row_begin(column) + columns_per_row_; }

    /// The banks after those of a layer's buffers.
    enum Bank : std::uint8_t { scratch_bank = max_buffers, depth_bank, texture_bank };
    /// `bank` tells the buffers and the scratch plane apart.
    static constexpr RowId row_id(int bank, int stream, int y, int row_in_line) {
        return RowId{std::int64_t{bank} << 48 | std::int64_t{stream} << 40 | std::int64_t{y} << 20 |
                     row_in_line};
    }

private:
    void recompute(const Paint& paint);
    [[nodiscard]] bool mask_can_spare(Pixel slice_planes) const;

    WordLayout layout_;
    bool in_bursts_;
    int mask_bits_;
    int mask_unit_;
    bool has_plain_words_ = mask_unit_ == 1 && layout_.slices() == 1;
    int block_words_;
    int columns_per_row_;
    std::vector<int> row_in_line_;

    BooleanOp op_;
    Pixel planes_ = 0;
    std::vector<Slice> slices_;
    int slices_that_read_ = 0;
};

/// Calls `visit(row, words)` for the part of some words of the textures that lies in each memory
/// row.
template <typename Visit>
void for_each_texture_row(std::int64_t address, std::int64_t words, int row_words,
                          const Visit& visit) {
    for (const std::int64_t end = address + words; address < end;) {
        const std::int64_t count = std::min(end - address, row_words - address % row_words);
        visit(AccessRules::row_id(AccessRules::texture_bank, 0, 0, 0) + RowId{address / row_words},
              static_cast<int>(count));
        address += count;
    }
}

}  // namespace rasterlab
