#include "video/timing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

VideoTiming with_counts_scaled(VideoTiming timing, int times, int parts) {
    timing.aspect = timing.aspect_ratio();
    timing.pixel_clock = timing.pixel_clock.scaled(times * times, parts * parts);
    for (Axis* axis : {&timing.horizontal, &timing.vertical}) {
        for (int* count : {&axis->active, &axis->front, &axis->sync, &axis->back})
            *count = *count * times / parts;
    }
    return timing;
}

}  // namespace

void check_field_rate(double hz) {
    // The rate of a mode made from a limit may round to just beyond it.
    constexpr double tolerance = 1e-4;
    if (hz < min_field_hz * (1 - tolerance) || hz > max_field_hz * (1 + tolerance)) {
        throw InputError(fmt::format("a field rate of {:g} Hz is outside {:g} to {:g} Hz", hz,
                                     min_field_hz, max_field_hz));
    }
}

double VideoTiming::aspect_ratio() const {
    if (aspect != 0) return aspect;
    const auto among = [](int value, std::initializer_list<int> values) {
        return std::ranges::find(values, value) != values.end();
    };
    const bool fills_tube = among(width(), {320, 640, 704, 720, 1440, 2880}) &&
                            among(height(), {200, 240, 256, 288, 350, 400, 480, 512, 576});
    if (fills_tube || (scans_per_row() > 1 && width() == 360)) return 4.0 / 3.0;
    // Repeated lines mostly go with wide pixels (400x300), but not always (800x300).
    const double of_rows = static_cast<double>(width()) / height();
    const double of_lines = of_rows / scans_per_row();
    return of_lines >= 1.2 ? of_lines : of_rows;
}

VideoTiming raster_of_samples(const VideoTiming& mode, int samples) {
    if (samples == 1) return mode;
    if (mode.interlaced || mode.scans_per_row() > 1)
        throw InputError(
            "the filter takes the rows once each and in order, so the mode cannot be interlaced or "
            "double-scanned");
    const VideoTiming raster = mode.finer(samples);
    check_timing(raster);
    return raster;
}

VideoTiming VideoTiming::finer(int factor) const {
    return factor == 1 ? *this : with_counts_scaled(*this, factor, 1);
}

VideoTiming VideoTiming::coarser(int factor) const {
    return factor == 1 ? *this : with_counts_scaled(*this, 1, factor);
}

VideoTiming VideoTiming::with_interlace(bool interlace) const {
    if (interlace == interlaced) return *this;
    VideoTiming changed = *this;
    changed.interlaced = interlace;
    // It takes an odd total to put one field between the lines of the other.
    if (interlace && vertical.blanking() > 0 && vertical.total() % 2 == 0) ++changed.vertical.back;
    changed.pixel_clock = checked_pixel_clock(
        pixel_clock.hz() * fields() / changed.fields() *
        (static_cast<double>(changed.ticks_per_frame()) / static_cast<double>(ticks_per_frame())));
    check_timing(changed);
    return changed;
}

bool operator==(const VideoTiming& a, const VideoTiming& b) {
    const auto signals = [](const VideoTiming& timing) {
        return std::tuple(timing.pixel_clock, timing.horizontal, timing.vertical, timing.interlaced,
                          timing.scans_per_row(), timing.odd_line);
    };
    return signals(a) == signals(b);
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
    if (timing.vscan < 1 || timing.vscan > max_vscan ||
        timing.lines_per_frame() > 2 * max_axis_total) {
        throw InputError(fmt::format("vscan must be from 1 to {}, and give at most {} lines",
                                     max_vscan, 2 * max_axis_total));
    }
    if (timing.odd_line && timing.scans_per_row() != 2)
        throw InputError("only a double-scanned mode can have half a row in its total");
    if (timing.interlaced && timing.scans_per_row() > 1) {
        throw InputError("a mode cannot be both interlaced and double-scanned");
    }
    if (timing.interlaced && timing.height() < 2) {
        throw InputError("an interlaced mode needs at least 2 rows");
    }
    check_field_rate(timing.field_hz());
}

std::string clock_unit_hint(double clock_mhz, const VideoTiming& shape) {
    // Toy rasters are run at any rate.
    if (clock_mhz < 1000 || shape.ticks_per_frame() < 10'000) return {};
    for (const auto& [unit, per_mhz] : {std::pair{"kHz", 1e3}, std::pair{"Hz", 1e6}}) {
        const double mhz = clock_mhz / per_mhz;
        const double hz = mhz * 1e6 * shape.fields() / static_cast<double>(shape.ticks_per_frame());
        if (hz >= 10 && hz <= 600) {
            return fmt::format(
                "the clock {:.10g} seems to be in {}, but counts as MHz; {:g} would give {:.2f} Hz",
                clock_mhz, unit, mhz, hz);
        }
    }
    return {};
}

}  // namespace rasterlab
