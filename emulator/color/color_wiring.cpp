#include "color/color_wiring.hpp"

namespace rasterlab {

ColorWiring::ColorWiring(const MachineConfig& config, int layer)
    : planes(config.color.lut == LutKind::indexed ? config.table_planes()
                                                  : config.layer(layer).planes),
      guns(config.color.guns),
      lut(layer > 0 && config.color.lut == LutKind::per_gun ? LutKind::none : config.color.lut),
      dac_bits(config.dac.bits) {
    if (lut != LutKind::indexed && guns == 3 && planes >= 3) {
        fields = divide(planes);
    } else {
        fields.fill({0, planes});
    }
}

Pixel ColorWiring::value_like(Pixel value, const ColorWiring& other) const {
    constexpr int bits = 16;
    DacCodes levels{};
    for (std::size_t gun = 0; gun < levels.size(); ++gun)
        levels[gun] = rescale(other.fields[gun].of(value), other.fields[gun].bits, bits);
    if (!divided()) levels.fill(luma(levels));
    Pixel result = low_bits(planes) & ~low_bits(fields[0].shift + fields[0].bits);
    for (std::size_t gun = 0; gun < levels.size(); ++gun) {
        const std::uint64_t scaled = std::uint64_t{levels[gun]} * low_bits(fields[gun].bits);
        result |= static_cast<Pixel>((scaled + low_bits(bits) / 2) / low_bits(bits))
                  << fields[gun].shift;
    }
    return result;
}

std::array<ColorWiring::Field, 3> ColorWiring::divide(int planes) {
    const int shown = planes == 32 ? 24 : planes;
    const int blue = shown / 3;
    const int green = (shown + 2) / 3;
    return {{{blue + green, shown - blue - green}, {blue, green}, {0, blue}}};
}

}  // namespace rasterlab
