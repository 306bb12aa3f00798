#include "pictures/screen.hpp"

#include <fmt/format.h>

#include "budget/budget.hpp"
#include "crt/panel.hpp"
#include "program/resources.hpp"

namespace rasterlab {
namespace {

/// One line in the built-in font, centred across, with its baseline `below` glyph dots under the
/// middle.
void draw_caption(Grid<Rgb>& picture, std::string_view text, int below, Rgb color) {
    const int scale = std::max(1, picture.width() / 160);
    const int advance = builtin_font().glyph_for(U' ')->advance;
    Point pen{-int_size(text) * advance / 2, below};
    for (const char c : text) {
        const Glyph& glyph = *builtin_font().glyph_for(static_cast<char32_t>(c));
        const Point corner{picture.width() / 2 + (pen.x + glyph.offset.x) * scale,
                           picture.height() / 2 + (pen.y + glyph.offset.y) * scale};
        const Rect box =
            intersect({corner.x, corner.y, glyph.shape.width * scale, glyph.shape.height * scale},
                      picture.bounds());
        for (int y = box.top(); y < box.bottom(); ++y) {
            for (int x = box.left(); x < box.right(); ++x) {
                if (glyph.shape.row((y - corner.y) / scale)[to_size((x - corner.x) / scale)] != 0)
                    picture[{x, y}] = color;
            }
        }
        pen.x += advance;
    }
}

}  // namespace

Rect fit_picture(const VideoTiming& timing, int width, int height) {
    const double aspect = timing.aspect_ratio();
    const auto whole = [](double length) {
        return std::max(1, static_cast<int>(std::lround(length)));
    };
    const int across = whole(std::min<double>(width, height * aspect));
    const int down = whole(std::min<double>(height, width / aspect));
    return {(width - across) / 2, (height - down) / 2, across, down};
}

Rect natural_screen_size(const VideoTiming& timing) {
    constexpr int least_height = 720;
    constexpr int longest_side = 4096;
    const int lines = timing.height() * timing.scans_per_row();
    const int scale =
        lines > 1200 ? 1 : std::max(2, static_cast<int>(ceil_div(least_height, lines)));
    const Rect box = fit_picture(timing, longest_side, std::min(lines * scale, longest_side));
    return {0, 0, box.width, box.height};
}

Screen::Screen(const MachineConfig& config) : config_(config) {
    // The monitor knows nothing of samples.
    config_.timing = config.mode();
    config_.video.samples = 1;
    if (config.has_tube()) tube.emplace(config_);
}

void Screen::hold(const Grid<Rgb>& picture) {
    panel_light(config_, picture, light);
}

const Grid<Rgb>& Screen::render(Rect size) {
    return render(size, [this](int line) { return light.row(line); });
}

const Grid<Rgb>& Screen::render(Rect size, const Faceplate::Lines& lines) {
    if (!monitor_in_range(config_)) {
        complaint_ = Grid<Rgb>(size.width, size.height);
        draw_caption(complaint_, "OUT OF RANGE", -2, 0xFFD040);
        draw_caption(complaint_,
                     fmt::format("{:.1f} kHz  {:.1f} Hz", config_.timing.line_hz() / 1e3,
                                 config_.timing.field_hz()),
                     10, 0xA0A0A0);
        return complaint_;
    }
    if (!faceplate_ || faceplate_->bounds() != Rect{0, 0, size.width, size.height})
        faceplate_.emplace(config_, size.width, size.height);
    return faceplate_->render(lines);
}

}  // namespace rasterlab
