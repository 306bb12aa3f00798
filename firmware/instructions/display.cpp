#include <fmt/format.h>

#include "color/lookup_table.hpp"
#include "instructions/family.hpp"

namespace rasterlab {
namespace {

constexpr std::int32_t grey_palette = -1;
constexpr std::int32_t reset_palette = -2;

void write_entry(FullDatapath& datapath, Pixel index, DacCodes codes) {
    datapath.spend(Step::table_write);
    datapath.settled().write_table(datapath.state.window.value_or(0), index, codes);
}

void set_table_entry(FullDatapath& datapath, const Operands& operands) {
    const int bits = datapath.config().dac.bits;
    DacCodes codes = to_codes(static_cast<Rgb>(operands[1]), bits);
    for (std::size_t gun = 0; gun < codes.size() && operands.size() == 4; ++gun) {
        const auto code = static_cast<std::uint32_t>(operands[1 + gun]);
        if (code > low_bits(bits)) {
            throw Fault(fmt::format("lut: {} is outside 0 to {}, the range of the {}-bit DAC",
                                    operands[1 + gun], low_bits(bits), bits));
        }
        codes[gun] = static_cast<std::uint16_t>(code);
    }
    write_entry(datapath, static_cast<Pixel>(operands[0]), codes);
}

void load_builtin_palette(FullDatapath& datapath, std::int32_t which) {
    MachineConfig model = datapath.config();
    const ColorWiring wiring(model);
    if (which == grey_palette && !wiring.divided()) model.color.guns = 1;
    const LookupTable at_reset{ColorWiring(model)};
    for (Pixel index = 0; index < static_cast<Pixel>(wiring.table_entries()); ++index) {
        write_entry(datapath, index, at_reset.entry(index));
    }
}

void load_palette(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    if (operands[0] < 0) {
        load_builtin_palette(datapath, operands[0]);
        return;
    }
    const Resource& resource = processor.program().resources[to_size(operands[0])];
    const int entries = ColorWiring(datapath.config()).table_entries();
    int index = entries == 0 ? 0 : operands.value_or(1, 0) % entries;
    for (DacCodes codes : palette_of(resource).colors) {
        if (index >= entries) break;
        for (std::uint16_t& code : codes)
            code = rescale(code, Palette::bits, datapath.config().dac.bits);
        write_entry(datapath, static_cast<Pixel>(index++), codes);
    }
}

void wait_for_line(FullDatapath& datapath, const Operands& operands) {
    const int rows = datapath.config().picture_height();
    if (operands[0] < 0 || operands[0] >= rows) {
        throw Fault(fmt::format("wait_line: y is {}, outside the picture's rows 0 to {}",
                                operands[0], rows - 1));
    }
    datapath.settled().wait_line(operands[0]);
}

void scroll_layer(FullDatapath& datapath, const Operands& operands) {
    datapath.drawn_layer().require_frame_buffer("scrolling");
    datapath.settled().scroll(operands.point(0));
}

}  // namespace

void add_display_instructions(InstructionSet& set) {
    Family family(set, "display");
    const Operand blue =
        OperandSpec{.name = "b", .presence = OperandSpec::Presence::with_previous}.operand();
    family.add("lut",
               {Operand::value("i"), Operand::value("rgb"), Operand::value("g").optional(), blue},
               set_table_entry,
               "Sets entry i, modulo the table's length, at the beam's position: to `0xRRGGBB`, or "
               "to r, g, b in the DAC's own width.",
               "color 1\nfill_circle 24, 16, 13\nlut 1, 0xFF8020");
    const OperandSpec palette{
        .name = "PALETTE",
        .kind = OperandSpec::Kind::palette,
        .words = {{"grey", grey_palette}, {"gray", grey_palette}, {"reset", reset_palette}}};
    family.add("palette",
               {palette.operand(), Operand::value("first", 0, max_palette_colors - 1).optional()},
               load_palette,
               "Loads a `.palette`, `.ramp` or `.image`'s colours from entry `first`; or all of "
               "`grey` or `reset`.",
               ".ramp FIRE, 48, 0x200000, 0xFFD040\nmov r0, 47\nnext: color r0\nline r0, 0, r0, "
               "31\nloop r0, next\npalette FIRE");
    family.add(
        "wait_vblank", {},
        [](FullDatapath& d, const Operands& /*operands*/) { d.settled().wait_vblank(); },
        "Waits until the next vertical blanking begins.", "wait_vblank");
    family.add("wait_line", {Operand::value("y")}, wait_for_line,
               "Waits until the blanking just before row y next begins.",
               "top: lut 0, 0x3060C0\nwait_line 20\nlut 0, 0x30A040\nwait_vblank\njump top");
    family.add(
        "beam_row", {register_operand()},
        [](Processor& p, const Operands& o) { p.target(o[0]) = p.datapath().settled().beam_row(); },
        "Reads the row that the beam is on, or -1 in vertical blanking.",
        "wait_line 20\nbeam_row r0\nnumber 18, 12, r0");
    family.add(
        "swap", {}, [](FullDatapath& d, const Operands& /*operands*/) { d.swap(); },
        "Shows what has been drawn from the next vertical blanking, and waits for that unless a "
        "third buffer is free.",
        "swap");
    family.add("scroll", {Operand::value("x"), Operand::value("y")}, scroll_layer,
               "Shows the layer from x, y, wrapping at its edges, from the next line fetched.",
               "fill_circle 24, 16, 13\nscroll 16, 10");
}

}  // namespace rasterlab
