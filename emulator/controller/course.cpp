#include "controller/course.hpp"

namespace rasterlab {

Course::Course(const Beam& beam, std::size_t field, FetchWindow window, Duration transfer_lead,
               const LineShape& shape, const Placement& placement)
    : shape_(shape.narrowed_to(placement.area.width)),
      placement_(placement),
      window_(window),
      transfer_lead_(transfer_lead),
      clock_(beam.timing().pixel_clock),
      line_ticks_(std::int64_t{beam.timing().horizontal.total()} * shape.repeats),
      column_ticks_(shape_.column_ticks()),
      fifo_lines_(shape_.fifo_words / std::max(1, shape_.line_words)),
      fifo_rest_(shape_.fifo_words - fifo_lines_ * shape_.line_words) {
    // A line's last column may be a part of one.
    const std::int64_t to_next_line =
        line_ticks_.value() - (shape_.columns - 1) * column_ticks_.value();
    least_column_time_ = clock_.edge(std::min(column_ticks_.value(), to_next_line));
    const Beam::Field& own = beam.fields()[field];
    const auto lines_above = [&](int row) {
        return beam.line_reaching(row * placement.scale_y, static_cast<int>(field)) -
               own.first_line;
    };
    const int above = lines_above(placement.area.top());
    first_scan_ = own.first_scan + above;
    lines_ = (lines_above(placement.area.bottom()) - above) / shape.repeats;
    if (lines_ > 0) first_tick_ = beam.tick_of(first_scan_, placement.area.x * shape.pixel_ticks);
}

std::pair<int, int> Course::due_before(Duration offset) const {
    const std::int64_t ticks = clock_.edges_before(offset) - first_tick_;
    if (ticks <= 0) return {};
    const std::int64_t lines = ticks / line_ticks_;
    if (lines >= lines_) return {lines_, 0};
    const std::int64_t columns = (ticks % line_ticks_ + column_ticks_.value() - 1) / column_ticks_;
    if (columns >= shape_.columns) return {static_cast<int>(lines) + 1, 0};
    return {static_cast<int>(lines), static_cast<int>(columns)};
}

int Course::columns_due_before(Duration offset) const {
    const auto [lines, columns] = due_before(offset);
    return lines * shape_.columns + columns;
}

std::int64_t Course::words_due_before(Duration offset) const {
    const auto [lines, columns] = due_before(offset);
    return std::int64_t{lines} * shape_.line_words + std::int64_t{columns} * shape_.column_words;
}

}  // namespace rasterlab
