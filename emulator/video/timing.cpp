#include "video/timing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

void check_field_rate(double hz) {
    // The rate of a mode made from a limit may round to just beyond it.
    constexpr double tolerance = 1e-4;
    if (hz < min_field_hz * (1 - tolerance) || hz > max_field_hz * (1 + tolerance)) {
        throw InputError(fmt::format("a field rate of {:g} Hz is outside {:g} to {:g} Hz", hz,
                                     min_field_hz, max_field_hz));
    }
}

}  // namespace

double VideoTiming::aspect_ratio() const {
    const auto among = [](int value, std::initializer_list<int> values) {
        return std::ranges::find(values, value) != values.end();
    };
    const bool fills_tube = among(width(), {320, 640, 704, 720, 1440, 2880}) &&
                            among(height(), {200, 240, 256, 288, 350, 400, 480, 512, 576});
    return fills_tube ? 4.0 / 3.0 : static_cast<double>(width()) / (height() * scans_per_row());
}

VideoTiming VideoTiming::at_field_rate(double hz) const {
    check_field_rate(hz);
    VideoTiming scaled = *this;
    scaled.pixel_clock =
        checked_pixel_clock(hz * static_cast<double>(ticks_per_frame()) / fields());
    return scaled;
}

Frequency checked_pixel_clock(double hz) {
    if (hz < 0.01 || hz > max_pixel_clock_hz) {
        throw InputError(fmt::format("a pixel clock of {:g} Hz is outside 0.01 Hz to {:g} GHz", hz,
                                     max_pixel_clock_hz / 1e9));
    }
    return Frequency::from_hz(hz);
}

void check_raster_size(std::int64_t width, std::int64_t height) {
    if (std::min(width, height) < 1 || std::max(width, height) > max_raster_side ||
        width * height > max_raster_pixels) {
        throw InputError(
            fmt::format("a raster of {}x{} is beyond the limit of 1 to {} a side and {} pixels",
                        width, height, max_raster_side, max_raster_pixels));
    }
}

void check_timing(const VideoTiming& timing) {
    check_raster_size(timing.width(), timing.height());
    for (const Axis& axis : {timing.horizontal, timing.vertical}) {
        if (std::min({axis.front, axis.sync, axis.back}) < 0) {
            throw InputError(
                "a porch or sync would be negative: display, sync start, sync end "
                "and total must not decrease");
        }
        if (axis.total() > max_axis_total) {
            throw InputError(fmt::format("a total of {} is beyond the limit of {}", axis.total(),
                                         max_axis_total));
        }
    }
    if (timing.interlaced && timing.doublescan) {
        throw InputError("a mode cannot be both interlaced and double-scanned");
    }
    if (timing.interlaced && timing.height() < 2) {
        throw InputError("an interlaced mode needs at least 2 rows");
    }
    check_field_rate(timing.field_hz());
}

}  // namespace rasterlab
