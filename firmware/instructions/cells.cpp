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

void put_cell(FullDatapath& datapath, Point place, int tile) {
    write_cells(datapath, place, 1, {tile, datapath.color(), datapath.background()});
}

void show_cell(FullDatapath& datapath, const Operands& operands) {
    require_cells("cell", datapath);
    require_number("cell", operands[2], "framebuffer.tiles", datapath.config().framebuffer.tiles);
    put_cell(datapath, operands.point(0), operands[2]);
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
    const MapCell blank{0, datapath.background(), datapath.background()};
    for (auto row = static_cast<int>(ceil_div(clip.top(), height)); row * height < clip.bottom();
         ++row)
        write_cells(datapath, {0, row}, datapath.drawn_layer().layout.width(), blank);
}

void add_cell_instructions(InstructionSet& set) {
    Family family(set, "cells and sprites");
    const std::string machine = ".machine \"framebuffer.kind=cells\"\n";
    family.add(
        "cell", coordinates({"column", "row"}, {Operand::value("n")}), show_cell,
        "Shows tile n there: a bitmap's in the current colour, and the background where it is "
        "clear.",
        machine + "background 1\ncell 2, 1, 'A'");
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
