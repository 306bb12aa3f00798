#include "display/video_output.hpp"

#include <cstring>

namespace rasterlab {

VideoOutput::VideoOutput(const FetchRules& rules, bool keep_codes)
    : rules_(rules),
      picture_(rules.beam.timing().width(), rules.beam.timing().height()),
      rows_(to_size(picture_.height())) {
    if (keep_codes) {
        codes_ = Grid<DacCodes>(picture_.width(), picture_.height());
        values_ = Grid<Pixel>(picture_.width(), picture_.height());
    }
}

void VideoOutput::advance(Duration offset, const FetchedLines::Frame& lines, const Damage& damage,
                          const LookupTable& table) {
    const Beam& beam = rules_.beam;
    const int width = picture_.width();
    const std::int64_t ticks = beam.ticks_before(offset);
    const bool damaged = damage.any();
    for (; scan_ < beam.scans(); ++scan_, x_ = 0) {
        const auto right =
            static_cast<int>(std::clamp<std::int64_t>(ticks - beam.tick_of(scan_, 0), 0, width));
        if (right <= x_) return;
        const RowSource source{lines.sources[to_size(scan_)], table.version()};
        RowSource& held = rows_[to_size(beam.row_of(scan_))];
        if (damaged || held != source) {
            lines.pixels.visit([&](const auto& grid) {
                const auto line = damaged ? damaged_line(grid, damage, right) : grid.row(scan_);
                put_out(line.subspan(to_size(x_), to_size(right - x_)), table);
            });
            held = right - x_ == width && !damaged ? source : RowSource{};
        }
        x_ = right;
        if (right < width) return;
    }
}

template <typename Cell>
void VideoOutput::put_out(std::span<const Cell> pixels, const LookupTable& table) {
    const Point start{x_, rules_.beam.row_of(scan_)};
    table.convert(pixels, &picture_[start]);
    if (codes_.empty()) return;
    std::ranges::copy(pixels, &values_[start]);
    std::ranges::transform(pixels, &codes_[start], [&](Pixel pixel) { return table.codes(pixel); });
}

template <typename Cell>
std::span<const Cell> VideoOutput::damaged_line(const Grid<Cell>& lines, const Damage& damage,
                                                int right) {
    const WordLayout layout = rules_.layout;
    auto& line = std::get<std::vector<Cell>>(damaged_);
    line.resize(to_size(lines.width()));
    // Lines are padded to whole columns, so column n of the frame is the nth of the grid.
    const Cell* const fetched = lines.cells().data();
    const int first_own = scan_ * layout.columns();
    const int* const shown = damage.shown.empty() ? nullptr : &damage.shown[to_size(first_own)];
    const auto copy_columns = [&, to = line.data(), first = layout.column_of(x_),
                               end = layout.column_of(right - 1) + 1](auto pixels_per_column) {
        for (int column = first; column < end; ++column) {
            const std::ptrdiff_t source = shown != nullptr ? shown[column] : first_own + column;
            Cell* const pixels = to + std::ptrdiff_t{column} * pixels_per_column;
            if (source < 0) {
                std::fill_n(pixels, +pixels_per_column, 0);
                continue;
            }
            std::memcpy(pixels, fetched + source * pixels_per_column,
                        to_size(pixels_per_column) * sizeof(Cell));
            if (damage.spoilt == nullptr || !(*damage.spoilt)[to_size(source)]) continue;
            std::transform(pixels, pixels + pixels_per_column, pixels, [&](Cell cell) {
                return static_cast<Cell>(cell ^ layout.all_planes());
            });
        }
    };
    // A constant length makes each of the many short copies one move.
    switch (layout.pixels_per_column()) {
        case 1: copy_columns(std::integral_constant<int, 1>{}); break;
        case 2: copy_columns(std::integral_constant<int, 2>{}); break;
        case 4: copy_columns(std::integral_constant<int, 4>{}); break;
        default: copy_columns(layout.pixels_per_column());
    }
    return line;
}

}  // namespace rasterlab
