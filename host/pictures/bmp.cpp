#include <bit>

#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

/// Returns a picture of the size in the header.
Picture check_bmp_header(std::string_view bytes, const Findings& findings) {
    constexpr std::size_t file_header = 14;
    constexpr std::size_t os2_header = 12;
    const auto field = [&](std::size_t offset, std::size_t size) {
        if (offset + size > bytes.size()) findings.fail("the BMP is cut short");
        return little_endian(bytes, offset, size);
    };
    const std::size_t header = field(file_header, 4);
    const bool is_os2 = header == os2_header;
    if (!is_os2 && header < 40) findings.fail("the BMP's header is damaged, or of a rare kind");
    const std::uint32_t bits = field(is_os2 ? 24 : 28, 2);
    const std::uint32_t packing = is_os2 ? 0 : field(30, 4);
    const bool is_indexed = bits == 1 || bits == 2 || bits == 4 || bits == 8;
    const bool is_known =
        (packing == 0 && (is_indexed || bits == 16 || bits == 24 || bits == 32)) ||
        (packing == 1 && bits == 8) || (packing == 2 && bits == 4) ||
        (packing == 3 && (bits == 16 || bits == 32));
    if (!is_known)
        findings.fail(
            fmt::format("a BMP of {} bits with compression {} cannot be read", bits, packing));
    if (is_indexed && !is_os2 && field(46, 4) > 1U << bits)
        findings.fail("the BMP is damaged: it has more colours than its pixels can name");
    if (file_header + header > field(10, 4) || field(10, 4) >= bytes.size())
        findings.fail("the BMP is damaged or cut short: its pixels are not where it says");
    if (is_os2) return blank_picture(field(18, 2), field(20, 2), findings.file_name());
    const std::int64_t height = static_cast<std::int32_t>(field(22, 4));  // negative from the top
    return blank_picture(field(18, 4), std::abs(height), findings.file_name());
}

bool has_bit_fields(std::string_view bytes) {
    return little_endian(bytes, 14, 4) >= 40 && little_endian(bytes, 30, 4) == 3;
}

/// SDL takes only the masks of its own pixel formats, and a BMP may have any.
void read_bit_fields(std::string_view bytes, Picture& picture, const Findings& findings) {
    constexpr std::size_t first_mask = 54;
    const std::size_t mask_count = little_endian(bytes, 14, 4) >= 56 ? 4 : 3;
    const std::size_t start = little_endian(bytes, 10, 4);
    const std::size_t pixel_bytes = little_endian(bytes, 28, 2) / 8;
    const int height = picture.colors.height();
    const std::size_t row_bytes = (to_size(picture.colors.width()) * pixel_bytes + 3) / 4 * 4;
    if (start < first_mask + 4 * mask_count || start + row_bytes * to_size(height) > bytes.size())
        findings.fail("the BMP is damaged or cut short: its pixels are not where it says");
    std::array<std::uint32_t, 4> masks{};  // red, green, blue, alpha
    for (std::size_t i = 0; i < mask_count; ++i) {
        masks[i] = little_endian(bytes, first_mask + 4 * i, 4);
        if (masks[i] != 0 &&
            masks[i] >> std::countr_zero(masks[i]) != low_bits(std::popcount(masks[i])))
            findings.fail("the BMP is damaged: the bits of a colour are not next to each other");
    }
    const bool from_top = static_cast<std::int32_t>(little_endian(bytes, 22, 4)) < 0;
    for (int y = 0; y < height; ++y) {
        std::size_t at = start + to_size(from_top ? y : height - 1 - y) * row_bytes;
        for (DacCodes& color : picture.colors.row(y)) {
            const std::uint32_t pixel = little_endian(bytes, at, pixel_bytes);
            const auto level = [&](std::size_t i) -> std::uint32_t {
                if (masks[i] == 0) return 0;
                return static_cast<std::uint32_t>(
                    (std::uint64_t{pixel & masks[i]} * 0xFF + masks[i] / 2) / masks[i]);
            };
            color = to_codes(pack_rgb(level(0), level(1), level(2)), Palette::bits);
            picture.add_alpha(static_cast<std::uint8_t>(masks[3] != 0 ? level(3) : 0xFF));
            at += pixel_bytes;
        }
    }
}

}  // namespace

Picture parse_bmp(std::string_view bytes, Findings& findings) {
    Picture picture = check_bmp_header(bytes, findings);
    if (has_bit_fields(bytes)) {
        read_bit_fields(bytes, picture, findings);
        return picture;
    }
    take_pixels(picture, decode_with_sdl(bytes, "BMP", findings), findings);
    return picture;
}

}  // namespace rasterlab
