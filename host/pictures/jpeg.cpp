#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

/// Whether a camera's note says to turn or mirror the picture.
bool asks_to_be_turned(std::string_view segment) {
    constexpr std::uint32_t orientation = 0x112;
    constexpr std::size_t entry_bytes = 12;
    if (!segment.starts_with("Exif") || segment.size() < 14) return false;
    const std::string_view tiff = segment.substr(6);
    const auto field = tiff.starts_with("II") ? little_endian : big_endian;
    const std::size_t first = std::size_t{field(tiff, 4, 4)} + 2;
    for (std::size_t i = 0;
         first + (i + 1) * entry_bytes <= tiff.size() && i < field(tiff, first - 2, 2); ++i) {
        if (field(tiff, first + i * entry_bytes, 2) == orientation)
            return field(tiff, first + i * entry_bytes + 8, 2) > 1;
    }
    return false;
}

/// Returns a picture of the size in the header.
Picture check_jpeg_segments(std::string_view bytes, Findings& findings) {
    constexpr std::uint32_t start_of_scan = 0xDA;
    std::optional<Picture> picture;
    for (std::uint32_t marker = 0; marker != start_of_scan;) {
        while (bytes.starts_with("\xFF\xFF")) bytes.remove_prefix(1);
        if (bytes.size() < 4 || bytes[0] != '\xFF' || big_endian(bytes, 2, 2) < 2 ||
            big_endian(bytes, 2, 2) + 2 > bytes.size())
            findings.fail("the JPEG is damaged or cut short");
        marker = big_endian(bytes, 1, 1);
        const std::string_view segment = bytes.substr(4, big_endian(bytes, 2, 2) - 2);
        bytes.remove_prefix(4 + segment.size());
        if (marker == 0xE1 && asks_to_be_turned(segment))
            findings.warn("the camera's note to turn the picture is ignored");
        const bool has_size =
            marker >> 4U == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
        if (!has_size || segment.size() < 6) continue;
        if (segment[5] != 1 && segment[5] != 3)
            findings.fail("a JPEG in CMYK cannot be read; save it as RGB");
        picture = blank_picture(big_endian(segment, 3, 2), big_endian(segment, 1, 2),
                                findings.file_name());
    }
    // SDL_image would make up the rest of a picture that is cut short.
    if (!picture || bytes.find("\xFF\xD9") == std::string_view::npos)
        findings.fail("the JPEG is damaged or cut short");
    return std::move(*picture);
}

}  // namespace

Picture parse_jpeg(std::string_view bytes, Findings& findings) {
    Picture picture = check_jpeg_segments(bytes.substr(2), findings);
    take_pixels(picture, decode_with_sdl(bytes, "JPEG", findings), findings);
    return picture;
}

}  // namespace rasterlab
