#include <rasterlab/instruction.hpp>

namespace {

using namespace rasterlab;

/// Fills the pixels of `box` whose centres lie inside corners of `radius`.
void fill_round_rect(Datapath& datapath, Rect box, int radius) {
    radius = std::min({radius, box.width / 2, box.height / 2});
    // Twice the distance from a corner's centre to that of the pixel `inset` from the edge.
    const auto offset = [&](int inset) { return std::int64_t{2} * (radius - inset) - 1; };
    const std::int64_t limit = std::int64_t{4} * radius * radius;

    datapath.spend(Step::line_setup);
    int inset = radius;
    for (int row = 0; 2 * row < box.height && box.width > 0; ++row) {
        const std::int64_t down = std::max<std::int64_t>(offset(row), 0);
        while (inset > 0 && offset(inset - 1) * offset(inset - 1) + down * down <= limit) {
            datapath.spend(Step::circle_pixel);
            --inset;
        }
        const auto fill_row = [&](int y) {
            datapath.spend(Step::span_setup);
            datapath.write_span({box.left() + inset, y}, box.width - 2 * inset);
        };
        fill_row(box.top() + row);
        if (2 * row + 1 < box.height) fill_row(box.bottom() - 1 - row);  // the middle row only once
    }
}

}  // namespace

void rasterlab::add_instructions(InstructionSet& set) {
    set.add({.mnemonic = "fill_round_rect",
             .operands = {Operand::coordinate("x"), Operand::coordinate("y"),
                          Operand::value("w", 0, 32767), Operand::value("h", 0, 32767),
                          Operand::value("r", 0, 32767)},
             .run =
                 [](Datapath& datapath, const Operands& operands) {
                     fill_round_rect(datapath, {operands[0], operands[1], operands[2], operands[3]},
                                     operands[4]);
                 },
             .help = "Fills w by h pixels, with corners of radius r."});
}
