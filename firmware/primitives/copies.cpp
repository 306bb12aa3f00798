#include "primitives/rows.hpp"

namespace rasterlab {
namespace {

/// Rows go in the order that reads each before it is overwritten; the datapath sees to columns.
void blit(Datapath& datapath, const Operands& operands) {
    const Point shift = operands.point(4) - operands.point(0);
    const auto transparent =
        operands.size() > 6 ? std::optional(static_cast<Pixel>(operands[6])) : std::nullopt;
    const Rect source = intersect(box_of(operands), datapath.bounds());
    const Rect target = intersect(
        {source.x + shift.x, source.y + shift.y, source.width, source.height}, datapath.clip());
    for (int i = 0; i < target.height; ++i) {
        const Point to{target.left(), shift.y > 0 ? target.bottom() - 1 - i : target.top() + i};
        datapath.spend(Step::span_setup);
        datapath.copy_span(to - shift, to, target.width, transparent);
    }
}

void draw_image(Datapath& datapath, const Operands& operands) {
    const ImageView image = operands.image(2);
    const Point corner = operands.point(0);
    const Rect visible =
        intersect({corner.x, corner.y, image.width, image.height}, datapath.clip());
    const bool flips_x = (operands.value_or(3, 0) & 1) != 0;
    const bool flips_y = (operands.value_or(3, 0) & 2) != 0;
    for (int y = visible.top(); y < visible.bottom(); ++y) {
        const int row = flips_y ? corner.y + image.height - 1 - y : y - corner.y;
        datapath.spend(Step::span_setup);
        // Each row pays for its part of the stored words.
        datapath.spend(Step::decode, image.stored_words * (row + 1) / image.height -
                                         image.stored_words * row / image.height);
        const auto values = image.row(row);
        const auto opaque = image.opaque_row(row);
        if (flips_x) {
            datapath.write_values({corner.x, y}, std::vector(values.rbegin(), values.rend()),
                                  std::vector(opaque.rbegin(), opaque.rend()));
        } else {
            datapath.write_values({corner.x, y}, values, opaque);
        }
    }
}

}  // namespace

void add_copy_instructions(InstructionSet& set) {
    Rows rows(set, "masks");
    rows.add(
        "blit",
        coordinates({"sx", "sy"},
                    {size_operand("w"), size_operand("h"), Operand::coordinate("dx"),
                     Operand::coordinate("dy"), Operand::value("transparent").optional()}),
        blit,
        "Copies a box, as if through a spare buffer. Source pixels outside the buffer are skipped, "
        "and those of the transparent value.",
        "color 10\nfill_circle 12, 12, 9\ncolor 4\ntext 7, 9, \"Hi\"\nblit 3, 3, 19, 19, 26, 10");
    rows.add("image", coordinates({"x", "y"}, {Operand::image("IMAGE"), flip_operand()}),
             draw_image,
             "Draws an `.image` or a `.picture`; its clear pixels are left alone. `palette IMAGE` "
             "loads its colours.",
             ".image PLANET, \"planet.png\"\npalette PLANET\nimage -8, -36, PLANET");
    rows.add(
        "read_pixel", {Operand::result("rN"), Operand::coordinate("x"), Operand::coordinate("y")},
        [](Datapath& d, const Operands& o) {
            o.set_result(0, static_cast<std::int32_t>(d.read_pixel(o.point(1))));
        },
        "Reads a pixel of the buffer being drawn; outside it, 0.",
        "color 12\npoint 3, 3\nread_pixel r0, 3, 3\nnumber 18, 12, r0");
}

}  // namespace rasterlab
