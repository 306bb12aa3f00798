#include "program/layer_values.hpp"

#include <fmt/format.h>

#include "color/color_wiring.hpp"
#include "rasterlab/instruction.hpp"

namespace rasterlab {

std::vector<Pixel> values_for_layer(const char* mnemonic, const MachineConfig& config, int layer,
                                    std::span<const Pixel> values) {
    const ColorWiring from(config);
    const ColorWiring to(config, layer);
    const int planes = config.layer(layer).planes;
    std::vector<Pixel> result(values.begin(), values.end());
    for (Pixel& value : result) {
        if (from.lut != LutKind::indexed && layer != 0) value = to.value_like(value, from);
        if (value <= low_bits(planes)) continue;
        throw Fault(
            fmt::format("{}: the image has the value {}, and the layer has {} planes; give the "
                        ".image at most {} colours",
                        mnemonic, value, planes, low_bits(planes) + 1));
    }
    return result;
}

}  // namespace rasterlab
