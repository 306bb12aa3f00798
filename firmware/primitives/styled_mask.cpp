#include "primitives/styled_mask.hpp"

#include <cstring>

namespace rasterlab {
namespace {

/// Ink is a bit of its own, so that it can be added to either of the others.
enum Dot : std::uint8_t { bare = 0, ink = 1, paper = 2 };

/// Adds ink where `bits` are not 0, eight dots at a time.
void add_ink(std::uint8_t* dots, const std::uint8_t* bits, int count) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    for (; count >= 8; count -= 8, dots += 8, bits += 8) {
        std::uint64_t old = 0;
        std::uint64_t eight = 0;
        std::memcpy(&old, dots, sizeof old);
        std::memcpy(&eight, bits, sizeof eight);
        const std::uint64_t in_top_bits = ((eight & 0x7F * each_byte) + 0x7F * each_byte) | eight;
        old |= in_top_bits >> 7U & each_byte;
        std::memcpy(dots, &old, sizeof old);
    }
    for (int i = 0; i < count; ++i) dots[i] |= bits[i] != 0 ? ink : bare;
}

/// Clockwise, about the top left corner of pixel (0, 0).
Rect turned(Rect box, int quarter_turns) {
    for (int i = 0; i < quarter_turns; ++i)
        box = {-box.bottom(), box.left(), box.height, box.width};
    return box;
}

/// The least box that covers `box` once it is scaled.
Rect unscaled(Rect box, int scale) {
    const auto left = static_cast<int>(floor_div(box.left(), scale));
    const auto top = static_cast<int>(floor_div(box.top(), scale));
    return {left, top, static_cast<int>(ceil_div(box.right(), scale)) - left,
            static_cast<int>(ceil_div(box.bottom(), scale)) - top};
}

}  // namespace

int StyledMask::lean(int y, int baseline) const {
    constexpr int rows_per_pixel = 3;
    return style_.has(TextStyle::italic)
               ? static_cast<int>(floor_div(baseline - 1 - y, rows_per_pixel))
               : 0;
}

void StyledMask::include(Rect box) {
    if (box.empty()) return;
    if (extent_.empty()) extent_ = box;
    const int left = std::min(extent_.left(), box.left());
    const int top = std::min(extent_.top(), box.top());
    extent_ = {left, top, std::max(extent_.right(), box.right()) - left,
               std::max(extent_.bottom(), box.bottom()) - top};
}

void StyledMask::add(const Bitmap& shape, Point top_left, int baseline) {
    datapath_.spend(Step::glyph_setup);
    if (shape.bits.empty()) return;
    stamps_.push_back({&shape, top_left, baseline});
    const int least_lean = lean(top_left.y + shape.height - 1, baseline);
    include({top_left.x + least_lean, top_left.y,
             shape.width + extra_width() + lean(top_left.y, baseline) - least_lean, shape.height});
}

void StyledMask::add_cell(Rect cell) {
    if (!style_.has(TextStyle::opaque)) return;
    cells_.push_back(cell);
    include(cell);
}

Grid<std::uint8_t> StyledMask::compose(Rect window) const {
    Grid<std::uint8_t> dots(window.width, window.height, bare);
    const Point corner{window.x, window.y};
    for (const Rect cell : cells_) {
        const Rect part = intersect(cell, window);
        for (int y = part.top(); y < part.bottom(); ++y)
            std::fill_n(&dots[Point{part.x, y} - corner], part.width, paper);
    }
    for (const Stamp& stamp : stamps_) {
        const Bitmap& shape = *stamp.shape;
        const int bottom = std::min(stamp.top_left.y + shape.height, window.bottom());
        for (int smear = 0; smear <= extra_width(); ++smear) {
            for (int y = std::max(stamp.top_left.y, window.top()); y < bottom; ++y) {
                const int left = stamp.top_left.x + lean(y, stamp.baseline) + smear;
                const int first = std::max(left, window.left());
                const int count = std::min(left + shape.width, window.right()) - first;
                if (count <= 0) continue;
                add_ink(&dots[Point{first, y} - corner],
                        &shape.row(y - stamp.top_left.y)[to_size(first - left)], count);
            }
        }
    }
    return dots;
}

void StyledMask::write_row(Point start, std::span<std::uint8_t> dots) {
    datapath_.spend(Step::span_setup);
    if (cells_.empty()) {
        datapath_.write_mask(start, dots);
        return;
    }
    values_.resize(dots.size());
    std::ranges::transform(dots, values_.begin(), [&](std::uint8_t dot) {
        return (dot & ink) != 0 ? datapath_.color() : datapath_.background();
    });
    datapath_.write_values(start, values_, dots);
}

void StyledMask::draw(Point origin) {
    const int scale = style_.scale;
    const int back = (4 - style_.quarter_turns) % 4;
    const Rect clip{datapath_.clip().x - origin.x, datapath_.clip().y - origin.y,
                    datapath_.clip().width, datapath_.clip().height};
    const Rect window = intersect(extent_, turned(unscaled(clip, scale), back));
    if (window.empty() || clip.empty()) return;
    Grid<std::uint8_t> dots = compose(window);

    const Rect upright = turned(window, style_.quarter_turns);
    std::vector<std::uint8_t> row(to_size(upright.width) * to_size(scale));
    for (int y = upright.top(); y < upright.bottom(); ++y) {
        const bool as_composed = scale == 1 && back == 0;
        for (int x = 0; x < upright.width && !as_composed; ++x) {
            const Rect source = turned({upright.x + x, y, 1, 1}, back);
            std::fill_n(&row[to_size(x) * to_size(scale)], scale,
                        dots[{source.x - window.x, source.y - window.y}]);
        }
        for (int copy = std::max(y * scale, clip.top());
             copy < std::min((y + 1) * scale, clip.bottom()); ++copy) {
            write_row(origin + Point{upright.x * scale, copy},
                      as_composed ? dots.row(y - window.y) : std::span(row));
        }
    }
}

}  // namespace rasterlab
