// The tiles that engines in lock step visit for one primitive: each once, for all that any of its
// pixels needs.
#pragma once

#include <numeric>

#include "device/access.hpp"
#include "support/grid.hpp"
#include "support/ratio.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

class TileVisits {
public:
    /// What a visit can do, in its order.
    struct Task {
        Surface surface;
        Direction direction;
    };
    static constexpr std::array<Task, 7> tasks{{{Surface::windows, Direction::read},
                                                {Surface::depth, Direction::read},
                                                {Surface::scratch, Direction::read},
                                                {Surface::picture, Direction::read},
                                                {Surface::depth, Direction::write},
                                                {Surface::scratch, Direction::write},
                                                {Surface::picture, Direction::write}}};

    /// Of a buffer of `size`, in pixels.
    TileVisits(Point size, Point tile)
        : width_(tile.x),
          height_(tile.y),
          flags_(static_cast<int>(ceil_div(size.x, tile.x)),
                 static_cast<int>(ceil_div(size.y, tile.y))),
          extents_(to_size(flags_.height())),
          all_covered_(to_size(flags_.width()), 1) {}

    [[nodiscard]] Point tile_of(Point pixel) const {
        return {static_cast<int>(pixel.x / width_), static_cast<int>(pixel.y / height_)};
    }

    void note(const SpanWrite& span, Direction direction) {
        std::size_t index = 0;
        while (tasks[index].surface != span.surface || tasks[index].direction != direction) ++index;
        paints_[index] = span.paint;
        varies_[index] = varies_[index] || span.values != nullptr || span.coverage != nullptr;
        const int right = span.start.x + span.width;
        if (span.coverage == nullptr) {
            const Point first = tile_of(span.start);
            if (span.width > 0)
                mark(first, 1U << index, static_cast<int>((right - 1) / width_) - first.x + 1);
            return;
        }
        for (int x = span.start.x; x < right;) {
            const bool covered = span.coverage[x - span.start.x] != 0;
            if (covered) mark(tile_of({x, span.start.y}), 1U << index);
            x = covered ? static_cast<int>((x / width_ + 1) * width_.value()) : x + 1;
        }
    }
    /// Gives whether the tile had not been shaded yet.
    bool note_shading(Point tile) {
        const bool is_first = (flags_[tile] & shaded) == 0;
        mark(tile, shaded);
        return is_first;
    }

    /// With a pixel cache: the rasterizer needs `time` for some pixels of the tile.
    void add_pixel_time(Point tile, Duration time) {
        if (pixel_times_.cells().empty())
            pixel_times_ = Grid<Duration>(flags_.width(), flags_.height());
        mark(tile, shaded);
        pixel_times_[tile] += time;
    }
    /// Before `take_all`. Each tile takes the longer of its pixels' time and that of its accesses.
    Duration take_cache_time(Duration access_time) {
        Duration sum{};
        for (const int y : rows_) {
            for (int x = extents_[to_size(y)].first; x < extents_[to_size(y)].second; ++x) {
                if ((flags_[{x, y}] & shaded) != 0)
                    sum += std::max(std::exchange(pixel_times_[{x, y}], {}),
                                    std::popcount(flags_[{x, y}] & ~shaded) * access_time);
            }
        }
        return sum;
    }

    /// Calls `visit(span, direction)`, in tiles, for each stretch of a row that has the same task:
    /// row by row from the top, and in each task by task. Gives how many tiles there were, and
    /// forgets them.
    template <typename Visit>
    std::int64_t take_all(const Visit& visit) {
        std::int64_t visited = 0;
        std::ranges::sort(rows_);
        for (const int y : rows_) {
            const auto [left, right] = std::exchange(extents_[to_size(y)], {});
            const std::span<std::uint8_t> row =
                flags_.row(y).subspan(to_size(left), to_size(right - left));
            const unsigned any = std::accumulate(row.begin(), row.end(), std::uint8_t{0},
                                                 std::bit_or<std::uint8_t>{});
            for (std::size_t index = 0; index < tasks.size(); ++index) {
                if ((any >> index & 1U) == 0) continue;
                const auto has_task = [index](std::uint8_t flags) {
                    return (flags >> index & 1U) != 0;
                };
                for (auto first = std::ranges::find_if(row, has_task); first != row.end();) {
                    const auto end = std::find_if_not(first, row.end(), has_task);
                    visit(SpanWrite{tasks[index].surface,
                                    {left + static_cast<int>(first - row.begin()), y},
                                    static_cast<int>(end - first),
                                    paints_[index],
                                    nullptr,
                                    varies_[index] ? all_covered_.data() : nullptr},
                          tasks[index].direction);
                    first = std::find_if(end, row.end(), has_task);
                }
            }
            visited += std::ssize(row) - std::ranges::count(row, 0);
            std::ranges::fill(row, 0);
        }
        rows_.clear();
        varies_ = {};
        return visited;
    }

private:
    static constexpr unsigned shaded = 1U << tasks.size();

    /// So many tiles to the right.
    void mark(Point tile, unsigned flag, int count = 1) {
        auto& [left, right] = extents_[to_size(tile.y)];
        if (right == 0) rows_.push_back(tile.y);
        left = right == 0 ? tile.x : std::min(left, tile.x);
        right = std::max(right, tile.x + count);
        for (std::uint8_t& flags : std::span(&flags_[tile], to_size(count)))
            flags |= static_cast<std::uint8_t>(flag);
    }

    // Of a tile.
    Divisor width_;
    Divisor height_;
    Grid<std::uint8_t> flags_;
    Grid<Duration> pixel_times_;
    std::vector<std::pair<int, int>> extents_;  ///< of each row's marks
    std::vector<int> rows_;                     ///< that have any
    std::array<Paint, tasks.size()> paints_{};  ///< the latest for each task
    /// Whether a task is more than one solid colour. It then gets a mask, and so no block write.
    std::array<bool, tasks.size()> varies_{};
    std::vector<std::uint8_t> all_covered_;
};

}  // namespace rasterlab
