#include "surfaces/word_layout.hpp"
#include "surfaces/source.hpp"

#include <numeric>

#include <cstring>

namespace rasterlab {
namespace {

int padded_bits(int planes, Layout layout) {
    if (layout == Layout::tight) return planes;
    return layout == Layout::packed ? static_cast<int>(std::bit_ceil(static_cast<unsigned>(planes)))
                                    : 1;
}

}  // namespace

WordLayout::WordLayout(int width, int rows, int planes, Layout layout, int bus_bits)
    : width_(width),
      rows_(rows),
      planes_(planes),
      layout_(layout),
      bus_bits_(bus_bits),
      bits_in_word_(padded_bits(planes, layout)),
      column_shift_(
          std::countr_zero(static_cast<unsigned>(bus_bits / std::gcd(bus_bits, bits_in_word_)))),
      words_per_column_(bits_in_word_ / std::gcd(bus_bits, bits_in_word_)) {}

WordLayout WordLayout::of_layer(const MachineConfig& config, int layer) {
    return Source::of(config, layer)->drawn_layout();
}

WordLayout WordLayout::of_scratch(const MachineConfig& config) {
    int width = 0;
    int rows = 0;
    for (int number = 0; number < layer_count; ++number) {
        if (const Layer layer = config.layer(number); layer.exists()) {
            width = std::max(width, layer.width);
            rows = std::max(rows, layer.rows);
        }
    }
    return {width, rows, 1, Layout::packed, config.memory.bus_bits};
}

WordLayout WordLayout::of_tiles(const MachineConfig& config) {
    const FramebufferConfig& buffer = config.framebuffer;
    return {buffer.cell_width, buffer.tiles * buffer.cell_height, config.tile_planes(),
            Layout::tight, config.memory.bus_bits};
}

WordLayout WordLayout::of_sprites(const MachineConfig& config) {
    const SpritesConfig& sprites = config.sprites;
    return {sprites.width, sprites.count * sprites.height, sprites.planes, Layout::tight,
            config.memory.bus_bits};
}

int WordLayout::columns_covered(int x, std::span<const std::uint8_t> flags) const {
    const std::size_t pixels = to_size(pixels_per_column());
    int columns = 0;
    const auto take_column = [&](std::size_t count) {
        unsigned any = 0;
        for (const std::uint8_t flag : flags.first(count)) any |= flag;
        columns += any != 0 ? 1 : 0;
        flags = flags.subspan(count);
    };
    // A column's flags as one number, which the compiler tests many at a time.
    const auto take_whole_columns = [&](auto column) {
        const std::size_t count = flags.size() / sizeof column;
        for (std::size_t i = 0; i < count; ++i) {
            std::memcpy(&column, &flags[i * sizeof column], sizeof column);
            columns += column != 0 ? 1 : 0;
        }
        flags = flags.subspan(count * sizeof column);
    };
    take_column(std::min(flags.size(), to_size(-x & (pixels_per_column() - 1))));
    if (pixels == 1) take_whole_columns(std::uint8_t{});
    if (pixels == 2) take_whole_columns(std::uint16_t{});
    if (pixels == 4) take_whole_columns(std::uint32_t{});
    if (pixels == 8) take_whole_columns(std::uint64_t{});
    while (!flags.empty()) take_column(std::min(flags.size(), pixels));
    return columns;
}

}  // namespace rasterlab
