// A pixel's value as the numbers that are interpolated and blended apart.
#pragma once

#include "color/color_wiring.hpp"

namespace rasterlab {

/// The nearest whole value from 0 to `top` if `threshold` is a half. Anything but a number is 0.
inline Pixel quantised(double value, double threshold, double top) {
    return static_cast<Pixel>(
        static_cast<std::int64_t>(std::min(top, std::max(0.0, value + threshold))));
}

/// Each gun's planes, and of 32 the top 8 as alpha. A table index or a grey level is one as a
/// whole.
class Channels {
public:
    static constexpr std::size_t alpha = 3;

    Channels(const MachineConfig& config, int layer) {
        const ColorWiring wiring(config, layer);
        const int planes = config.layer(layer).planes;
        if (!wiring.divided() || layer == window_layer) {
            fields_[0] = {0, planes};
            return;
        }
        std::ranges::copy(wiring.fields, fields_.begin());
        fields_[alpha] = {24, 8};
        count_ = planes == 32 ? 4 : 3;
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    /// Without alpha.
    [[nodiscard]] std::size_t colors() const { return std::min(count_, alpha); }
    [[nodiscard]] bool has_alpha() const { return count_ > alpha; }
    [[nodiscard]] Pixel of(Pixel pixel, std::size_t channel) const {
        return fields_[channel].of(pixel);
    }
    [[nodiscard]] Pixel top(std::size_t channel) const { return low_bits(fields_[channel].bits); }
    [[nodiscard]] int shift(std::size_t channel) const { return fields_[channel].shift; }
    [[nodiscard]] Pixel placed(Pixel level, std::size_t channel) const {
        return level << fields_[channel].shift;
    }
    /// Full where there are no planes for it.
    [[nodiscard]] Pixel alpha_of(Pixel pixel) const {
        return has_alpha() ? of(pixel, alpha) : full_alpha;
    }

    /// `weight` / `whole` of `over` and the rest of `under`, to the nearest.
    [[nodiscard]] Pixel mixed(Pixel over, Pixel under, int weight, int whole) const {
        Pixel result = 0;
        for (std::size_t i = 0; i < count_; ++i) {
            const std::int64_t sum =
                std::int64_t{of(over, i)} * weight + std::int64_t{of(under, i)} * (whole - weight);
            result |= placed(static_cast<Pixel>((sum + whole / 2) / whole), i);
        }
        return result;
    }

    friend bool operator==(const Channels& a, const Channels& b) {
        return a.count_ == b.count_ && a.fields_[0].bits == b.fields_[0].bits &&
               a.fields_[0].shift == b.fields_[0].shift;
    }

private:
    std::array<ColorWiring::Field, 4> fields_{};
    std::size_t count_ = 1;
};

}  // namespace rasterlab
