// `clear` resets the buffer: unlike drawing, it ignores most of the state.
#include <utility>

#include "instructions/cells.hpp"
#include "instructions/family.hpp"

namespace rasterlab {
namespace {

void clear_to_background(FullDatapath& datapath, const Operands& /*operands*/) {
    if (datapath.drawn_layer().has_cells()) {
        clear_cells(datapath);
        return;
    }
    const RasterOp rop = std::exchange(datapath.state.rop, RasterOp::copy);
    const Compose blend = std::exchange(datapath.state.blend, Compose::off);
    const Rect box = datapath.clip();
    for (int y = box.top(); y < box.bottom(); ++y) {
        datapath.spend(Step::span_setup);
        datapath.write_solid({box.left(), y}, box.width, datapath.background());
    }
    datapath.end_primitive(PrimitiveKind::clear);
    datapath.state.rop = rop;
    datapath.state.blend = blend;
}

}  // namespace

void add_clear_instruction(InstructionSet& set) {
    Family(set, "fills")
        .add("clear", {}, clear_to_background,
             "Sets the clip box to the background, whatever the raster op, pattern and blending.",
             "background 1\nclear");
}

}  // namespace rasterlab
