#include "display/late_columns.hpp"

#include <numeric>

namespace rasterlab {
namespace {

class Arrivals {
public:
    Arrivals(const BusPlan& plan, const MemoryConfig& memory)
        : plan_(plan),
          rules_(plan.rules),
          layout_(plan.rules.layout),
          memory_(memory),
          serial_keeps_up_(serial_time(1) <
                           plan.beam().timing().pixel_clock.edge(layout_.pixels_per_column())) {}

    /// Errs towards false; it only saves the column-by-column check.
    [[nodiscard]] bool clearly_on_time(const Burst& burst) const {
        const Duration first_due = due(burst.scan, layout_.column_of_word(burst.first_word));
        return burst.start + rules_.burst_time(burst.words) <= first_due &&
               (!rules_.vram || serial_keeps_up_);
    }

    /// Notes, at the first column due after it has arrived, each column that `burst` completes.
    void note(const Burst& burst, std::vector<int>& shown) const {
        const bool on_time = clearly_on_time(burst);
        const int first = layout_.column_of_word(burst.first_word);
        for (int column = first; column < layout_.column_of_word(burst.first_word + burst.words);
             ++column) {
            const int index = burst.scan * layout_.columns() + column;
            const int at =
                on_time ? index : std::max(index, first_due_from(ready(burst, column), burst.scan));
            const Beam::Field& field =
                plan_.beam().fields()[to_size(plan_.beam().field_of(burst.scan))];
            if (at < field.end_scan() * layout_.columns())
                shown[to_size(at)] = std::max(shown[to_size(at)], index);
        }
    }

private:
    [[nodiscard]] Duration due(int scan, int column) const {
        return plan_.beam().pixel_due(scan, layout_.first_pixel_of(column));
    }

    [[nodiscard]] Duration serial_time(int columns) const {
        return std::int64_t{columns} * layout_.words_per_column() * memory_.serial_cycle /
               memory_.serial_banks;
    }

    [[nodiscard]] Duration ready(const Burst& burst, int column) const {
        const int last_word = (column + 1) * layout_.words_per_column() - 1 - burst.first_word;
        const Duration read =
            burst.start + rules_.word_done(burst.words, layout_.streams() - 1, last_word);
        if (!rules_.vram) return read;
        // The serial clock starts with the segment's first pixel, or when its transfer is done.
        const int first = layout_.column_of_word(burst.first_word);
        return std::max(read, due(burst.scan, first)) + serial_time(column - first);
    }

    /// The first column due at or after `time`, counting on from `scan` as if its field had no end.
    [[nodiscard]] int first_due_from(Duration time, int scan) const {
        const Beam& beam = plan_.beam();
        const std::int64_t ticks = std::max<std::int64_t>(
            0, beam.ticks_before(std::min(time, plan_.period())) - beam.tick_of(scan, 0));
        const int total = beam.timing().horizontal.total();
        const std::int64_t column = std::min<std::int64_t>(
            ceil_div(ticks % total, layout_.pixels_per_column()), layout_.columns());
        return static_cast<int>((scan + ticks / total) * layout_.columns() + column);
    }

    const BusPlan& plan_;
    const FetchRules& rules_;
    const WordLayout& layout_;
    const MemoryConfig& memory_;
    bool serial_keeps_up_;
};

}  // namespace

std::vector<int> find_shown_columns(const BusPlan& plan, const MemoryConfig& memory) {
    const Arrivals arrivals(plan, memory);
    const WordLayout& layout = plan.rules.layout;
    const std::int64_t words =
        std::transform_reduce(plan.bursts.begin(), plan.bursts.end(), std::int64_t{0}, std::plus{},
                              [](const Burst& burst) { return burst.words; });
    if (words == std::int64_t{plan.beam().scans()} * layout.words_per_line() &&
        std::ranges::all_of(plan.bursts,
                            [&](const Burst& burst) { return arrivals.clearly_on_time(burst); })) {
        return {};
    }

    std::vector<int> shown(to_size(plan.beam().scans()) * to_size(layout.columns()), -1);
    for (const Burst& burst : plan.bursts) arrivals.note(burst, shown);
    bool any_late = false;
    for (const Beam::Field& field : plan.beam().fields()) {
        int newest = -1;
        for (int i = field.first_scan * layout.columns(); i < field.end_scan() * layout.columns();
             ++i) {
            newest = shown[to_size(i)] = std::max(newest, shown[to_size(i)]);
            any_late |= newest != i;
        }
    }
    if (!any_late) return {};
    return shown;
}

}  // namespace rasterlab
