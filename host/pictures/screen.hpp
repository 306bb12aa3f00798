// The tube or panel as a picture, for the window and for `--crt-png` alike.
#pragma once

#include <optional>

#include "crt/faceplate.hpp"
#include "crt/tube.hpp"

namespace rasterlab {

/// The largest box of the mode's shape within `width` by `height`, centred.
Rect fit_picture(const VideoTiming& timing, int width, int height);
/// A size that shows scan lines: each at least two pixels high, unless they are very many.
Rect natural_screen_size(const VideoTiming& timing);

class Screen {
public:
    explicit Screen(const MachineConfig& config);

    /// `light` as it looks through a faceplate of `size`, or the monitor's complaint if the mode is
    /// out of its range. Valid until the next call.
    const Grid<Rgb>& render(Rect size);
    /// As `render`, with the light that `lines` gives in place of `light`.
    const Grid<Rgb>& render(Rect size, const Faceplate::Lines& lines);

    /// For a panel: `light` becomes that of `picture`.
    void hold(const Grid<Rgb>& picture);

    std::optional<Tube> tube;  ///< unless it is a panel
    Grid<Light> light;

private:
    MachineConfig config_;
    std::optional<Faceplate> faceplate_;
    Grid<Rgb> complaint_;
};

}  // namespace rasterlab
