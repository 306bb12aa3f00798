#include "measure/frame_builder.hpp"

#include <fmt/format.h>

#include "measure/nearest_mode.hpp"

namespace rasterlab {
namespace {

int nearest_int(double value) {
    constexpr double most = 1 << 28;
    return static_cast<int>(std::lround(std::clamp(value, -most, most)));
}

double in_halves(double lines) {
    return std::round(2 * lines) / 2;
}

bool has_half(double lines) {
    return lines != std::floor(lines);
}

/// Takes each pixel in its middle.
Grid<Rgb> paint_rows(const SignalTrace<Rgb>& color, std::span<const TraceStep> starts, int width,
                     double pixel) {
    check_raster_size(width, std::ssize(starts));
    Grid<Rgb> rows(width, int_size(starts));
    for (int y = 0; y < rows.height(); ++y) {
        const TraceStep start = starts[to_size(y)];
        std::size_t change = color.first_from(start);
        for (int x = 0; x < width; ++x) {
            const TraceStep at = start + static_cast<TraceStep>((x + 0.5) * pixel);
            while (change < color.size() && color.place(change) <= at) ++change;
            rows[{x, y}] = color.level_before(change);
        }
    }
    return rows;
}

bool is_lit(Rgb color) {
    return color != 0 && color != unknown_color;
}

Rect box_around(Rect a, Rect b) {
    if (a.empty() || b.empty()) return a.empty() ? b : a;
    const Point corner{std::min(a.x, b.x), std::min(a.y, b.y)};
    return {corner.x, corner.y, std::max(a.right(), b.right()) - corner.x,
            std::max(a.bottom(), b.bottom()) - corner.y};
}

Rect lit_box(const Grid<Rgb>& raster) {
    Rect box;
    for (int y = 0; y < raster.height(); ++y) {
        for (int x = 0; x < raster.width(); ++x) {
            if (is_lit(raster[{x, y}])) box = box_around(box, {x, y, 1, 1});
        }
    }
    return box;
}

/// From the start of vsync to a line whose hsync and pixels begin at these steps. Vsync begins with
/// an hsync, or where the design's counter wraps. That is with the pixels, or a few clocks off.
double lines_from_vsync(const FieldLines& lines, TraceStep vsync, double pixel, double hsync_start,
                        double pixels_start, bool interlaced) {
    const double unit = interlaced ? 0.5 : 1;
    const double to_sync = (hsync_start - static_cast<double>(vsync)) / lines.line;
    if (std::abs(std::remainder(to_sync, unit)) * lines.line <= pixel * 0.75)
        return unit * std::round(to_sync / unit);
    const double to_pixels = (pixels_start - static_cast<double>(vsync)) / lines.line;
    return unit * std::floor(to_pixels / unit + 1.0 / 8);
}

/// Moves a mode's `start` as little as it takes for `length` to cover what is lit.
int covering(int start, int length, int lit_start, int lit_length) {
    if (lit_length == 0 || lit_length > length) return start;
    return std::clamp(start, lit_start + lit_length - length, lit_start);
}

void mark_unknown_pixels(MeasuredFrame& frame) {
    constexpr Rgb magenta = 0xFF00FF;
    const std::span<Rgb> pixels = frame.picture.cells();
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        if (pixels[i] != unknown_color) continue;
        frame.unknown.resize(pixels.size());
        frame.unknown[i] = true;
        pixels[i] = magenta;
    }
}

}  // namespace

