// The instructions that load the tiles which cells show.
#include <fmt/format.h>

#include "instructions/family.hpp"
#include "instructions/pattern_room.hpp"
#include "program/layer_values.hpp"
#include "program/tile_shapes.hpp"

namespace rasterlab {
namespace {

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

void store_tile(FullDatapath& datapath, int number, Pattern tile) {
    pay_for_pattern(datapath, PatternKind::tile, number);
    datapath.settled().set_tile(number, std::move(tile));
}

void load_whole_tile(FullDatapath& datapath, const PatternRoom& room, int number,
                     const Resource& picture) {
    require_fit(room, size_of(picture));
    store_tile(datapath, number, cut_tile(room, datapath.config(), picture, {}));
}

void load_tile(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const PatternRoom room = tile_room("tile", datapath.config());
    require_number("tile", operands[0], "framebuffer.tiles", datapath.config().framebuffer.tiles);
    load_whole_tile(datapath, room, operands[0],
                    processor.program().resources[to_size(operands[1])]);
}

void require_tiles(const MachineConfig& config, int first, int count) {
    const int tiles = config.framebuffer.tiles;
    require_number("tiles", first, "framebuffer.tiles", tiles);
    if (count > tiles - first)
        throw Fault(fmt::format("tiles: {} from tile {} do not fit; framebuffer.tiles is {}", count,
                                first, tiles));
}

void load_sheet(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const PatternRoom room = tile_room("tiles", datapath.config());
    const std::vector<Resource>& resources = processor.program().resources;
    const Resource& sheet = resources[to_size(operands[1])];
    if (const auto* frames = std::get_if<Frames>(&sheet)) {
        require_tiles(datapath.config(), operands[0], int_size(frames->pictures));
        for (int number = operands[0]; const int picture : frames->pictures)
            load_whole_tile(datapath, room, number++, resources[to_size(picture)]);
        return;
    }
    const Point size = size_of(sheet);
    if (size.x % room.size.x != 0 || size.y % room.size.y != 0)
        throw Fault(
            fmt::format("tiles: the picture is {}x{}, which is not whole tiles of {}x{}; .frames "
                        "can cut a sheet "
                        "with a margin, spacing or spare pixels",
                        size.x, size.y, room.size.x, room.size.y));
    const int across = size.x / room.size.x;
    const int count = across * (size.y / room.size.y);
    require_tiles(datapath.config(), operands[0], count);
    for (int i = 0; i < count; ++i)
        store_tile(datapath, operands[0] + i,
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
        store_tile(datapath, static_cast<int>(entry->first),
                   pattern_of(entry->second, font, room.size));
}

}  // namespace

void add_tile_instructions(InstructionSet& set) {
    Family family(set, "cells and sprites");
    const std::string cells = ".machine \"framebuffer.kind=cells\"\n";
    const std::string tree = tree_bitmap;
    family.add("tile", {Operand::value("n"), picture_operand()}, load_tile,
               "Loads a `.bitmap` or an `.image` as tile n. The cells that show it change at once.",
               cells + tree + "tile 1, TREE\ncolor 10\ncell 2, 1, 1\ncell 3, 2, 1");
    OperandSpec sheet = OperandSpec::of(picture_operand());
    sheet.takes_frames = true;
    family.add(
        "tiles", {Operand::value("first"), sheet.operand()}, load_sheet,
        "Cuts a picture into tiles, row by row, and loads them from that number on. It also takes "
        "`.frames`.",
        cells + ".machine \"framebuffer.cell_width=5\"\n.machine \"framebuffer.cell_height=2\"\n" +
            tree + "tiles 1, TREE\ncell 3, 6, 1\ncell 5, 8, 2");
    family.add(
        "tile_font",
        {OperandSpec{.name = "FONT", .kind = OperandSpec::Kind::font, .words = {{"builtin", -1}}}
             .operand()},
        load_font,
        "Loads each glyph of a `.font`, or of `builtin`, as the tile of its code, if there is one.",
        cells + "tile_font builtin\ncell_text 1, 1, \"Font\"");
}

}  // namespace rasterlab
