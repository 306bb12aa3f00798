// The readers that `parse_picture` chooses from, and what they share. All throw InputError.
#pragma once

#include "files/findings.hpp"
#include "pictures/picture.hpp"

namespace rasterlab {

/// P1 to P6. Also refuses what is no picture at all.
Picture parse_pnm(std::string_view bytes, Findings& findings);
/// The first frame.
Picture parse_gif(std::string_view bytes, Findings& findings);
Picture parse_bmp(std::string_view bytes, Findings& findings);
Picture parse_jpeg(std::string_view bytes, Findings& findings);
/// TGA has no magic number, so this says only that the header makes sense.
bool may_be_tga(std::string_view bytes);
Picture parse_tga(std::string_view bytes, Findings& findings);
Picture parse_pcx(std::string_view bytes, Findings& findings);
/// Also Deluxe Paint's packed form, PBM.
Picture parse_ilbm(std::string_view bytes, Findings& findings);

/// Gives a picture that has its indices a palette, and so its colours.
void apply_palette(Picture& picture, std::span<const Rgb> palette, const Findings& findings);
/// From black to white.
std::vector<Rgb> grey_palette(int bits);

/// A picture as SDL_image gives it.
struct SdlPicture {
    Grid<std::uint32_t> values;  ///< indices, or else 0xAARRGGBB
    std::vector<Rgb> palette;    ///< empty if the values are colours
};

/// `format` is "BMP", "JPEG", "PCX", "TGA" or "ILBM". SDL_image trusts the header, so the caller
/// must check it.
SdlPicture decode_with_sdl(std::string_view bytes, std::string_view format,
                           const Findings& findings);
/// Gives `picture`, which is blank and has the header's size, the pixels of `decoded`.
void take_pixels(Picture& picture, const SdlPicture& decoded, const Findings& findings);

}  // namespace rasterlab
