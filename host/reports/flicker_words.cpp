#include "reports/flicker_words.hpp"

#include <fmt/format.h>

#include "crt/flicker.hpp"

namespace rasterlab {

FlickerWords::FlickerWords(const MachineConfig& config) : text("none on a panel") {
    constexpr double slowest_television_hz = 49;
    if (!config.has_tube()) return;
    const Flicker flicker = predict_flicker(config);
    const bool in_detail = flicker.detail && flicker.detail->visible();
    is_visible = flicker.field.visible();
    is_strong = is_visible && flicker.field.hz < slowest_television_hz;
    if (is_visible) {
        const double steady_hz = fusion_hz(config) * (config.video.stereo ? 2 : 1);
        text =
            fmt::format("{}; steady above {:.0f} Hz", is_strong ? "strong" : "slight", steady_hz);
    } else {
        text = in_detail ? "only in fine detail" : "none";
    }
}

}  // namespace rasterlab
