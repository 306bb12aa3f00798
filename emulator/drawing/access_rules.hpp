// Which memory cycles a paint takes on one surface: which slices, in which rows, and whether a
// word must be read before it is written.
#pragma once

#include <optional>
#include <span>

#include "support/ratio.hpp"
#include "surfaces/paint.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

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
    /// For changing all writable planes at once. There must be some.
    [[nodiscard]] Slice all_slices() const { return {slices_.back().index, 0, planes()}; }
    /// Whether the slices are the words of one pixel. A burst takes all of those as one slice.
    [[nodiscard]] bool slices_are_words() const {
        return layout_.words_per_column() > 1 && !in_bursts_;
    }
    [[nodiscard]] int slices_that_read() const { return slices_that_read_; }
    /// Whether each column is one word, of which a write can reach any pixels without a read.
    [[nodiscard]] bool writes_plain_words() const { return writes_plain_words_; }
    /// The writable planes that exist.
    [[nodiscard]] Pixel planes() const { return planes_ & all_planes_; }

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

    /// For each column, the word of the line at which its memory row begins. Where lines do not
    /// begin
    /// rows, each counts as one, and the memory map cuts it.
    [[nodiscard]] std::span<const int> row_offsets() const { return row_offsets_; }
    [[nodiscard, gnu::always_inline]] bool lies_in_one_row(const SpanWrite& span) const {
        return row_offsets_[to_size(layout_.column_of(span.start.x))] ==
               row_offsets_[to_size(layout_.column_of(span.start.x + span.width - 1))];
    }
    /// The first column of the memory row that `column` is in, and the first after that row.
    [[nodiscard]] int row_begin(int column) const {
        return column - static_cast<int>(column % columns_per_row_);
    }
    [[nodiscard]] int row_end(int column) const {
        return row_begin(column) + static_cast<int>(columns_per_row_.value());
    }

private:
    void recompute(const Paint& paint);
    [[nodiscard]] bool mask_can_spare(Pixel slice_planes) const;

    WordLayout layout_;
    Pixel all_planes_ = layout_.all_planes();
    bool in_bursts_;
    int mask_bits_;
    int mask_unit_;
    int block_words_;
    Divisor columns_per_row_;
    std::vector<int> row_offsets_;

    BooleanOp op_;
    Pixel planes_ = 0;
    std::vector<Slice> slices_;
    int slices_that_read_ = 0;
    bool writes_plain_words_ = false;
};

/// The rules of each surface, for a bank that has one pixel of each `spacing` across and down.
class SurfaceRules {
public:
    explicit SurfaceRules(const MachineConfig& config, Point spacing = {1, 1});

    /// From now on `Surface::picture` is that layer.
    void select(int layer) { picture = *layers_[to_size(layer)]; }
    [[nodiscard]] AccessRules& of(Surface surface) {
        if (surface == Surface::picture) return picture;
        if (surface == Surface::depth) return depth;
        return surface == Surface::scratch ? scratch : *layers_[window_layer];
    }

    AccessRules picture;
    AccessRules scratch;
    AccessRules depth;

private:
    std::array<std::optional<AccessRules>, layer_count> layers_;
};

}  // namespace rasterlab
