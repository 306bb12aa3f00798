#include "crt/flicker.hpp"

#include <complex>
#include <numbers>

#include "crt/phosphor.hpp"

namespace rasterlab {
namespace {

/// Sensitivity of one square degree, `eccentricity` degrees from the centre of gaze.
double local_sensitivity(double hz, double luminance, double eccentricity) {
    const double scaled_hz = ((hz + 2) / (1 + 0.0341811 * eccentricity) - 2) /
                             (0.6678 + 0.222269 * std::log10(luminance));
    const std::complex<double> z{0, 2 * std::numbers::pi * 0.00292069 * scaled_hz};
    const double temporal =
        std::abs(std::pow(1.0 + z, -15) - 0.721095 * std::pow(1.0 + 2.12547 * z, -16));
    return 154.133 * temporal * std::pow(10.0, -0.0330933 * eccentricity) * 1.76801 *
           std::pow(1 + 1.62402 / luminance, -0.533781);
}

/// The angle, in radians, of a circle about the centre that lies within the screen.
double arc_on_screen(const Viewing& viewing, double radius) {
    const double past_sides = std::acos(std::min(1.0, viewing.width_degrees / 2 / radius));
    const double past_top = std::acos(std::min(1.0, viewing.height_degrees / 2 / radius));
    return 4 * std::max(0.0, std::numbers::pi / 2 - past_sides - past_top);
}

Viewing viewing_of(const MachineConfig& config) {
    const double aspect = config.timing.aspect_ratio();
    const double height_cm = config.crt.diagonal_cm / std::hypot(aspect, 1.0);
    const auto degrees = [&](double cm) {
        return 2 * std::atan(cm / 2 / config.crt.distance_cm) * 180 / std::numbers::pi;
    };
    // A shutter passes half of the fields.
    return {config.crt.luminance_cd_m2 / (config.video.stereo ? 2 : 1), degrees(height_cm * aspect),
            degrees(height_cm)};
}

}  // namespace

double flicker_sensitivity(const Viewing& viewing, double hz) {
    constexpr double summation = 3.80022;
    constexpr int rings = 32;
    const double step = std::hypot(viewing.width_degrees, viewing.height_degrees) / 2 / rings;
    double sum = 0;
    for (int ring = 0; ring < rings; ++ring) {
        const double radius = (ring + 0.5) * step;
        sum += std::pow(local_sensitivity(hz, viewing.luminance_cd_m2, radius), summation) *
               arc_on_screen(viewing, radius) * radius * step;
    }
    return std::pow(sum / 6.52801, 1 / summation);
}

double fusion_hz(const Viewing& viewing, const std::function<double(double hz)>& modulation) {
    // Sensitivity peaks near 10 Hz and only falls from there.
    double visible = 10;
    double steady = 400;
    const auto flickers = [&](double hz) {
        return modulation(hz) * flicker_sensitivity(viewing, hz) > 1;
    };
    if (!flickers(visible)) return 0;
    while (steady - visible > 0.01) {
        const double middle = (visible + steady) / 2;
        (flickers(middle) ? visible : steady) = middle;
    }
    return steady;
}

double fusion_hz(const MachineConfig& config) {
    return fusion_hz(viewing_of(config),
                     [&](double hz) { return phosphor_of(config.crt.phosphor).modulation(hz); });
}

Flicker predict_flicker(const MachineConfig& config) {
    const auto verdict = [&](const Viewing& viewing, double hz) {
        constexpr double least_sensitivity = 1e-6;  // keeps the threshold finite
        return FlickerVerdict{hz, phosphor_of(config.crt.phosphor).modulation(hz),
                              1 / std::max(flicker_sensitivity(viewing, hz), least_sensitivity)};
    };
    Flicker flicker{viewing_of(config), {}, {}};
    flicker.field =
        verdict(flicker.viewing, config.timing.field_hz() / (config.video.stereo ? 2 : 1));
    if (config.timing.interlaced && !config.video.stereo) {
        Viewing half_lit = flicker.viewing;
        half_lit.luminance_cd_m2 /= 2;
        flicker.detail = verdict(half_lit, config.timing.frame_hz());
    }
    return flicker;
}

}  // namespace rasterlab
