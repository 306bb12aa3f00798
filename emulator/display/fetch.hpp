// The display's reading of one layer, as its output sees it.
#pragma once

#include <numeric>
#include <optional>

#include "controller/fetch_rules.hpp"
#include "display/fetched_lines.hpp"
#include "display/late_columns.hpp"

namespace rasterlab {

/// What went wrong with the fetch of one frame.
struct Damage {
    std::span<const int> shown;  ///< see `LateColumns::shown`
    /// If not null, a flag for each column of each scan whose fetch drawing ran over.
    const std::vector<std::uint8_t>* spoilt = nullptr;

    [[nodiscard]] bool any() const { return !shown.empty() || spoilt != nullptr; }
    [[nodiscard]] bool has(int column) const {
        return (!shown.empty() && shown[to_size(column)] != column) ||
               (spoilt != nullptr && (*spoilt)[to_size(column)] != 0);
    }
    /// How many it `has` from `first` up to `end`.
    [[nodiscard]] int count(int first, int end) const {
        int columns = 0;
        if (shown.empty())
            return std::accumulate(spoilt->begin() + first, spoilt->begin() + end, 0);
        for (int column = first; column < end; ++column) columns += has(column) ? 1 : 0;
        return columns;
    }
};

class Fetch {
public:
    Fetch(const MachineConfig& config, const FetchRules& rules, int layer)
        : rules_(rules),
          layer_(layer),
          size_{config.layer(layer).width, config.layer(layer).rows},
          whole_(config, layer) {
        const Reading reading = Source::of(config, layer)->reading();
        if (reading == Reading::runs || reading == Reading::nothing) whole_ = whole_.by_pixels();
    }
    Fetch(const Fetch&) = delete;
    Fetch& operator=(const Fetch&) = delete;
    virtual ~Fetch() = default;

    /// Fills `lines` from `frame` on, which is about to begin.
    virtual void start_pixels(FetchedLines& lines, std::int64_t frame) = 0;
    /// Catches up with `time`, which is in the current frame or at its end.
    virtual void advance(Instant time) = 0;
    /// After `advance` to its end. Gives its pixels that were late or spoilt.
    virtual std::int64_t end_frame(std::int64_t frame) = 0;
    /// Call before `row` of the shown buffer changes at `time`.
    virtual void before_change(int row, Instant time) = 0;

    // `frame` is the current one, as far as it has got, or the last one.
    [[nodiscard]] virtual const LateColumns& late(std::int64_t frame) const = 0;
    [[nodiscard]] virtual Damage damage(std::int64_t frame) const { return {late(frame).shown()}; }
    /// In any layer, among the first `frames`, which have just ended.
    [[nodiscard]] virtual std::int64_t torn_frames(std::int64_t frames) const = 0;
    /// The least `fifo_level` of any burst. Nothing without a FIFO, or if there was none.
    [[nodiscard]] virtual std::optional<std::int64_t> fifo_least_words() const = 0;

    /// From the next line on; `advance` first.
    void set_scroll(Point origin) { scroll_ = {wrap(origin.x, size_.x), wrap(origin.y, size_.y)}; }
    [[nodiscard]] Point scroll() const { return scroll_; }
    [[nodiscard]] const FetchRules& rules() const { return rules_; }
    [[nodiscard]] int layer() const { return layer_; }
    /// Its widest line, in the columns that are on time or late together.
    [[nodiscard]] const LineShape& whole() const { return whole_; }

    /// Calls `visit(scan, left, right)`, in ticks, for each column of `frame` that is late or
    /// spoilt.
    template <typename Visit>
    void for_each_underflow(std::int64_t frame, const Visit& visit) const {
        const Damage found = damage(frame);
        for (std::size_t field = 0; found.any() && field < rules_.beam.fields().size(); ++field) {
            const Course& course = late(frame).course(field);
            const int ticks = course.shape().column_ticks();
            const int left = course.placement().area.x * whole_.pixel_ticks;
            const int right = left + course.shape().ticks();
            for (int scan = course.scan_of(0); course.covers(scan); ++scan) {
                int column = course.scan_of(course.line_on(scan)) * whole_.columns;
                for (int x = left; x < right; x += ticks) {
                    if (found.has(column++)) visit(scan, x, std::min(x + ticks, right));
                }
            }
        }
    }

protected:
    [[nodiscard]] std::int64_t count_underflow(std::int64_t frame) const {
        const Damage found = damage(frame);
        std::int64_t pixels = 0;
        for (std::size_t field = 0; found.any() && field < rules_.beam.fields().size(); ++field) {
            const Course& course = late(frame).course(field);
            const LineShape& shape = course.shape();
            const int overhang = shape.columns * shape.column_ticks() - shape.ticks();
            for (int line = 0; line < course.lines(); ++line) {
                const int first = course.scan_of(line) * whole_.columns;
                pixels += std::int64_t{shape.repeats} *
                          (found.count(first, first + shape.columns) * shape.column_ticks() -
                           (found.has(first + shape.columns - 1) ? overhang : 0));
            }
        }
        return pixels;
    }
    [[nodiscard]] Course course_at(std::size_t field, Point position) const {
        return rules_.course(field, whole_, size_, position);
    }
    /// The pixel of the buffer that `scan` of a course begins with.
    [[nodiscard]] Point origin_of(const Course& course, int scan) const {
        const Course::Placement& place = course.placement();
        const int row = rules_.beam.row_of(scan);
        const Point origin =
            place.skipped + scroll_ +
            Point{0, (place.scale_y == 1 ? row : row / place.scale_y) - place.area.y};
        return {origin.x < size_.x ? origin.x : origin.x - size_.x,
                origin.y < size_.y ? origin.y : origin.y - size_.y};
    }
    [[nodiscard]] bool on_show(const Course& course, int row) const {
        const Course::Placement& place = course.placement();
        return wrap(row - scroll_.y - place.skipped.y, size_.y) < place.area.height;
    }

private:
    const FetchRules& rules_;
    int layer_;
    Point size_;
    LineShape whole_;
    Point scroll_;
};

}  // namespace rasterlab
