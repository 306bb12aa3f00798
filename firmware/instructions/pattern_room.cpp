#include "instructions/pattern_room.hpp"

#include <fmt/format.h>

#include "program/operand_spec.hpp"
#include "program/tile_shapes.hpp"

namespace rasterlab {

Operand picture_operand() {
    return OperandSpec{.name = "PICTURE", .kind = OperandSpec::Kind::bitmap, .takes_image = true}
        .operand();
}

void require_fit(const PatternRoom& room, Point size) {
    if (size.x > room.size.x || size.y > room.size.y)
        throw Fault(fmt::format("{}: the picture is {}x{}, and {} allow {}x{}", room.mnemonic,
                                size.x, size.y, room.size_keys, room.size.x, room.size.y));
}

/// The planes above those that are stored choose a part of the table, for the whole pattern.
void require_depth(const PatternRoom& room, const Pattern& pattern) {
    Pixel in_any = 0;
    Pixel in_all = ~Pixel{0};
    for (std::size_t i = 0; i < pattern.values.size(); ++i) {
        if (pattern.opaque[i] == 0) continue;
        in_any |= pattern.values[i];
        in_all &= pattern.values[i];
    }
    const auto needed = static_cast<int>(std::bit_width(in_any & ~in_all));
    if (needed > room.planes)
        throw Fault(
            fmt::format("{}: the image's values differ in their low {} bits, and {} is {}; "
                        "raise that, or give the .image fewer colours",
                        room.mnemonic, needed, room.planes_key, room.planes));
}

Pattern cut_pattern(const PatternRoom& room, const Resource& picture, Point corner) {
    const Rect box{corner.x, corner.y, room.size.x, room.size.y};
    const auto* image = std::get_if<Image>(&picture);
    return image != nullptr ? pattern_of(*image, box) : pattern_of(std::get<Bitmap>(picture), box);
}

void pay_for_pattern(FullDatapath& datapath, PatternKind kind, int number) {
    constexpr int list_word_bits = 32;
    const MachineConfig& config = datapath.config();
    const bool is_tile = kind == PatternKind::tile;
    const WordLayout all = is_tile ? WordLayout::of_tiles(config) : WordLayout::of_sprites(config);
    const std::int64_t rows = is_tile ? config.framebuffer.cell_height : config.sprites.height;
    datapath.spend(Step::decode, ceil_div(rows * all.width() * all.planes(), list_word_bits));
    datapath.hardware().write_pattern(datapath.take_work(), kind, number);
}

}  // namespace rasterlab
