// Software that does the same pixel work with no timing at all.
#include <SDL.h>
#include <pixman.h>

#include "bench/workloads.hpp"

namespace rasterlab {
namespace {

using SurfaceHandle = std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)>;

SurfaceHandle screen_surface(Uint32 format) {
    return {SDL_CreateRGBSurfaceWithFormat(0, bench_screen.width, bench_screen.height,
                                           SDL_BITSPERPIXEL(format), format),
            SDL_FreeSurface};
}

void sdl_blit(benchmark::State& state) {
    const SurfaceHandle indexed = screen_surface(SDL_PIXELFORMAT_INDEX8);
    const SurfaceHandle direct = screen_surface(SDL_PIXELFORMAT_RGB888);
    Dice dice(3);
    std::generate_n(static_cast<Uint8*>(indexed->pixels), indexed->pitch * indexed->h,
                    [&] { return dice.between(0, 255); });
    std::array<SDL_Color, 256> colors{};
    while (state.KeepRunning()) {
        for (SDL_Color& color : colors) ++color.r;
        SDL_SetPaletteColors(indexed->format->palette, colors.data(), 0, int_size(colors));
        if (SDL_BlitSurface(indexed.get(), nullptr, direct.get(), nullptr) != 0)
            state.SkipWithError(SDL_GetError());
    }
    state.SetItemsProcessed(state.iterations() * bench_screen.width * bench_screen.height);
}
BENCHMARK(sdl_blit);

/// On 8 bits like ours, and by the renderer's own line loop, which is its quickest way.
void sdl_lines(benchmark::State& state) {
    SDL_SetHint(SDL_HINT_RENDER_LINE_METHOD, "2");
    const SurfaceHandle surface = screen_surface(SDL_PIXELFORMAT_RGB332);
    const std::unique_ptr<SDL_Renderer, void (*)(SDL_Renderer*)> renderer(
        SDL_CreateSoftwareRenderer(surface.get()), SDL_DestroyRenderer);
    const auto lines = long_lines();
    std::int64_t pixels = 0;
    while (state.KeepRunning()) {
        SDL_SetRenderDrawColor(renderer.get(), 255, 255, 255, 255);
        for (const auto& [from, to] : lines) {
            if (SDL_RenderDrawLine(renderer.get(), from.x, from.y, to.x, to.y) != 0)
                state.SkipWithError(SDL_GetError());
            pixels += 1 + std::max(std::abs(to.x - from.x), std::abs(to.y - from.y));
        }
        SDL_RenderFlush(renderer.get());
    }
    state.SetItemsProcessed(pixels);
}
BENCHMARK(sdl_lines);

void pixman_fills(benchmark::State& state) {
    constexpr int words_per_row = bench_screen.width / 4;
    std::vector<std::uint32_t> words(to_size(words_per_row) * bench_screen.height);
    const std::vector<Point> corners = fill_corners();
    while (state.KeepRunning()) {
        for (const Point corner : corners) {
            if (pixman_fill(words.data(), words_per_row, 8, corner.x, corner.y, fill_side,
                            fill_side, 255) == 0)
                state.SkipWithError("pixman cannot fill 8 bits");
        }
    }
    state.SetItemsProcessed(state.iterations() * shapes * fill_side * fill_side);
}
BENCHMARK(pixman_fills);

using PixmanImage = std::unique_ptr<pixman_image_t, pixman_bool_t (*)(pixman_image_t*)>;

PixmanImage new_image(pixman_format_code_t format, int width, int height) {
    return {pixman_image_create_bits(format, width, height, nullptr, 0), pixman_image_unref};
}

/// Items are characters of our own font, each a mask of its own. The picture has 32 bits, as only
/// there has pixman a fast path for a colour through a mask of 1 bit.
void pixman_text(benchmark::State& state) {
    const PixmanImage screen = new_image(PIXMAN_x8r8g8b8, bench_screen.width, bench_screen.height);
    const pixman_color_t white{0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF};
    const PixmanImage ink(pixman_image_create_solid_fill(&white), pixman_image_unref);
    std::vector<std::pair<const Glyph*, PixmanImage>> glyphs;
    for (const char character : bench_text) {
        const Glyph* const glyph = builtin_font().glyph_for(static_cast<char32_t>(character));
        const Bitmap& shape = glyph->shape;
        glyphs.emplace_back(glyph, new_image(PIXMAN_a1, shape.width, shape.height));
        std::uint32_t* const rows = pixman_image_get_data(glyphs.back().second.get());
        for (int y = 0; y < shape.height; ++y) {
            for (int x = 0; x < shape.width; ++x)
                rows[y] |= std::uint32_t{shape.row(y)[to_size(x)]} << x;
        }
    }
    while (state.KeepRunning()) {
        int x = 10;
        for (const auto& [glyph, mask] : glyphs) {
            pixman_image_composite32(PIXMAN_OP_OVER, ink.get(), mask.get(), screen.get(), 0, 0, 0,
                                     0, x + glyph->offset.x, 30 + glyph->offset.y,
                                     glyph->shape.width, glyph->shape.height);
            x += glyph->advance;
        }
    }
    state.SetItemsProcessed(state.iterations() * std::ssize(bench_text));
}
BENCHMARK(pixman_text);

}  // namespace
}  // namespace rasterlab
