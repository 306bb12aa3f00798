#include "video/formula_modes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

constexpr int character_cell = 8;
constexpr double crt_retrace_us = 550;      // vertical sync and back porch
constexpr double reduced_retrace_us = 460;  // all of the vertical blanking

int field_rows(const ModeRequest& request) {
    return request.interlaced ? request.height / 2 : request.height;
}

double half_line(const ModeRequest& request) {
    return request.interlaced ? 0.5 : 0;
}

/// A whole number of pixels or lines, refused before it can overflow.
int to_count(double value) {
    if (!(std::abs(value) <= max_axis_total)) {
        throw InputError(
            "the formula gives no timing for this size and rate; try raw: or a modeline");
    }
    return static_cast<int>(value);
}

/// The line period if `lines` share what `retrace_us` leaves of a field.
double estimated_line_us(const ModeRequest& request, double retrace_us, double lines) {
    const double picture_us = 1e6 / request.field_hz - retrace_us;
    if (picture_us <= 0) {
        throw InputError(
            fmt::format("at {:g} Hz a field is shorter than the formula's {:g} us of retrace",
                        request.field_hz, retrace_us));
    }
    return picture_us / lines;
}

/// The share of a line that is blanked, in percent, on the default curve of GTF and CVT.
double blanking_percent(double line_us) {
    return 30 - 300 * line_us / 1000;
}

/// CVT tells the monitor the aspect ratio by the length of the vertical sync.
int cvt_vsync_lines(const ModeRequest& request) {
    const auto is = [&](int across, int down) {
        return request.height * across / down == request.width;
    };
    if (is(4, 3)) return 4;
    if (is(16, 9)) return 5;
    if (is(16, 10)) return 6;
    if ((request.height % 4 == 0 && is(5, 4)) || is(15, 9)) return 7;
    return 10;
}

VideoTiming assembled(ModeSource source, const ModeRequest& request, double clock_mhz, Axis across,
                      Axis field) {
    Axis down = request.interlaced ? interlaced_frame(field) : field;
    down.active = request.height;
    return {.pixel_clock = checked_pixel_clock(std::round(clock_mhz * 1000) * 1000),
            .horizontal = across,
            .vertical = down,
            .interlaced = request.interlaced,
            .origin = {source}};
}

}  // namespace

VideoTiming cvt_timing(const ModeRequest& request) {
    constexpr int front_lines = 3;
    constexpr int least_back_lines = 7;
    const int width = request.width / character_cell * character_cell;
    const int vsync = cvt_vsync_lines(request);
    const double line_us = estimated_line_us(
        request, crt_retrace_us, field_rows(request) + front_lines + half_line(request));
    const int retrace = std::max(to_count(crt_retrace_us / line_us) + 1, vsync + least_back_lines);
    const double percent = std::max(blanking_percent(line_us), 20.0);
    const int blanking = to_count(width * percent / (100 - percent) / 16) * 16;
    const int hsync = to_count((width + blanking) * 0.08 / character_cell) * character_cell;
    return assembled(ModeSource::cvt, request,
                     std::floor((width + blanking) / line_us / 0.25) * 0.25,
                     {request.width, blanking / 2 - hsync, hsync, blanking / 2, false},
                     {field_rows(request), front_lines, vsync, retrace - vsync, true});
}

VideoTiming cvt_reduced_timing(const ModeRequest& request, int version) {
    const bool first = version == 1;
    const int width = first ? request.width / character_cell * character_cell : request.width;
    const int vsync = first ? cvt_vsync_lines(request) : 8;
    const int least_front = first ? 3 : 1;
    const int least_back = first ? 7 : 6;
    const double line_us = estimated_line_us(request, reduced_retrace_us, field_rows(request));
    const int blank_lines =
        std::max(to_count(reduced_retrace_us / line_us) + 1, least_front + vsync + least_back);
    // Version 1 fixes the front porch, version 2 the back porch.
    const int front = first ? least_front : blank_lines - vsync - least_back;
    const Axis across =
        first ? Axis{request.width, 48, 32, 80, true} : Axis{request.width, 8, 32, 40, true};
    const double lines = field_rows(request) + blank_lines + half_line(request);
    const double step_mhz = first ? 0.25 : 0.001;
    const double mhz = request.field_hz * lines * (width + across.blanking()) / 1e6;
    return assembled(ModeSource::cvt, request, std::floor(mhz / step_mhz) * step_mhz, across,
                     {field_rows(request), front, vsync, blank_lines - front - vsync, false});
}

VideoTiming gtf_timing(const ModeRequest& request) {
    constexpr int front_lines = 1;
    constexpr int vsync = 3;
    const int width = to_count(std::round(request.width / 8.0)) * character_cell;
    const double lines_before_retrace =
        (request.interlaced ? std::round(request.height / 2.0) : request.height) + front_lines +
        half_line(request);
    const int retrace = to_count(std::round(
        crt_retrace_us / estimated_line_us(request, crt_retrace_us, lines_before_retrace)));
    const double line_us = 1e6 / request.field_hz / (lines_before_retrace + retrace);
    const double percent = blanking_percent(line_us);
    const int blanking = to_count(std::round(width * percent / (100 - percent) / 16)) * 16;
    const int hsync =
        to_count(std::round((width + blanking) * 0.08 / character_cell)) * character_cell;
    return assembled(ModeSource::gtf, request, (width + blanking) / line_us,
                     {width, blanking / 2 - hsync, hsync, blanking / 2, false},
                     {field_rows(request), front_lines, vsync, retrace - vsync, true});
}

VideoTiming raw_timing(const ModeRequest& request) {
    VideoTiming shape{
        {}, {.active = request.width}, {.active = request.height}, request.interlaced};
    shape.origin.source = ModeSource::raw;
    return shape.at_field_rate(request.field_hz);
}

}  // namespace rasterlab
