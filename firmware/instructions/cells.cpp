#include "instructions/cells.hpp"

#include <fmt/format.h>

#include "instructions/family.hpp"

namespace rasterlab {
namespace {

void require_cells(const char* mnemonic, const FullDatapath& datapath) {
    if (datapath.drawn_layer().has_cells()) return;
    const int layer = datapath.drawn_layer().number;
    const char* const advice = datapath.config().has_cells() ? "'layer' selects one that has"
                                                             : "set framebuffer.kind to cells";
    throw Fault(fmt::format("{}: {} has no cells; {}", mnemonic,
                            layer == 0 ? "the picture" : "this layer", advice));
}

/// `count` cells of a row. A cell is written if its top left pixel is within the clip.
void write_cells(FullDatapath& datapath, Point first, int count, MapCell cell) {
    const FramebufferConfig& buffer = datapath.config().framebuffer;
    const auto cell_from = [&](int x, int y) {
        return Point{static_cast<int>(ceil_div(x, buffer.cell_width)),
                     static_cast<int>(ceil_div(y, buffer.cell_height))};
    };
    const Rect clip = datapath.clip();
    const Point corner = cell_from(clip.left(), clip.top());
    const Point size = cell_from(clip.right(), clip.bottom()) - corner;
    const Rect cells =
        intersect({first.x, first.y, count, 1}, {corner.x, corner.y, size.x, size.y});
    datapath.spend(Step::span_setup);
    if (cells.empty()) return;
    const Paint paint{CellCode(datapath.config(), datapath.drawn_layer().number).pack(cell)};
    datapath.hardware().write_span(datapath.take_work(),
                                   {Surface::picture, {cells.x, cells.y}, cells.width, paint});
    datapath.settled().show_cells({cells.x, cells.y}, cells.width);
}

void put_cell(FullDatapath& datapath, Point place, int tile, unsigned flips = 0) {
    write_cells(datapath, place, 1, {tile, datapath.color(), datapath.background(), flips});
}

MapCell blank_cell(const FullDatapath& datapath) {
    return {0, datapath.background(), datapath.background()};
}

void require_flips(const char* mnemonic, const FramebufferConfig& buffer, unsigned flips) {
    if (flips != 0 && !buffer.cell_flips)
        throw Fault(
            fmt::format("{}: a cell is flipped, and this machine cannot do that; set "
                        "framebuffer.cell_flips to true",
                        mnemonic));
    if ((flips & flip::diagonal) != 0 && buffer.cell_width != buffer.cell_height)
        throw Fault(fmt::format("{}: a cell is turned, which needs square cells", mnemonic));
}

void show_cell(FullDatapath& datapath, const Operands& operands) {
    require_cells("cell", datapath);
    require_number("cell", operands[2], "framebuffer.tiles", datapath.config().framebuffer.tiles);
    const auto flips = static_cast<unsigned>(operands.value_or(3, 0));
    require_flips("cell", datapath.config().framebuffer, flips);
    put_cell(datapath, operands.point(0), operands[2], flips);
}

/// `word` is as Tiled writes it: -1 for no tile, or else with the flips in its three top bits.
void put_map_word(FullDatapath& datapath, Point place, std::int32_t word, int first_tile) {
    const FramebufferConfig& buffer = datapath.config().framebuffer;
    if (word == -1) {
        if (first_tile == 0)
            throw Fault(
                "cell_map: the map has empty cells, which show tile 0; load its tiles from 1 on");
        write_cells(datapath, place, 1, blank_cell(datapath));
        return;
    }
    const auto bits = static_cast<std::uint32_t>(word);
    const unsigned flips = (bits >> 31U) * flip::x + (bits >> 30U & 1U) * flip::y +
                           (bits >> 29U & 1U) * flip::diagonal;
    const int tile = first_tile + static_cast<int>(bits & low_bits(29));
    require_number("cell_map", tile, "framebuffer.tiles", buffer.tiles);
    require_flips("cell_map", buffer, flips);
    put_cell(datapath, place, tile, flips);
}

void show_map(FullDatapath& datapath, const Operands& operands) {
    require_cells("cell_map", datapath);
    require_number("cell_map", operands[5], "framebuffer.tiles",
                   datapath.config().framebuffer.tiles);
    std::int64_t address = operands[2];
    for (int y = 0; y < operands[4]; ++y) {
        for (int x = 0; x < operands[3]; ++x) {
            datapath.spend(Step::arithmetic);
            put_map_word(datapath, operands.point(0) + Point{x, y}, operands.load(address++),
                         operands[5]);
        }
    }
}

void print_cells(const char* mnemonic, FullDatapath& datapath, Point place, std::string_view text) {
    require_cells(mnemonic, datapath);
    const int tiles = datapath.config().framebuffer.tiles;
    const int left = place.x;
    for (const char32_t character : decode_utf8(text)) {
        if (character == U'\n') {
            place = {left, place.y + 1};
            continue;
        }
        const auto tile = static_cast<int>(character);
        if (tile >= tiles)
            throw Fault(fmt::format("{}: U+{:04X} is beyond the last tile; framebuffer.tiles is {}",
                                    mnemonic, tile, tiles));
        put_cell(datapath, place, tile);
        ++place.x;
    }
}

void print_number(FullDatapath& datapath, const Operands& operands) {
    const std::string digits = std::to_string(operands[2]);
    datapath.spend(Step::divide, std::ssize(digits));
    print_cells("cell_number", datapath, operands.point(0), digits);
}

}  // namespace

void clear_cells(FullDatapath& datapath) {
    const Rect clip = datapath.clip();
    const int height = datapath.config().framebuffer.cell_height;
    for (auto row = static_cast<int>(ceil_div(clip.top(), height)); row * height < clip.bottom();
         ++row)
        write_cells(datapath, {0, row}, datapath.drawn_layer().layout.width(),
                    blank_cell(datapath));
}

void add_cell_instructions(InstructionSet& set) {
    Family family(set, "cells and sprites");
    const std::string machine = ".machine \"framebuffer.kind=cells\"\n";
    family.add(
        "cell", coordinates({"column", "row"}, {Operand::value("n"), flip_operand()}), show_cell,
        "Shows tile n there: a bitmap's in the current colour, and the background where it is "
        "clear.",
        machine + "background 1\ncell 2, 1, 'A'");
    family.add("cell_map",
               coordinates({"column", "row"}, {Operand::value("address"), size_operand("w"),
                                               size_operand("h"), Operand::value("first")}),
               show_map,
               "Shows w by h data words as cells. Word n is tile first + n, -1 is an empty cell, "
               "and the top bits are Tiled's flips.",
               machine + "level: .word 0, -1, 1, 2, 3, -1\ncell_map 1, 1, level, 3, 2, 'A'");
    family.add(
        "cell_text", coordinates({"column", "row"}, {Operand::text("\"string\"")}),
        [](FullDatapath& d, const Operands& o) {
            print_cells("cell_text", d, o.point(0), o.text(2));
        },
        "Shows the tile of each character's code, from there on. `\\n` starts a new row.",
        machine + R"(cell_text 1, 1, "Text\nmode")");
    family.add("cell_number", coordinates({"column", "row"}, {Operand::value("v")}), print_number,
               "Shows a value in decimal, likewise.", machine + "cell_number 1, 1, 80 * 25");
}

}  // namespace rasterlab
