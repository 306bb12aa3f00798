// The `sprite` instruction, and the picture that each sprite holds.
#include <fmt/format.h>

#include "instructions/family.hpp"
#include "instructions/pattern_room.hpp"

namespace rasterlab {
namespace {

struct SpritePictures {
    std::map<int, std::shared_ptr<const Pattern>> by_number;
};

Pattern cut_sprite(const FullDatapath& datapath, const Resource& picture) {
    const SpritesConfig& sprites = datapath.config().sprites;
    const PatternRoom room{"sprite",
                           {sprites.width, sprites.height},
                           sprites.planes,
                           "sprites.width and height",
                           "sprites.planes"};
    require_fit(room, size_of(picture));
    Pattern pattern = cut_pattern(room, picture, {});
    require_depth(room, pattern);
    pattern.values.resize(pattern.opaque.size(), datapath.colors().color);
    for (Pixel& value : pattern.values) value &= low_bits(datapath.config().table_planes());
    return pattern;
}

/// Without a picture, or with the picture that it holds already, the sprite only moves.
void show_sprite(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const int count = datapath.config().sprites.count;
    const int number = operands[0];
    if (count == 0) throw Fault("sprite: this machine has no sprites; set sprites.count");
    require_number("sprite", number, "sprites.count", count);
    std::shared_ptr<const Pattern>& held = datapath.own_state<SpritePictures>().by_number[number];
    if (operands.size() > 3) {
        Pattern pattern = cut_sprite(datapath, processor.program().resources[to_size(operands[3])]);
        if (held == nullptr || *held != pattern) {
            pay_for_pattern(datapath, PatternKind::sprite, number);
            held = std::make_shared<const Pattern>(std::move(pattern));
        }
    }
    if (held == nullptr)
        throw Fault(fmt::format("sprite: sprite {} has no picture yet; name a .bitmap or an .image",
                                number));
    datapath.settled().set_sprite(number, {operands.point(1), held});
}

}  // namespace

void add_sprite_instruction(InstructionSet& set) {
    Family family(set, "cells and sprites");
    family.add(
        "sprite",
        {Operand::value("n"), Operand::coordinate("x"), Operand::coordinate("y"),
         picture_operand().optional()},
        show_sprite,
        "Shows sprite n with its top left there: an `.image`, a `.bitmap` in the current colour, "
        "or else what it showed before.",
        ".machine \"sprites.count=1\"\n" + std::string(tree_bitmap) +
            "color 1\nfill_circle 24, 16, 13\ncolor 10\nsprite 0, 22, 14, TREE");
}

}  // namespace rasterlab
