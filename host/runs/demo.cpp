#include "runs/demo.hpp"

#include "files/input.hpp"
#include "runs/job.hpp"

namespace rasterlab {
namespace {

/// What the art and the map of runner.dl take.
bool suits_the_game(const MachineConfig& machine) {
    const FramebufferConfig& buffer = machine.framebuffer;
    const SpritesConfig& sprites = machine.sprites;
    const bool has_tiles = buffer.cell_width == 8 && buffer.cell_height == 8 &&
                           buffer.tiles >= 224 && machine.tile_planes() >= 2;
    const bool has_colors = buffer.planes >= 4 && machine.color.lut == LutKind::indexed;
    const bool has_map = machine.picture_width() % 64 == 0 && machine.picture_height() >= 232 &&
                         buffer.offscreen_columns == 256;
    return has_tiles && has_colors && has_map && sprites.count >= 10 && sprites.width >= 8 &&
           sprites.height >= 12;
}

}  // namespace

std::string example_for(const MachineConfig& machine) {
    if (machine.video.stereo) return example_path("stereo.dl");
    if ((machine.has_primitive_processors() || machine.has_pixel_cache()) &&
        machine.framebuffer.planes >= 24 && machine.framebuffer.depth_bits >= 10)
        return example_path("shards.dl");
    if (machine.draws_in_bands()) return example_path("moons.dl");
    if (machine.framebuffer.kind != LayerKind::cells) return demo_path();
    return example_path(suits_the_game(machine) ? "runner.dl" : "text-mode.dl");
}

}  // namespace rasterlab
