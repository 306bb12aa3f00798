// Whether the picture flickers, by the elaTCSF model (Cai et al., SIGGRAPH Asia 2024).
// Other models put fusion some 20 Hz lower, so a verdict should name this one.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "description/config.hpp"

namespace rasterlab {

inline constexpr std::string_view flicker_model_name = "elaTCSF";

/// A uniform screen, looked at in its centre.
struct Viewing {
    double luminance_cd_m2 = 0;
    double width_degrees = 0;
    double height_degrees = 0;
};

/// One over the least modulation at `hz` that can be seen.
double flicker_sensitivity(const Viewing& viewing, double hz);

/// The rate above which light of this modulation looks steady; 0 if it always does.
double fusion_hz(const Viewing& viewing, const std::function<double(double hz)>& modulation);

struct FlickerVerdict {
    double hz = 0;
    double modulation = 0;
    double threshold = 0;  ///< the least modulation that is visible at `hz`

    [[nodiscard]] bool visible() const { return modulation > threshold; }
};

struct Flicker {
    Viewing viewing;
    FlickerVerdict field;  ///< a white screen; in stereo, as one eye sees it
    /// Interlaced only: detail that lies in one field, so half the lines, at the frame rate.
    std::optional<FlickerVerdict> detail;
};

/// The machine must have a tube.
Flicker predict_flicker(const MachineConfig& config);

/// The field rate above which this machine's white screen looks steady. It must have a tube.
double fusion_hz(const MachineConfig& config);

}  // namespace rasterlab
