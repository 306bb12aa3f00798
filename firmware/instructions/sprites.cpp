// The `sprite` instruction, and the picture that each sprite holds.
#include <fmt/format.h>

#include "instructions/family.hpp"
#include "instructions/pattern_room.hpp"

namespace rasterlab {
namespace {

struct SpritePictures {
    struct Held {
        Pattern stored;
        std::shared_ptr<const Pattern> shown;  ///< with its flips
    };
    std::map<int, Held> by_number;
};

/// Within the picture's own `size`; a row of the pattern is `pitch` long.
Pattern flipped(const Pattern& pattern, int pitch, Point size, unsigned flips) {
    Pattern result = pattern;
    for (int y = 0; y < size.y && flips != 0; ++y) {
        for (int x = 0; x < size.x; ++x) {
            const Point from = before_flips({x, y}, size, flips);
            result.opaque[to_size(y * pitch + x)] =
                pattern.opaque[to_size(from.y * pitch + from.x)];
            result.values[to_size(y * pitch + x)] =
                pattern.values[to_size(from.y * pitch + from.x)];
        }
    }
    return result;
}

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

/// Without a picture, or with the picture that it holds already, the sprite only moves or flips.
void show_sprite(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const int count = datapath.config().sprites.count;
    const int number = operands[0];
    if (count == 0) throw Fault("sprite: this machine has no sprites; set sprites.count");
    require_number("sprite", number, "sprites.count", count);
    auto& [stored, held] = datapath.own_state<SpritePictures>().by_number[number];
    if (operands.size() > 3) {
        const Resource& picture = processor.program().resources[to_size(operands[3])];
        if (Pattern pattern = cut_sprite(datapath, picture); stored != pattern) {
            pay_for_pattern(datapath, PatternKind::sprite, number);
            stored = std::move(pattern);
        }
        Pattern shown = flipped(stored, datapath.config().sprites.width, size_of(picture),
                                static_cast<unsigned>(operands.value_or(4, 0)));
        if (held == nullptr || *held != shown)
            held = std::make_shared<const Pattern>(std::move(shown));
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
         picture_operand().optional(), flip_operand()},
        show_sprite,
        "Shows sprite n with its top left there: an `.image`, a `.bitmap` in the current colour, "
        "or else what it showed before. A flip costs nothing.",
        ".machine \"sprites.count=1\"\n" + std::string(tree_bitmap) +
            "color 1\nfill_circle 24, 16, 13\ncolor 10\nsprite 0, 22, 14, TREE");
}

}  // namespace rasterlab
