#include <SDL_image.h>

#include <bit>
#include <cstring>
#include <memory>

#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

using OwnedSurface = std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)>;

/// The field of `mask` in 8 bits; full if there is none.
std::uint32_t masked_level(std::uint32_t pixel, std::uint32_t mask) {
    if (mask == 0) return 0xFF;
    return rescale((pixel & mask) >> std::countr_zero(mask), std::popcount(mask), 8);
}

std::uint32_t surface_value(const SDL_Surface& surface, int x, int y) {
    const SDL_PixelFormat& format = *surface.format;
    const auto* bytes = static_cast<const std::uint8_t*>(surface.pixels) +
                        std::ptrdiff_t{y} * surface.pitch +
                        std::ptrdiff_t{x} * format.BytesPerPixel;
    if (format.palette != nullptr) return *bytes;
    std::uint32_t pixel = 0;
    std::memcpy(&pixel, bytes, format.BytesPerPixel);
    if (std::endian::native == std::endian::big) pixel >>= 32 - 8 * format.BytesPerPixel;
    return masked_level(pixel, format.Amask) << 24U |
           pack_rgb(masked_level(pixel, format.Rmask), masked_level(pixel, format.Gmask),
                    masked_level(pixel, format.Bmask));
}

}  // namespace

SdlPicture decode_with_sdl(std::string_view bytes, std::string_view format,
                           const Findings& findings) {
    SDL_RWops* source = SDL_RWFromConstMem(bytes.data(), int_size(bytes));
    if (source == nullptr) throw std::bad_alloc();
    static const std::map<std::string_view, SDL_Surface* (*)(SDL_RWops*)> loaders{
        {"BMP", IMG_LoadBMP_RW},
        {"JPEG", IMG_LoadJPG_RW},
        {"PCX", IMG_LoadPCX_RW},
        {"TGA", IMG_LoadTGA_RW},
        {"ILBM", IMG_LoadLBM_RW}};
    SDL_ClearError();
    const OwnedSurface surface(loaders.at(format)(source), SDL_FreeSurface);
    SDL_RWclose(source);
    if (!surface || surface->format->BitsPerPixel < 8)
        findings.fail(fmt::format("the {} is damaged, cut short or of a rare kind: {}", format,
                                  SDL_GetError()));
    SdlPicture picture{{surface->w, surface->h}, {}};
    for (int y = 0; y < surface->h; ++y) {
        for (int x = 0; x < surface->w; ++x) picture.values[{x, y}] = surface_value(*surface, x, y);
    }
    if (const SDL_Palette* palette = surface->format->palette) {
        for (const SDL_Color& color : std::span(palette->colors, to_size(palette->ncolors)))
            picture.palette.push_back(pack_rgb(color.r, color.g, color.b));
    }
    return picture;
}

}  // namespace rasterlab
