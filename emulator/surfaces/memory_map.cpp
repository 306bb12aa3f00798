#include "surfaces/memory_map.hpp"

#include "surfaces/source.hpp"

namespace rasterlab {

MemoryMap::MemoryMap(const MachineConfig& config)
    : row_words_(config.memory.row_words),
      clocked_(config.memory.is_clocked() && !config.draws_in_bands()) {
    const Lines lines = clocked_ ? Lines::follow_each_other : Lines::begin_rows;
    const MemoryConfig& memory = config.memory;
    const bool separates = config.framebuffer.separate_banks && clocked_ &&
                           memory.kind == MemoryKind::sdram &&
                           memory.address_map == AddressMap::bank_row_column;
    const std::int64_t bank = separates ? std::int64_t{memory.rows} * row_words_ : 1;
    const auto place_all = [&](std::int64_t layers_at_multiples_of) {
        free_ = occupied_bits_ = 0;
        for (const int number : config.layer_numbers()) {
            free_ = ceil_div(free_, layers_at_multiples_of) * layers_at_multiples_of;
            layers_[to_size(number)] =
                place(Source::of(config, number)->stored_layout(Content::busiest),
                      config.layer(number).all_buffers(), lines, number == 0 ? bank : 1);
        }
        if (config.has_cells() && config.framebuffer.tile_memory == TileMemory::shared)
            tiles_ = place(WordLayout::of_tiles(config), 1, Lines::follow_each_other);
        if (config.sprites.count > 0)
            sprites_ = place(WordLayout::of_sprites(config), 1, Lines::follow_each_other);
        if (config.framebuffer.depth_bits > 0) {
            const WordLayout all = WordLayout::of_depth(config);
            const int rows = config.draws_in_bands() ? config.framebuffer.band_rows : all.rows();
            depth_ = place({all.width(), rows, all.planes(), Layout::packed, all.bus_bits()}, 1,
                           lines, bank);
        }
        const std::int64_t without_scratch = occupied_bits_;
        scratch_ = place(WordLayout::of_scratch(config), 1, lines);
        occupied_bits_ = without_scratch;
    };
    // Layers in banks of their own do not close each other's rows.
    const bool has_whole_banks =
        memory.kind == MemoryKind::sdram && memory.address_map == AddressMap::bank_row_column;
    if (has_whole_banks) place_all(std::int64_t{memory.rows} * row_words_);
    if (!has_whole_banks || free_ > memory.all_rows() * row_words_) place_all(row_words_);

    constexpr std::int64_t rows_of_unknown_memory = 4096;
    const std::int64_t used = free_ / row_words_;
    host_ = {used, clocked_ ? std::max<std::int64_t>(1, config.memory.all_rows() - used)
                            : rows_of_unknown_memory};
}

MemoryMap::Extent MemoryMap::place(const WordLayout& layout, int buffers, Lines lines,
                                   std::int64_t alignment) {
    const auto in_whole_rows = [this](std::int64_t words) {
        return ceil_div(words, row_words_) * row_words_;
    };
    const std::int64_t words = layout.words_per_line();
    const std::int64_t line = lines == Lines::begin_rows ? in_whole_rows(words) : words;
    const std::int64_t plane = in_whole_rows(line * layout.rows());
    free_ = ceil_div(free_, alignment) * alignment;
    const Extent extent{free_, line, ceil_div(plane, alignment) * alignment, layout.streams()};
    const int streams = buffers * layout.streams();
    free_ += streams * extent.stream_words;
    // That a line of the other memories begins a row is a rule of their timing, and wastes nothing.
    occupied_bits_ += streams * (clocked_ ? plane : words * layout.rows()) * layout.access_bits();
    return extent;
}

}  // namespace rasterlab
