#include "datapath/layer_values.hpp"
#include "instructions/family.hpp"

namespace rasterlab {
namespace {

/// Rows go in the order that reads each before it is overwritten; the datapath sees to columns.
void blit(FullDatapath& datapath, const Operands& operands) {
    const Point shift = operands.point(4) - operands.point(0);
    const Rect source = intersect(box_of(operands), datapath.bounds());
    const Rect target = intersect(
        {source.x + shift.x, source.y + shift.y, source.width, source.height}, datapath.clip());
    for (int i = 0; i < target.height; ++i) {
        const Point to{target.left(), shift.y > 0 ? target.bottom() - 1 - i : target.top() + i};
        datapath.spend(Step::span_setup);
        datapath.copy_span(to - shift, to, target.width);
    }
}

void draw_image(Processor& processor, const Operands& operands) {
    FullDatapath& datapath = processor.datapath();
    const auto& image = std::get<Image>(processor.program().resources[to_size(operands[2])]);
    const Point corner = operands.point(0);
    const bool is_native =
        datapath.layer_number() == 0 && datapath.planes() == datapath.config().table_planes();
    const Rect visible =
        intersect({corner.x, corner.y, image.width, image.height}, datapath.clip());
    for (int y = visible.top(); y < visible.bottom(); ++y) {
        const std::int64_t row = y - corner.y;
        const std::size_t first = to_size(row * image.width);
        datapath.spend(Step::span_setup);
        // Each row pays for its part of the stored words.
        datapath.spend(Step::decode, image.stored_words * (row + 1) / image.height -
                                         image.stored_words * row / image.height);
        const auto values = std::span(image.pixels).subspan(first, to_size(image.width));
        datapath.write_values(
            {corner.x, y},
            is_native ? values
                      : std::span<const Pixel>(values_for_layer("image", datapath.config(),
                                                                datapath.layer_number(), values)),
            image.opaque.empty() ? nullptr : &image.opaque[first]);
    }
}

}  // namespace

void add_copy_instructions(InstructionSet& set) {
    Family family(set, "masks");
    family.add(
        "blit",
        coordinates({"sx", "sy"}, {size_operand("w"), size_operand("h"), Operand::coordinate("dx"),
                                   Operand::coordinate("dy")}),
        blit,
        "Copies a box, as if through a spare buffer. Source pixels outside the buffer are skipped.",
        "color 10\nfill_circle 12, 12, 9\ncolor 4\ntext 7, 9, \"Hi\"\nblit 3, 3, 19, 19, 26, 10");
    family.add(
        "image",
        coordinates({"x", "y"},
                    {OperandSpec{.name = "IMAGE", .kind = OperandSpec::Kind::image}.operand()}),
        draw_image,
        "Draws an `.image`; its clear pixels are left alone. `palette IMAGE` loads its colours.",
        ".image PLANET, \"planet.png\"\npalette PLANET\nimage -8, -36, PLANET");
}

}  // namespace rasterlab
