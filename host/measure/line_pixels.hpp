// How many pixels a line has. The pins do not say: the clock may be missing or faster than the
// pixels, and a picture without fine detail looks the same with half as many.
#pragma once

#include <optional>

#include "measure/field_lines.hpp"
#include "video/timing.hpp"

namespace rasterlab {

/// What is known of the video beside its pins.
struct VideoHints {
    std::optional<VideoTiming> mode{};  ///< that the user gave
    double pixel_clock_hz = 0;          ///< that the user gave, or else the dump's comment
    bool has_timescale = true;
    bool has_enable = false;  ///< `de` or `blank`
    bool has_clock = false;
    bool clock_is_of_pixels = false;  ///< by its name
    TraceStep jitter = 0;
};

struct LinePixels {
    enum class Basis : std::uint8_t { clock, detail, given, standard, shape };

    int count = 0;
    Basis basis = Basis::clock;
    int least = 1;  ///< the fewest that explain every change so far
};

/// `lines` is the field's length, `step` that of a step of its trace, and `before` what the earlier
/// fields gave.
LinePixels count_line_pixels(const FieldLines& field, double lines, Seconds step,
                             const VideoHints& hints, const LinePixels& before);

}  // namespace rasterlab
