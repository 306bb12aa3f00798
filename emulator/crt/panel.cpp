#include "crt/panel.hpp"

#include <cmath>

namespace rasterlab {

void panel_light(const MachineConfig& config, const Grid<Rgb>& picture, Grid<Light>& light) {
    std::array<std::array<float, 256>, 3> curves{};
    for (std::size_t gun = 0; gun < curves.size(); ++gun) {
        for (std::size_t code = 0; code < curves[gun].size(); ++code)
            curves[gun][code] =
                static_cast<float>(std::pow(static_cast<double>(code) / 255, config.gamma_of(gun)));
    }
    if (light.bounds() != picture.bounds()) light = Grid<Light>(picture.width(), picture.height());
    std::ranges::transform(picture.cells(), light.cells().begin(), [&](Rgb color) {
        const auto of = [&](std::size_t gun) { return curves[gun][channel(color, gun)]; };
        return Light{of(0), of(1), of(2), 0};
    });
}

}  // namespace rasterlab
