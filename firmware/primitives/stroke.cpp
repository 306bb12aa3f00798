#include "primitives/stroke.hpp"

namespace rasterlab {

Stroke::Stroke(Datapath& datapath)
    : datapath_(datapath),
      width_(datapath.style().line_width),
      plain_(width_ == 1 && datapath.style().dash.solid()),
      reach_(datapath.clip()) {
    if (width_ == 1 || reach_.empty()) return;
    reach_ = {reach_.x - (width_ - 1) / 2, reach_.y - (width_ - 1) / 2, reach_.width + width_ - 1,
              reach_.height + width_ - 1};
    // The pixels of a square whose centres lie in its inscribed circle; lengths in half pixels.
    for (int row = 0; row < width_; ++row) {
        const int dy = 2 * row + 1 - width_;
        int inset = 0;
        while ((2 * inset + 1 - width_) * (2 * inset + 1 - width_) + dy * dy > width_ * width_)
            ++inset;
        pen_.push_back({inset - width_ / 2, width_ - inset - width_ / 2});
    }
}

void Stroke::plot(std::span<const Point> pixels, Step step) {
    if (plain_) {
        datapath_.write_pixels(pixels, step);
        return;
    }
    for (const Point pixel : pixels) {
        datapath_.spend(step);
        plot_styled(pixel);
    }
}

void Stroke::plot_line(Point before, std::span<const Point> pixels) {
    if (datapath_.price_of(Step::line_aside).count == 0) {
        plot(pixels, Step::line_pixel);
        return;
    }
    for (const Point pixel : pixels) {
        datapath_.spend(Step::line_pixel);
        if (pixel.x != before.x && pixel.y != before.y) datapath_.spend(Step::line_aside);
        plot(before = pixel);
    }
}

void Stroke::plot_styled(Point pixel) {
    if (!datapath_.style().dash.on_at(position_++ / width_) || !reach_.contains(pixel)) return;
    if (width_ == 1) {
        datapath_.write_pixel(pixel);
        return;
    }
    datapath_.spend(Step::test_pixel, width_);
    int y = pixel.y - width_ / 2;
    for (const Interval pen : pen_) {
        const Interval mark{pixel.x + pen.left, pixel.x + pen.right};
        std::vector<Interval>& row = rows_[y++];
        if (!row.empty() && mark.left <= row.back().right && mark.right >= row.back().left) {
            row.back() = {std::min(mark.left, row.back().left),
                          std::max(mark.right, row.back().right)};
        } else {
            row.push_back(mark);
        }
    }
}

void Stroke::finish() {
    for (auto& [y, row] : rows_) {
        std::ranges::sort(row, {}, &Interval::left);
        for (auto next = row.begin(); next != row.end();) {
            Interval span = *next;
            for (; next != row.end() && next->left <= span.right; ++next)
                span.right = std::max(span.right, next->right);
            datapath_.spend(Step::span_setup);
            datapath_.write_solid({span.left, y}, span.right - span.left, datapath_.color());
        }
    }
    rows_.clear();
}

}  // namespace rasterlab
