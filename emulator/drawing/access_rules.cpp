#include "drawing/access_rules.hpp"

namespace rasterlab {
namespace {

int write_mask_bits(const MemoryConfig& memory) {
    if (memory.write_mask == WriteMask::bit) return 1;
    return memory.write_mask == WriteMask::byte ? std::min(8, memory.bus_bits) : memory.bus_bits;
}

}  // namespace

AccessRules::AccessRules(const WordLayout& layout, const MachineConfig& config)
    : layout_(layout),
      in_bursts_(!config.draws_in_cycles()),
      mask_bits_(write_mask_bits(config.memory)),
      mask_unit_(std::max(1, mask_bits_ / layout.bits_in_word())),
      block_words_(layout.words_per_column() == 1 && !config.draws_in_bands()
                       ? config.memory.block_write
                       : 1),
      columns_per_row_(config.memory.is_clocked()
                           ? layout.columns()
                           : std::max(1, config.memory.row_words / layout.words_per_column())),
      row_offsets_(to_size(layout.columns())) {
    for (int column = 0; column < layout.columns(); ++column)
        row_offsets_[to_size(column)] = row_begin(column) * layout.words_per_column();
}

/// Whether the write mask can leave alone the planes of a slice that are not writable.
bool AccessRules::mask_can_spare(Pixel slice_planes) const {
    if (!layout_.packed()) return true;  // each plane has chips of its own
    if (layout_.tight() && layout_.planes() % mask_bits_ != 0) return planes() == slice_planes;
    for (int bit = 0; bit < layout_.bits_in_word(); bit += mask_bits_) {
        const Pixel lane = low_bits(std::min(mask_bits_, 32)) << bit & slice_planes;
        if ((lane & planes_) != 0 && (lane & planes_) != lane) return false;
    }
    return true;
}

void AccessRules::recompute(const Paint& paint) {
    op_ = paint.op;
    planes_ = paint.planes;
    slices_.clear();
    slices_that_read_ = 0;
    for (int index = 0; index < layout_.slices(); ++index) {
        const Pixel present = layout_.planes_of(index);
        if ((present & planes_) == 0) continue;
        const bool reads = op_.reads_destination() || !mask_can_spare(present);
        slices_.push_back({index, layout_.streams() > 1 ? index : 0, present & planes_, reads});
        slices_that_read_ += reads ? 1 : 0;
    }
    writes_plain_words_ =
        mask_unit_ == 1 && layout_.slices() == 1 && slices_that_read_ == 0 && !slices_.empty();
    if (!in_bursts_ || layout_.words_per_column() == 1 || slices_.empty()) return;
    slices_that_read_ = std::min(slices_that_read_, 1);
    slices_ = {{0, 0, planes(), slices_that_read_ > 0}};
}

SurfaceRules::SurfaceRules(const MachineConfig& config, Point spacing)
    : picture(WordLayout::of_picture(config).thinned(spacing), config),
      scratch(WordLayout::of_scratch(config).thinned(spacing), config),
      depth(WordLayout::of_depth(config).thinned(spacing), config) {
    for (const int layer : config.layer_numbers())
        layers_[to_size(layer)].emplace(WordLayout::of_layer(config, layer).thinned(spacing),
                                        config);
}

}  // namespace rasterlab
