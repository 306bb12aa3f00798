// The shortcuts for single pixels.
#include "plan/shortcuts.hpp"

namespace rasterlab {

/// Pixels that follow each other with the same work between them, and their sums so far.
struct PlannedPort::PixelRun {
    PixelRun(const Shortcut& shortcut, Duration work_between)
        : shape(shortcut.rules.mask_unit() > 1 ? WriteShape{1, 1, true} : WriteShape{}),
          work(work_between),
          stays_open(shortcut.streams == 1),
          is_one_cycle(shortcut.reads(shape) + shortcut.writes(shape) == 1),
          costs{shortcut.total_time(shape, false), shortcut.total_time(shape, stays_open)},
          strides{costs[0] + std::max(Duration{}, work - shortcut.posted_time(shape, false)),
                  costs[1] + std::max(Duration{}, work - shortcut.posted_time(shape, stays_open))} {
    }

    /// Moves `now` past a pixel that the next reservation holds up. False, with nothing changed,
    /// unless it is one cycle and fits in the gap after that.
    [[gnu::always_inline]] bool wait_for_gap(Arbiter& arbiter, Instant& now, Instant horizon) {
        Instant start = now;
        const Reservation* passed =
            is_one_cycle ? arbiter.grant_after_next(start, costs[0], horizon) : nullptr;
        if (passed == nullptr) return false;
        const Duration stall = std::max(Duration{}, start + costs[0] - now - work);
        (passed->owner == BusOwner::refresh ? stalled.refresh : stalled.scanout) +=
            std::min(stall, start - now);
        now += work + stall;
        return true;
    }

    /// Books `count` pixels that end at `now`, and starts the sums anew.
    void commit(PlannedPort& port, const Shortcut& shortcut, std::int64_t count,
                std::int64_t in_open_rows, Instant now) {
        Timeline& timeline = port.timeline_;
        timeline.pass_until(now, count * work, std::exchange(stalled, {}));
        timeline.totals.pixels += count;
        timeline.totals.reads += count * shortcut.reads(shape);
        timeline.totals.writes += count * shortcut.writes(shape);
        port.drawing_time_ += (count - in_open_rows) * costs[0] + in_open_rows * costs[1];
    }

    WriteShape shape;
    Duration work;
    bool stays_open;  ///< of several streams, the row of the pixel before is closed
    bool is_one_cycle;
    // Indexed by whether a pixel is in the memory row of the one before.
    std::array<Duration, 2> costs;
    std::array<Duration, 2> strides;
    Waits stalled;
};

/// Writes leading pixels while a shortcut holds, and returns how many. The work for the first has
/// been done, and then that for the first one left. A pixel that `is_special` may need other cycles
/// than the rest. The functions come by value, as a store to a byte could change what is in memory.
template <typename RowOf, typename Special, typename Store>
[[gnu::noinline]] std::size_t PlannedPort::write_pixels_at_once(const Shortcut& shortcut,
                                                                std::span<const Point> pixels,
                                                                Duration work, RowOf row_of,
                                                                Special is_special, Store store) {
    PixelRun run(shortcut, work);
    const auto last = pixels.end() - 1;
    for (auto next = pixels.begin();; timeline_.work(work)) {
        timeline_.settle();
        const bool starts_open =
            shortcut.first_stream + shortcut.row_of(*next) == arbiter_.open_row();
        const auto first = next;
        const auto end = starts_open && !run.stays_open ? first : last;
        Instant limit = std::min(arbiter_.gap_end(), shortcut.horizon);
        Instant now = timeline_.now;
        std::int64_t in_open_rows = 0;
        std::int64_t row = starts_open ? row_of(*next) : -1;
        for (; next != end && !is_special(*next); ++next) {
            const Point pixel = *next;
            const auto is_open =
                static_cast<std::size_t>(std::exchange(row, row_of(pixel)) == row_of(pixel));
            if (now + run.costs[is_open] <= limit) [[likely]] {
                now += run.strides[is_open];
                in_open_rows += static_cast<std::int64_t>(is_open);
            } else if (limit != shortcut.horizon &&
                       run.wait_for_gap(arbiter_, now, shortcut.horizon)) {
                limit = std::min(arbiter_.gap_end(), shortcut.horizon);
            } else {
                break;
            }
            store(pixel);
        }
        if (next != first) {
            run.commit(*this, shortcut, next - first, in_open_rows, now);
            arbiter_.set_open_row(shortcut.last_stream + shortcut.row_of(next[-1]));
        }
        // This pixel crosses a reservation, or is the last and stays in flight.
        if (!take_span_at_once(shortcut, *next, 1)) return to_size(next - pixels.begin());
        ++timeline_.totals.pixels;
        store(*next);
        if (next++ == last) return pixels.size();
    }
}

template <typename Cell>
std::size_t PlannedPort::write_leading_pixels(Grid<Cell>& cells, std::span<const Point> pixels,
                                              Duration work, Blend blend) {
    const AccessRules& rules = rules_.picture;
    const Shortcut shortcut(*this, rules, Surface::picture);
    // Any time within these writes tells scan-out that their rows have changed.
    const auto cell_at = [origin = cells.cells().data(), pitch = std::ptrdiff_t{cells.width()},
                          changed_at = memory_.store(Surface::picture).change_times().data(),
                          time = std::max(timeline_.now, timeline_.port_free) +
                                 shortcut.timing.cycle(true)](Point pixel) -> Cell& {
        changed_at[pixel.y] = time;
        return origin[pixel.y * pitch + pixel.x];
    };
    // The last pixel of a line may be alone in its mask unit, and so need no read.
    const int lone_x = rules.mask_unit() > 1 ? cells.width() - 1 : -1;
    if (rules.row_offsets().back() == 0 && lone_x < 0 && shortcut.raced_row < 0 &&
        (blend.keep & rules.layout().all_planes()) == 0) {
        return write_pixels_at_once(
            shortcut, pixels, work, [](Point pixel) { return std::int64_t{pixel.y}; },
            [](Point /*pixel*/) { return false; },
            [cell_at, color = static_cast<Cell>(blend.flip)](Point pixel) {
                cell_at(pixel) = color;
            });
    }
    return write_pixels_at_once(
        shortcut, pixels, work, [&shortcut](Point pixel) { return shortcut.row_of(pixel); },
        [lone_x, raced_row = shortcut.raced_row](Point pixel) {
            return pixel.y == raced_row || pixel.x == lone_x;
        },
        [cell_at, blend](Point pixel) {
            Cell& cell = cell_at(pixel);
            cell = blend.applied_to(cell);
        });
}

void PlannedPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                               const Paint& paint) {
    if (!has_plain_cycles_) {
        MemoryPort::write_pixels(work, pixels, work_between, paint);
        return;
    }
    rules_.picture.prepare(paint);
    const bool quick = allows_shortcuts() && !rules_.picture.slices().empty();
    const Blend blend = Blend::of({paint.color, paint.op, rules_.picture.planes()});
    memory_.store(Surface::picture).visit([&](auto& cells) {
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            timeline_.work(i == 0 ? work : work_between);
            if (quick) i += write_leading_pixels(cells, pixels.subspan(i), work_between, blend);
            if (i < pixels.size()) write_span({Surface::picture, pixels[i], 1, paint});
        }
    });
}

}  // namespace rasterlab
