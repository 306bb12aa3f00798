// A video mode: porches, syncs and a pixel clock.
#pragma once

#include <string>

#include "time/units.hpp"

namespace rasterlab {

/// One direction of the raster, in pixels or lines.
struct Axis {
    int active = 0;
    int front = 0;
    int sync = 0;
    int back = 0;
    bool sync_positive = false;

    [[nodiscard]] constexpr int blanking() const { return front + sync + back; }
    [[nodiscard]] constexpr int total() const { return active + blanking(); }

    friend constexpr bool operator==(const Axis&, const Axis&) = default;
};

enum class ModeSource : std::uint8_t { given, dmt, cta, vga, cvt, gtf, raw };

struct ModeOrigin {
    ModeSource source = ModeSource::given;
    int id = 0;                ///< the DMT ID or VIC, if it has one
    bool changed = false;      ///< by a machine's keys
    bool lacks_clock = false;  ///< its file gave none, so a key must
};

/// Counts as a modeline does: `vertical` covers a whole frame, before any doubling of lines.
struct VideoTiming {
    Frequency pixel_clock;
    Axis horizontal;
    Axis vertical;
    bool interlaced = false;
    bool doublescan = false;
    int vscan = 1;          ///< each row is scanned this many times, on top of `doublescan`
    bool odd_line = false;  ///< a double-scanned frame has one more line of back porch
    double aspect = 0;      ///< of the picture; 0 if it follows from the size
    ModeOrigin origin{};

    [[nodiscard]] int width() const { return horizontal.active; }
    [[nodiscard]] int height() const { return vertical.active; }
    [[nodiscard]] int fields() const { return interlaced ? 2 : 1; }
    [[nodiscard]] int scans_per_row() const { return doublescan ? 2 * vscan : vscan; }
    [[nodiscard]] int lines_per_frame() const {
        return vertical.total() * scans_per_row() + (odd_line ? 1 : 0);
    }
    [[nodiscard]] std::int64_t ticks_per_frame() const {
        return std::int64_t{horizontal.total()} * lines_per_frame();
    }

    [[nodiscard]] double line_hz() const { return pixel_clock.hz() / horizontal.total(); }
    [[nodiscard]] double frame_hz() const { return line_hz() / lines_per_frame(); }
    [[nodiscard]] double field_hz() const { return frame_hz() * fields(); }
    [[nodiscard]] double pixel_clock_hz_at(double field_rate) const {
        return pixel_clock.hz() * field_rate / field_hz();
    }
    [[nodiscard]] Seconds pixel_time() const { return Seconds{1 / pixel_clock.hz()}; }
    [[nodiscard]] Seconds line_time() const { return Seconds{1 / line_hz()}; }

    /// Width over height of the picture on the tube. Unless `aspect` is set, pixels are square, but
    /// for the television and home-computer modes that were made to fill a 4:3 screen.
    [[nodiscard]] double aspect_ratio() const;

    /// The same totals with the pixel clock scaled. Throws InputError beyond the limits.
    [[nodiscard]] VideoTiming at_field_rate(double hz) const;

    /// The same size and field rate, with the other kind of scan. Throws likewise.
    [[nodiscard]] VideoTiming with_interlace(bool interlace) const;

    /// The same frame, cut into `factor` times as many lines, and pixels in a line. It is not
    /// checked.
    [[nodiscard]] VideoTiming finer(int factor) const;
    /// Undoes `finer`.
    [[nodiscard]] VideoTiming coarser(int factor) const;

    /// Whether the signals are the same; `aspect` and `origin` do not count.
    friend bool operator==(const VideoTiming& a, const VideoTiming& b);
};

inline constexpr int max_raster_side = 16384;
inline constexpr int max_axis_total = 32768;
inline constexpr int max_vscan = 32;
inline constexpr std::int64_t max_raster_pixels = std::int64_t{1} << 26;
inline constexpr double min_field_hz = 0.1;
inline constexpr double max_field_hz = 100'000;
inline constexpr double max_pixel_clock_hz = 1e11;

/// The clock for `hz`, or InputError if no mode can have it.
Frequency checked_pixel_clock(double hz);
/// Throws InputError if no mode can have this rate.
void check_field_rate(double hz);
/// Throws InputError if a raster of this size cannot be modelled.
void check_raster_size(std::int64_t width, std::int64_t height);
/// Throws InputError, naming the limit, unless the timing can be modelled.
void check_timing(const VideoTiming& timing);
/// `mode.finer(samples)`, or InputError if that cannot be modelled.
VideoTiming raster_of_samples(const VideoTiming& mode, int samples);
/// Says so if the clock seems to have been given in kHz or Hz for MHz. Otherwise empty.
std::string clock_unit_hint(double clock_mhz, const VideoTiming& shape);
inline std::string clock_unit_hint(const VideoTiming& timing) {
    return clock_unit_hint(timing.pixel_clock.mhz(), timing);
}

/// The vertical axis of an interlaced frame, from a field's numbers less its half line.
constexpr Axis interlaced_frame(Axis field, bool half_line = true) {
    return {2 * field.active, 2 * field.front, 2 * field.sync, 2 * field.back + (half_line ? 1 : 0),
            field.sync_positive};
}

}  // namespace rasterlab
