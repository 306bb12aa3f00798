#include "window/texture.hpp"

#include <fmt/format.h>

#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// No screen shows more. SDL's software renderer names no limit, but fails on long sides too.
constexpr int longest_texture_side = 8192;

/// Each pixel is the mean of a block of the picture, so thin lines stay visible.
Grid<Rgb> block_means(const Grid<Rgb>& picture, Point block) {
    Grid<Rgb> means(static_cast<int>(ceil_div(picture.width(), block.x)),
                    static_cast<int>(ceil_div(picture.height(), block.y)));
    for (int y = 0; y < means.height(); ++y) {
        const int bottom = std::min(picture.height(), (y + 1) * block.y);
        for (int x = 0; x < means.width(); ++x) {
            const int right = std::min(picture.width(), (x + 1) * block.x);
            std::array<Rgb, 3> sums{};
            Rgb count = 0;
            for (Point at{0, y * block.y}; at.y < bottom; ++at.y) {
                for (at.x = x * block.x; at.x < right; ++at.x, ++count) {
                    for (std::size_t i = 0; i < 3; ++i) sums[i] += channel(picture[at], i);
                }
            }
            for (const Rgb sum : sums)
                means[{x, y}] = means[{x, y}] << 8U | sum / std::max(count, 1U);
        }
    }
    return means;
}

}  // namespace

void Texture::load(const Gui& gui, const Grid<Rgb>& picture) {
    SDL_RendererInfo info{};
    SDL_GetRendererInfo(gui.renderer(), &info);
    const auto reduction = [](int side, int most) {
        return static_cast<int>(
            ceil_div(side, most > 0 ? std::min(most, longest_texture_side) : longest_texture_side));
    };
    const Point block{reduction(picture.width(), info.max_texture_width),
                      reduction(picture.height(), info.max_texture_height)};
    if (block.x * block.y > 1) {
        upload(gui, block_means(picture, block));
    } else {
        upload(gui, picture);
    }
}

void Texture::upload(const Gui& gui, const Grid<Rgb>& picture) {
    if (std::exchange(bounds_, picture.bounds()) != picture.bounds() || !texture_) {
        texture_.reset(SDL_CreateTexture(gui.renderer(), SDL_PIXELFORMAT_RGB888,
                                         SDL_TEXTUREACCESS_STREAMING, picture.width(),
                                         picture.height()));
    }
    failure_.clear();
    if (!texture_ || SDL_UpdateTexture(texture_.get(), nullptr, picture.cells().data(),
                                       4 * picture.width()) != 0)
        failure_ = fmt::format("A picture of {}x{} cannot be shown:\n{}", picture.width(),
                               picture.height(), SDL_GetError());
}

void Texture::draw(ImVec2 corner, ImVec2 size) const {
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    if (!failure_.empty()) {
        canvas.AddText(corner, gui_color(warning_color), failure_.c_str());
    } else if (texture_) {
        SDL_SetTextureScaleMode(texture_.get(), size.x < static_cast<float>(bounds_.width)
                                                    ? SDL_ScaleModeLinear
                                                    : SDL_ScaleModeNearest);
        canvas.AddImage(texture_id(texture_.get()), corner, {corner.x + size.x, corner.y + size.y});
    }
}

}  // namespace rasterlab
