#include "scanout/video_output.hpp"

namespace rasterlab {

VideoOutput::VideoOutput(const BusPlan& plan, bool keep_codes)
    : plan_(plan),
      picture_(plan.beam().timing().width(), plan.beam().timing().height()),
      rows_(to_size(picture_.height())) {
    if (keep_codes) {
        codes_ = Grid<DacCodes>(picture_.width(), picture_.height());
        values_ = Grid<Pixel>(picture_.width(), picture_.height());
    }
}

void VideoOutput::advance(Duration offset, const Fetcher::Lines& lines, const Snow::Spoilt* spoilt,
                          const LookupTable& table) {
    const Beam& beam = plan_.beam();
    const int width = picture_.width();
    const std::int64_t ticks = beam.ticks_before(offset);
    const bool damaged = spoilt != nullptr || !plan_.shown_columns.empty();
    for (; scan_ < beam.scans(); ++scan_, x_ = 0) {
        const auto right =
            static_cast<int>(std::clamp<std::int64_t>(ticks - beam.tick_of(scan_, 0), 0, width));
        if (right <= x_) return;
        const RowSource source{lines.sources[to_size(scan_)], table.version()};
        RowSource& held = rows_[to_size(beam.row_of(scan_))];
        if (damaged) {
            put_out(damaged_pixels(right, lines, spoilt), table);
            held = {};
        } else if (held != source) {
            lines.pixels.visit([&](const auto& grid) {
                put_out(grid.row(scan_).subspan(to_size(x_), to_size(right - x_)), table);
            });
            held = right - x_ == width ? source : RowSource{};
        }
        x_ = right;
        if (right < width) return;
    }
}

template <typename Cell>
void VideoOutput::put_out(std::span<const Cell> pixels, const LookupTable& table) {
    const Point start{x_, plan_.beam().row_of(scan_)};
    table.convert(pixels, &picture_[start]);
    if (codes_.empty()) return;
    std::ranges::copy(pixels, &values_[start]);
    std::ranges::transform(pixels, &codes_[start], [&](Pixel pixel) { return table.codes(pixel); });
}

std::span<const Pixel> VideoOutput::damaged_pixels(int right, const Fetcher::Lines& lines,
                                                   const Snow::Spoilt* spoilt) {
    const WordLayout& layout = plan_.rules.layout;
    damaged_.resize(to_size(layout.first_pixel_of(layout.columns())));
    for (int column = layout.column_of(x_); column <= layout.column_of(right - 1); ++column) {
        const int own = scan_ * layout.columns() + column;
        const int shown = plan_.shown_columns.empty() ? own : plan_.shown_columns[to_size(own)];
        const auto pixels = std::span(damaged_).subspan(to_size(layout.first_pixel_of(column)),
                                                        to_size(layout.pixels_per_column()));
        if (shown < 0) {
            std::ranges::fill(pixels, 0U);
            continue;
        }
        lines.pixels.read(
            {layout.first_pixel_of(shown % layout.columns()), shown / layout.columns()},
            layout.all_planes(), pixels);
        if (spoilt != nullptr && (*spoilt)[to_size(shown)]) {
            for (Pixel& pixel : pixels) pixel ^= layout.all_planes();
        }
    }
    return std::span(damaged_).subspan(to_size(x_), to_size(right - x_));
}

}  // namespace rasterlab