/// Without `de`, the picture lies where a monitor would put it: a mode's back porch after the sync.
bool FrameBuilder::cut_out_picture(Field& field, const VideoTrace& trace, const FieldLines& lines,
                                   TraceStep seen) {
    const int total = pixels_.count;
    const double pixel = lines.line / total;
    const int fields = has_half(field.lines) ? 2 : 1;
    const Grid<Rgb> raster = paint_rows(trace.color, lines.sync_starts, total, pixel);
    const auto above_first = [&](int left) {
        const auto start = static_cast<double>(lines.sync_starts.front());
        return lines_from_vsync(lines, field.bounds.start, pixel, start, start + left * pixel,
                                fields == 2);
    };
    const int sync_lines = nearest_int(field.sync_lines * fields);
    const VideoTiming shape{
        {},
        {0, total - field.across.sync, field.across.sync, 0, lines.sync_positive},
        {0, nearest_int(field.lines * fields) - sync_lines, sync_lines, 0,
         field.bounds.sync_positive},
        fields == 2};
    std::optional<VideoTiming> mode = hints_.mode ? hints_.mode : nearest_mode(shape);
    const auto is_near = [](int own, int wanted) { return std::abs(own - wanted) <= wanted / 50; };
    if (mode && (!is_near(total, mode->horizontal.total()) ||
                 !is_near(shape.vertical.total(), mode->lines_per_frame())))
        mode.reset();

    Rect lit = lit_box(raster);
    const int usual_left = mode ? field.across.sync + mode->horizontal.back : lit.x;
    const int first_row = nearest_int(std::floor(above_first(usual_left)));
    lit.y += first_row;
    if (seen == field.bounds.end) lit_ = box_around(lit_, lit);
    Rect area = lit_;
    field.frame.area = MeasuredFrame::Area::lit;
    if (mode) {
        field.frame.area = hints_.mode ? MeasuredFrame::Area::given : MeasuredFrame::Area::standard;
        const int rows = mode->height() * mode->scans_per_row() / fields;
        const int top = (sync_lines + mode->vertical.back * mode->scans_per_row()) / fields;
        area = {covering(usual_left, mode->width(), lit_.x, lit_.width),
                covering(top, rows, lit_.y, lit_.height), mode->width(), rows};
    }
    area.y -= first_row;
    if (area.empty())
        trouble_ = "there is no de, no standard mode is near, and all pixels are black";
    if (area.empty() || area.y < 0 || area.bottom() > raster.height()) return false;
    std::vector<TraceStep> starts;
    for (int y = area.top(); y < area.bottom(); ++y)
        starts.push_back(lines.sync_starts[to_size(y)] + std::llround(area.x * pixel));
    if (starts.back() + std::llround(area.width * pixel) > seen + hints_.jitter &&
        seen != field.bounds.end)
        return false;
    field.frame.picture = paint_rows(trace.color, starts, area.width, pixel);
    field.frame.lit_in_blanking = std::ranges::count_if(raster.cells(), is_lit) -
                                  std::ranges::count_if(field.frame.picture.cells(), is_lit);
    field.across.back = area.x - field.across.sync;
    field.lines_above = above_first(usual_left) + area.y;
    return true;
}

std::optional<FrameBuilder::Field> FrameBuilder::field_of(const VideoTrace& trace,
                                                          const FieldBounds& bounds,
                                                          TraceStep seen) {
    const FieldLines lines(trace, bounds, seen, hints_.jitter);
    if (!lines.has_lines()) {
        trouble_ = "hsync has fewer than two pulses between those of vsync";
        return std::nullopt;
    }
    const auto length = static_cast<double>(bounds.end - bounds.start);
    Field field{bounds, {}, in_halves(length / lines.line)};
    if (lines.odd_lines > 0) field.lines = std::round(length / lines.line);
    field.sync_lines = in_halves(static_cast<double>(bounds.sync_end - bounds.start) / lines.line);
    if (seen == bounds.end)
        pixels_ =
            count_line_pixels(lines, field.lines, Seconds{bounds.time} / length, hints_, pixels_);
    if (pixels_.count == 0) {
        trouble_ = "the pins change at times that fit no pixel clock; give the mode with --mode";
        return std::nullopt;
    }
    const double pixel = lines.line / pixels_.count;
    field.across = {.sync = nearest_int(lines.sync / pixel), .sync_positive = lines.sync_positive};
    field.frame.pixel_basis = pixels_.basis;
    field.frame.clocks_per_pixel = hints_.has_clock ? pixel : 0;
    field.frame.odd_lines = lines.odd_lines;
    field.frame.odd_shown_lines = lines.odd_shown_lines;
    if (!lines.shown_starts.empty()) {
        const auto first = static_cast<double>(lines.shown_starts.front());
        field.frame.picture = paint_rows(trace.color, lines.shown_starts,
                                         std::max(1, nearest_int(lines.shown / pixel)), pixel);
        field.across.back = nearest_int(lines.to_shown / pixel) - field.across.sync;
        field.lines_above = lines_from_vsync(lines, bounds.start, pixel, first - lines.to_shown,
                                             first, has_half(field.lines));
    } else if (hints_.has_enable) {
        trouble_ = "de never shows a line; to do without it, give --signal de=none";
        return std::nullopt;
    } else if (!cut_out_picture(field, trace, lines, seen)) {
        return std::nullopt;
    }
    field.across.active = field.frame.picture.width();
    field.across.front = pixels_.count - field.across.total();
    return field;
}

