#include "controller/line_shape.hpp"

#include "device/device.hpp"

#include "surfaces/word_layout.hpp"

namespace rasterlab {
namespace {

/// Longer bursts would waste a deep FIFO and gain little.
constexpr int longest_default_burst = 64;

}  // namespace

int longest_burst_words(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    const int wanted = memory.burst_words != 0
                           ? memory.burst_words
                           : std::clamp(memory.fifo_words / 2, 1, longest_default_burst);
    return std::min(wanted, Device::longest_burst(memory));
}

LineShape::LineShape(const MachineConfig& config, int layer, Content content)
    : pixel_ticks(config.video.scale_x),
      is_tight(config.is_tight(layer)),
      repeats(config.scans_per_fetch()),
      serial(config.memory.kind == MemoryKind::vram && config.is_linear(layer)),
      burst_words(longest_burst_words(config)),
      fifo_words(config.memory.fifo_words) {
    const MemoryConfig& memory = config.memory;
    const auto source = Source::of(config, layer);
    const WordLayout layout = source->drawn_layout();
    const Source::Column column = source->column(content);
    column_pixels = column.pixels;
    column_words = column.words;
    streams = layout.streams();
    word_bits = layout.access_bits();
    const bool reads_tiles = source->reading() == Reading::words_and_tiles;
    if (reads_tiles) burst_words = column_words * std::max(1, burst_words / column_words);
    *this = narrowed_to(std::min(config.layer(layer).width, config.picture_width()));

    segment_words = memory.is_clocked() || reads_tiles
                        ? line_words
                        : memory.row_words * (serial ? memory.serial_banks : 1);
    if (serial) burst_words = segment_words;
    if (config.framebuffer.line_buffer)
        fifo_words = std::max({fifo_words, line_words, memory.burst_words});
}

LineShape LineShape::narrowed_to(int pixels) const {
    LineShape narrow = *this;
    narrow.width = pixels;
    narrow.columns = static_cast<int>(ceil_div(pixels, column_pixels));
    narrow.line_words =
        is_tight ? static_cast<int>(ceil_div(std::int64_t{pixels} * column_words, column_pixels))
                 : narrow.columns * column_words;
    return narrow;
}

LineShape LineShape::by_pixels() const {
    LineShape fine = *this;
    fine.column_pixels = fine.column_words = 1;
    return fine.narrowed_to(width);
}

}  // namespace rasterlab
