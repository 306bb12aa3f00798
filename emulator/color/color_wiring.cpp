#include "color/color_wiring.hpp"

namespace rasterlab {

ColorWiring::ColorWiring(const MachineConfig& config)
    : planes(config.framebuffer.planes),
      guns(config.color.guns),
      lut(config.color.lut),
      dac_bits(config.dac.bits) {
    if (lut != LutKind::indexed && guns == 3 && planes >= 3) {
        fields = divide(planes);
    } else {
        fields.fill({0, planes});
    }
}

std::array<ColorWiring::Field, 3> ColorWiring::divide(int planes) {
    const int shown = planes == 32 ? 24 : planes;
    const int blue = shown / 3;
    const int green = (shown + 2) / 3;
    return {{{blue + green, shown - blue - green}, {blue, green}, {0, blue}}};
}

}  // namespace rasterlab