MeasuredFrame FrameBuilder::finished(Field field, const Axis& down, Duration time) const {
    MeasuredFrame frame = std::move(field.frame);
    VideoTiming& timing = frame.timing;
    timing = {{}, field.across, down, has_half(field.lines)};
    const auto ticks = static_cast<double>(timing.ticks_per_frame());
    double hz = ticks / in_seconds(std::max(time, Duration{1}));
    // Many test benches for Verilator count half clocks, and call them picoseconds.
    constexpr double highest_real_hz = 2e10;
    frame.has_real_time = hints_.has_timescale && hz < highest_real_hz && hz > 1;
    if (!frame.has_real_time) {
        const std::optional<VideoTiming> mode = hints_.mode ? hints_.mode : nearest_mode(timing);
        hz = mode ? mode->pixel_clock.hz() : 60 * ticks / timing.fields();
    }
    // More digits would show only how the dump has rounded its times.
    const double unit = std::pow(10, std::floor(std::log10(std::max(hz, 1.0))) - 6);
    const bool is_as_given =
        hints_.pixel_clock_hz > 0 &&
        (!frame.has_real_time || std::abs(hz / hints_.pixel_clock_hz - 1) < 1e-5);
    timing.pixel_clock =
        checked_pixel_clock(is_as_given ? hints_.pixel_clock_hz : unit * std::round(hz / unit));
    mark_unknown_pixels(frame);
    return frame;
}

/// Of two interlaced fields, the one whose picture follows vsync sooner lies higher on the tube.
std::optional<MeasuredFrame> FrameBuilder::take(Field field) {
    const Grid<Rgb>& own = field.frame.picture;
    std::optional<Field> upper = std::exchange(upper_, std::nullopt);
    Axis down{.active = own.height(), .sync_positive = field.bounds.sync_positive};
    if (!has_half(field.lines)) {
        down.sync = nearest_int(field.sync_lines);
        down.back = nearest_int(field.lines_above) - down.sync;
        down.front = nearest_int(field.lines) - down.total();
        least_rows_ = down.active;
        const Duration time = field.bounds.time;
        return finished(std::move(field), down, time);
    }
    if (!upper || upper->lines_above >= field.lines_above ||
        upper->frame.picture.width() != own.width()) {
        trouble_ = "the video is interlaced, and no upper field is followed by a lower one";
        upper_ = std::move(field);
        return std::nullopt;
    }
    const Grid<Rgb>& above = upper->frame.picture;
    down.active += above.height();
    check_raster_size(own.width(), down.active);
    Grid<Rgb> both(own.width(), down.active);
    for (int y = 0; y < both.height(); ++y) {
        const Grid<Rgb>& source = y % 2 == 0 ? above : own;
        if (y / 2 < source.height()) std::ranges::copy(source.row(y / 2), both.row(y).begin());
    }
    least_rows_ = own.height();
    // As in `Beam`, the counts of a frame are those of its upper field in half lines.
    const int total = nearest_int(upper->lines + field.lines);
    const int first_line = total / 2 - own.height();
    down.sync = nearest_int(2 * upper->sync_lines);
    down.front = nearest_int(2 * (first_line - upper->lines_above));
    down.back = total - down.total();
    field.frame.picture = std::move(both);
    field.frame.odd_lines += upper->frame.odd_lines;
    field.frame.odd_shown_lines += upper->frame.odd_shown_lines;
    const Duration time = upper->bounds.time + field.bounds.time;
    return finished(std::move(field), down, time);
}

std::optional<MeasuredFrame> FrameBuilder::add_field(const VideoTrace& trace,
                                                     const FieldBounds& bounds) {
    last_bounds_ = {bounds, last_bounds_[0]};
    std::optional<Field> field = field_of(trace, bounds, bounds.end);
    if (!field) interrupt();
    return field ? take(std::move(*field)) : std::nullopt;
}

std::optional<MeasuredFrame> FrameBuilder::add_last_field(const VideoTrace& trace, TraceStep start,
                                                          TraceStep sync_end, TraceStep seen) {
    const FieldBounds& alike = last_bounds_[upper_ && last_bounds_[1].time > Duration{} ? 1 : 0];
    const FieldBounds bounds{start, sync_end, start + alike.end - alike.start, alike.time,
                             alike.sync_positive};
    if (bounds.end == start) return std::nullopt;
    const std::string earlier_trouble = trouble_;
    std::optional<Field> field = field_of(trace, bounds, std::min(seen, bounds.end - 1));
    trouble_ = earlier_trouble;
    const int rows = least_rows_ == 0 && upper_ ? upper_->frame.picture.height() - 1 : least_rows_;
    std::optional<MeasuredFrame> frame;
    if (field && rows > 0 && field->frame.picture.height() >= rows) frame = take(std::move(*field));
    const auto has_changed = [&](const auto& signal) {
        return signal.first_from(sync_end) < signal.size();
    };
    has_left_a_part_ =
        !frame && (hints_.has_enable ? has_changed(trace.enable) : has_changed(trace.color));
    return frame;
}

}  // namespace rasterlab
