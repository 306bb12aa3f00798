#include "description/key_rows.hpp"

namespace rasterlab {
namespace {

using namespace domains;

template <std::size_t Index>
void add_overlay_keys(std::vector<Key>& keys, const char* kind_is_set, const char* mixes_by_key) {
    using O = OverlayConfig;
    const Condition exists{kind_is_set, [](const MachineConfig& config) {
                               return config.overlays[Index].kind != LayerKind::none;
                           }};
    const Condition has_one_alpha{mixes_by_key, [](const MachineConfig& config) {
                                      const O& own = config.overlays[Index];
                                      return own.kind != LayerKind::none &&
                                             own.blend == Mixing::alpha && own.planes != 32;
                                  }};
    const auto row = [&]<typename T>(
                         const char* name, T O::* member, const std::type_identity_t<T>& initial,
                         const Domain<T>& domain, const char* help, Condition condition) {
        keys.push_back(key_at<T>(
            fmt::format("layer{}.{}", Index + 1, name),
            [member](MachineConfig& config) -> T& { return config.overlays[Index].*member; },
            initial, domain, help, condition));
    };
    row("kind", &O::kind, LayerKind::none, one_of<LayerKind>({"none", "bitmap", "cells"}),
        "a layer over those before it", {});
    row("planes", &O::planes, 8, whole(1, 32), "bits a pixel", exists);
    row("width", &O::width, 0, whole(0, max_raster_side), "in pixels; 0 for the picture's", exists);
    row("height", &O::height, 0, whole(0, max_raster_side), "in pixels; 0 for the picture's",
        exists);
    row("blend", &O::blend, Mixing::key, one_of<Mixing>({"key", "opaque", "alpha"}),
        "with key and alpha, 0 is clear; of 32 planes, the top 8 are alpha", exists);
    row("alpha", &O::alpha, 128, whole(0, full_alpha), "how opaque it is, where it is not clear",
        has_one_alpha);
}

}  // namespace

void add_source_keys(std::vector<Key>& keys) {
    using F = FramebufferConfig;
    const auto buffer = section(keys, "framebuffer", &MachineConfig::framebuffer);
    buffer("kind", &F::kind, LayerKind::bitmap,
           one_of<LayerKind>({"bitmap", "cells", "runs", "bands"}, LayerKind::bitmap),
           "pixels, a map of tiles, rows of run lengths, or no frame buffer");
    buffer("line_buffer", &F::line_buffer, false, any<bool>("true or false"),
           "each FIFO holds a line, and a row that shows again is not fetched again",
           needs::memory);
    buffer("cell_width", &F::cell_width, 8, whole(1, max_pattern_side), "in pixels, for all layers",
           needs::cells);
    buffer("cell_height", &F::cell_height, 8, whole(1, max_pattern_side),
           "in pixels, for all layers", needs::cells);
    buffer("tiles", &F::tiles, 256, whole(2, max_tiles), "how many there are, for all layers",
           needs::cells);
    buffer("tile_planes", &F::tile_planes, 0, whole(0, 32),
           "bits a pixel of a tile; 0 for those of its layer", needs::cells);
    buffer("tile_memory", &F::tile_memory, TileMemory::own, one_of<TileMemory>({"own", "shared"}),
           "own as a character ROM is, or read through the same port as the map", needs::cells);
    buffer("cell_flips", &F::cell_flips, false, any<bool>("true or false"),
           "each cell has 3 more bits, which mirror its tile", needs::cells);
    buffer("band_rows", &F::band_rows, 1, whole(1, max_raster_side),
           "the rows that are drawn at a time, ahead of the beam", needs::bands);
    buffer("window_bits", &F::window_bits, 0, whole(0, max_window_bits),
           "planes of window ID, which gate writes and choose a lookup table");
}

void add_layer_keys(std::vector<Key>& keys) {
    add_overlay_keys<0>(keys, "layer1.kind", "layer1.blend = alpha, with less than 32 planes");
    add_overlay_keys<1>(keys, "layer2.kind", "layer2.blend = alpha, with less than 32 planes");
    add_overlay_keys<2>(keys, "layer3.kind", "layer3.blend = alpha, with less than 32 planes");
    using S = SpritesConfig;
    const auto sprites = section(keys, "sprites", &MachineConfig::sprites);
    sprites("count", &S::count, 0, whole(0, max_sprites),
            "over all layers, lower numbers in front");
    sprites("width", &S::width, 16, whole(1, max_pattern_side), "in pixels", needs::sprites);
    sprites("height", &S::height, 16, whole(1, max_pattern_side), "in pixels", needs::sprites);
    sprites("planes", &S::planes, 4, whole(1, 32), "bits a pixel", needs::sprites);
    sprites("per_line", &S::per_line, 8, whole(1, max_sprites),
            "on a fuller line, the highest numbers are dropped", needs::sprites);
}

}  // namespace rasterlab
