#include "controller/course.hpp"

namespace rasterlab {

Course::Course(const Beam& beam, std::size_t field, FetchWindow window, Duration transfer_lead,
               const LineShape& shape, const Placement& placement)
    : shape_(shape.narrowed_to(placement.area.width)),
      placement_(placement),
      window_(window),
      transfer_lead_(transfer_lead),
      clock_(beam.timing().pixel_clock),
      line_ticks_(std::int64_t{beam.timing().horizontal.total()} * shape.repeats) {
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

Duration Course::request_time(int line, int word) const {
    if (shape_.serial) return std::max(window_.open, word_due(line, word) - transfer_lead_);
    const int per_line = shape_.line_words;
    const std::int64_t leaving =
        std::int64_t{line} * per_line + word + shape_.burst_at(word) - 1 - shape_.fifo_words;
    if (leaving < 0) return window_.open;
    return std::max(window_.open, word_due(static_cast<int>(leaving / per_line),
                                           static_cast<int>(leaving % per_line)));
}

int Course::columns_due_before(Duration offset) const {
    if (lines_ == 0) return 0;
    const std::int64_t ticks = clock_.edges_before(offset) - first_tick_;
    if (ticks <= 0) return 0;
    const std::int64_t in_line = std::min<std::int64_t>(
        ceil_div(ticks % line_ticks_, shape_.column_ticks()), shape_.columns);
    return static_cast<int>(std::min(ticks / line_ticks_ * shape_.columns + in_line,
                                     std::int64_t{lines_} * shape_.columns));
}

std::int64_t Course::words_due_before(Duration offset) const {
    const int columns = columns_due_before(offset);
    if (columns == 0) return 0;
    return std::int64_t{columns / shape_.columns} * shape_.line_words +
           std::int64_t{columns % shape_.columns} * shape_.column_words;
}

}  // namespace rasterlab
