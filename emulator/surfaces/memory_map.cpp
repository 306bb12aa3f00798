#include "surfaces/memory_map.hpp"

namespace rasterlab {

MemoryMap::Extent MemoryMap::extent_of(const MachineConfig& config, const WordLayout& layout) {
    const auto in_whole_rows = [row = config.memory.row_words](std::int64_t words) {
        return ceil_div(words, row) * row;
    };
    const std::int64_t line = config.memory.is_clocked() ? layout.words_per_line()
                                                         : in_whole_rows(layout.words_per_line());
    return {line, in_whole_rows(line * config.buffer_rows())};
}

MemoryMap::MemoryMap(const MachineConfig& config)
    : row_words_(config.memory.row_words),
      streams_(WordLayout::of_picture(config).streams()),
      picture_(extent_of(config, WordLayout::of_picture(config))),
      scratch_(extent_of(config, WordLayout::of_scratch(config))),
      scratch_start_(config.framebuffer.buffers * streams_ * picture_.words) {
    constexpr std::int64_t rows_of_unknown_memory = 4096;
    const MemoryConfig& memory = config.memory;
    const std::int64_t used = (scratch_start_ + scratch_.words) / row_words_;
    host_ = {used, memory.is_clocked() ? std::max<std::int64_t>(1, memory.all_rows() - used)
                                       : rows_of_unknown_memory};

    // That a line of the other memories begins a row is a rule of their timing, and wastes nothing.
    const WordLayout layout = WordLayout::of_picture(config);
    const std::int64_t words = memory.is_clocked()
                                   ? scratch_start_
                                   : config.framebuffer.buffers * streams_ * config.buffer_rows() *
                                         layout.words_per_line();
    frame_buffer_bytes_ = ceil_div(words * layout.access_bits(), 8);
}

}  // namespace rasterlab
