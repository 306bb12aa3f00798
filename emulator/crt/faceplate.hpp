// The outside of the CRT: spreads each cell's light by the beam's spot, which leaves scan lines,
// puts the mask over it and encodes it as sRGB. Spot and mask move light but add or lose none.
// A panel has neither: its cells are sharp, and fill the picture.
#pragma once

#include <functional>

#include "color/dac.hpp"
#include "crt/light.hpp"
#include "description/config.hpp"
#include "support/grid.hpp"

namespace rasterlab {

class Faceplate {
public:
    /// A tube's white is shown this bright, which leaves room for the peaks of scan lines and mask.
    static constexpr float white = 0.8F;

    /// Gives the light of a line's cells, which must stay valid until the next call.
    using Lines = std::function<std::span<const Light>(int line)>;

    /// For a picture of `width` by `height`.
    Faceplate(const MachineConfig& config, int width, int height);

    /// The result is valid until the next call.
    const Grid<Rgb>& render(const Lines& lines);
    const Grid<Rgb>& render(const Grid<Light>& light) {
        return render([&](int line) { return light.row(line); });
    }
    [[nodiscard]] Rect bounds() const { return picture_.bounds(); }

private:
    /// For each pixel along one axis, the weights of `taps` cells from `first`.
    struct Filter {
        int taps = 0;
        std::vector<int> first;
        std::vector<float> weights;
    };

    static Filter spot_filter(int cells, int pixels, double sigma_cells, double gap_depth);
    static Filter box_filter(int cells, int pixels);
    void focus_spot(const MachineConfig& config);
    void spread_across(std::span<const Light> cells, std::span<Light> pixels) const;
    void spread_down(int y);
    void encode_row(int y);

    Filter across_;
    Filter down_;
    Grid<Light> mask_;
    std::vector<std::uint8_t> srgb_;
    Grid<Light> recent_lines_;  ///< spread across; line n is in row n modulo the taps
    std::vector<Light> row_;
    Grid<Rgb> picture_;
};

}  // namespace rasterlab
