// Tiles and sprites.
#include <fmt/format.h>

#include "datapath/layer_values.hpp"
#include "datapath/tile_shapes.hpp"
#include "instructions/family.hpp"

namespace rasterlab {
namespace {

/// The size and depth that a machine has for its tiles or its sprites, and the keys that say so.
struct PatternRoom {
    const char* mnemonic;
    Point size;
    int planes;
    const char* size_keys;
    const char* planes_key;
};

PatternRoom tile_room(const char* mnemonic, const MachineConfig& config) {
    if (!config.has_cells())
        throw Fault(
            fmt::format("{}: this machine has no cells; set framebuffer.kind to cells", mnemonic));
    return {mnemonic,
            {config.framebuffer.cell_width, config.framebuffer.cell_height},
            config.tile_planes(),
            "framebuffer.cell_width and cell_height",
            "framebuffer.tile_planes"};
}

Point size_of(const Resource& picture) {
    if (const auto* image = std::get_if<Image>(&picture)) return {image->width, image->height};
    return {std::get<Bitmap>(picture).width, std::get<Bitmap>(picture).height};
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

/// An image's values are made for the deepest layer of cells.
Pattern cut_tile(const PatternRoom& room, const MachineConfig& config, const Resource& picture,
                 Point corner) {
    const auto cell_planes = [&](int layer) {
        return config.layer(layer).kind == LayerKind::cells ? config.layer(layer).planes : 0;
    };
    Pattern tile = cut_pattern(room, picture, corner);
    tile.values =
        values_for_layer(room.mnemonic, config,
                         std::ranges::max(config.layer_numbers(), {}, cell_planes), tile.values);
    require_depth(room, tile);
    return tile;
}

void load_tile(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const PatternRoom room = tile_room("tile", datapath.config());
    const Resource& picture = processor.program().resources[to_size(operands[1])];
    require_number("tile", operands[0], "framebuffer.tiles", datapath.config().framebuffer.tiles);
    require_fit(room, size_of(picture));
    datapath.load_tile(operands[0], cut_tile(room, datapath.config(), picture, {}));
}

void load_sheet(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const PatternRoom room = tile_room("tiles", datapath.config());
    const Resource& sheet = processor.program().resources[to_size(operands[1])];
    const Point size = size_of(sheet);
    if (size.x % room.size.x != 0 || size.y % room.size.y != 0)
        throw Fault(fmt::format("tiles: the picture is {}x{}, which is not whole tiles of {}x{}",
                                size.x, size.y, room.size.x, room.size.y));
    const int across = size.x / room.size.x;
    const int count = across * (size.y / room.size.y);
    const int tiles = datapath.config().framebuffer.tiles;
    require_number("tiles", operands[0], "framebuffer.tiles", tiles);
    if (count > tiles - operands[0])
        throw Fault(fmt::format("tiles: {} from tile {} do not fit; framebuffer.tiles is {}", count,
                                operands[0], tiles));
    for (int i = 0; i < count; ++i)
        datapath.load_tile(operands[0] + i,
                           cut_tile(room, datapath.config(), sheet,
                                    {i % across * room.size.x, i / across * room.size.y}));
}

void load_font(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const PatternRoom room = tile_room("tile_font", datapath.config());
    const Font& font = operands[0] < 0
                           ? builtin_font()
                           : std::get<Font>(processor.program().resources[to_size(operands[0])]);
    const auto end =
        font.glyphs.lower_bound(static_cast<char32_t>(datapath.config().framebuffer.tiles));
    for (auto entry = font.glyphs.begin(); operands[0] >= 0 && entry != end; ++entry) {
        const int height = font.ascent + font.descent;
        if (entry->second.advance > room.size.x || height > room.size.y)
            throw Fault(fmt::format("tile_font: the font's cells are {}x{}, and {} allow {}x{}",
                                    entry->second.advance, height, room.size_keys, room.size.x,
                                    room.size.y));
    }
    for (auto entry = font.glyphs.begin(); entry != end; ++entry)
        datapath.load_tile(static_cast<int>(entry->first),
                           pattern_of(entry->second, font, room.size));
}

void show_sprite(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const SpritesConfig& sprites = datapath.config().sprites;
    if (sprites.count == 0) throw Fault("sprite: this machine has no sprites; set sprites.count");
    require_number("sprite", operands[0], "sprites.count", sprites.count);
    std::optional<Pattern> pattern;
    if (operands.size() > 3) {
        const PatternRoom room{"sprite",
                               {sprites.width, sprites.height},
                               sprites.planes,
                               "sprites.width and height",
                               "sprites.planes"};
        const Resource& picture = processor.program().resources[to_size(operands[3])];
        require_fit(room, size_of(picture));
        pattern = cut_pattern(room, picture, {});
        require_depth(room, *pattern);
        pattern->values.resize(pattern->opaque.size(), datapath.colors().color);
        for (Pixel& value : pattern->values) value &= low_bits(datapath.config().table_planes());
    }
    datapath.show_sprite(operands[0], operands.point(1), std::move(pattern));
}

}  // namespace

void add_pattern_instructions(InstructionSet& set) {
    Family family(set, "cells and sprites");
    const Operand picture =
        OperandSpec{.name = "PICTURE", .kind = OperandSpec::Kind::bitmap, .takes_image = true}
            .operand();
    const std::string cells = ".machine \"framebuffer.kind=cells\"\n";
    const std::string tree = ".bitmap TREE\n..#..\n.###.\n#####\n..#..\n.end\n";
    family.add("tile", {Operand::value("n"), picture}, load_tile,
               "Loads a `.bitmap` or an `.image` as tile n. The cells that show it change at once.",
               cells + tree + "tile 1, TREE\ncolor 10\ncell 2, 1, 1\ncell 3, 2, 1");
    family.add(
        "tiles", {Operand::value("first"), picture}, load_sheet,
        "Cuts a picture into tiles, row by row, and loads them from that number on.",
        cells + ".machine \"framebuffer.cell_width=5\"\n.machine \"framebuffer.cell_height=2\"\n" +
            tree + "tiles 1, TREE\ncell 3, 6, 1\ncell 5, 8, 2");
    family.add(
        "tile_font",
        {OperandSpec{.name = "FONT", .kind = OperandSpec::Kind::font, .words = {{"builtin", -1}}}
             .operand()},
        load_font,
        "Loads each glyph of a `.font`, or of `builtin`, as the tile of its code, if there is one.",
        cells + "tile_font builtin\ncell_text 1, 1, \"Font\"");
    family.add(
        "sprite",
        {Operand::value("n"), Operand::coordinate("x"), Operand::coordinate("y"),
         picture.optional()},
        show_sprite,
        "Shows sprite n with its top left there: an `.image`, a `.bitmap` in the current colour, "
        "or else what it showed before.",
        ".machine \"sprites.count=1\"\n" + tree +
            "color 1\nfill_circle 24, 16, 13\ncolor 10\nsprite 0, 22, 14, TREE");
}

}  // namespace rasterlab
