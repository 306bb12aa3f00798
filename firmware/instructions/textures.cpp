// The instructions that choose a texture, and the textures that the memory holds.
#include <fmt/format.h>

#include "description/chip_limits.hpp"
#include "instructions/family.hpp"
#include "program/layer_values.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

constexpr std::int32_t no_texture = -1;

struct StoredTextures {
    /// By image, and by whether the texture has the levels of a mip-map.
    std::map<std::pair<std::shared_ptr<const Image>, bool>, std::shared_ptr<const TextureMap>> maps;
    std::int64_t words = 0;
};

/// Each engine's bank has a copy of the textures.
void require_room_for_textures(const MachineConfig& config, std::int64_t words) {
    const double kib = capacity_kib(config.memory, WordLayout::of_picture(config).access_bits());
    if (kib == 0 || config.draws_in_bands()) return;
    const std::int64_t bytes = MemoryMap(config).frame_buffer_bytes() +
                               words * config.rasterizer.banks() * config.memory.bus_bits / 8;
    if (static_cast<double>(bytes) <= kib * 1024) return;
    throw Fault(
        fmt::format("texture: with it the buffers and textures take {} KiB, and the memory's size "
                    "is {:.0f} KiB, "
                    "so the limit memory_size is broken",
                    ceil_div(bytes, 1024), kib));
}

/// Stores the image in the memory, unless it is there. Throws Fault if it does not fit.
std::shared_ptr<const TextureMap> stored_texture(FullDatapath& datapath,
                                                 const std::shared_ptr<const Image>& image,
                                                 bool has_levels) {
    auto& stored = datapath.own_state<StoredTextures>();
    std::shared_ptr<const TextureMap>& known = stored.maps[{image, has_levels}];
    if (known != nullptr) return known;
    const MachineConfig& config = datapath.config();
    // As `image` does, this refuses a colour that the picture's planes cannot hold.
    if (config.framebuffer.planes != config.table_planes())
        values_for_layer("texture", config, 0, image->pixels);
    const auto fresh =
        std::make_shared<const TextureMap>(*image, Channels(config, 0), config.framebuffer.planes,
                                           config.memory.bus_bits, has_levels, stored.words);
    require_room_for_textures(config, stored.words + fresh->words());
    datapath.spend(Step::decode, image->stored_words);
    datapath.hardware().write_texture(datapath.take_work(), stored.words, fresh->words());
    stored.words += fresh->words();
    return known = fresh;
}

void select_texture(Processor& processor, const Operands& operands) {
    DrawState& state = processor.datapath().state;
    state.affine = operands.value_or(2, 0) != 0;
    state.filter = static_cast<TextureFilter>(operands.value_or(1, 0));
    state.texture = nullptr;
    if (operands[0] == no_texture) return;
    state.texture =
        stored_texture(processor.datapath(), processor.share_resource<Image>(operands[0]),
                       state.filter == TextureFilter::mipmap);
}

void set_texture_places(FullDatapath& datapath, const Operands& operands) {
    constexpr std::size_t first_w = 6;
    for (std::size_t i = 0; i < datapath.state.texture_places.size(); ++i)
        datapath.state.texture_places[i] = {operands.point(2 * i),
                                            operands.value_or(first_w + i, 1)};
}

}  // namespace

void add_texture_instructions(Family& family) {
    const OperandSpec image{
        .name = "IMAGE", .kind = OperandSpec::Kind::image, .words = {{"off", no_texture}}};
    const std::string planet = ".image PLANET, \"planet.png\"\npalette PLANET\n";
    const std::string white_triangle = "\ntriangle 4, 29, 0, -1, 22, 2, 0, -1, 45, 24, 0, -1";
    family.add(
        "texture",
        {image.operand(), Operand::choice("filter", {"nearest", "bilinear", "mipmap"}).optional(),
         Operand::choice("mapping", {"perspective", "affine"}).optional()},
        select_texture,
        "A triangle's colour is multiplied by this `.image`, which is stored at its first use. "
        "`texture off` ends that.",
        planet + "texture PLANET\nuv 20, 70, 48, 20, 80, 70" + white_triangle);
    std::vector<Operand> places = coordinates({"u0", "v0", "u1", "v1", "u2", "v2"});
    places.push_back(Operand::value("w0", 1).optional());
    for (const char* name : {"w1", "w2"})
        places.push_back(
            OperandSpec{.name = name, .low = 1, .presence = OperandSpec::Presence::with_previous}
                .operand());
    family.add("uv", places, set_texture_places,
               "Sets the texels at the corners of `triangle`, and for perspective their distances.",
               planet + "texture PLANET\nuv 20, 70, 48, 20, 80, 70, 1, 4, 1" + white_triangle);
}

}  // namespace rasterlab
