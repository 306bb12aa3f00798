#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

struct TgaHeader {
    static constexpr std::size_t bytes = 18;

    explicit TgaHeader(std::string_view file)
        : has_map(little_endian(file, 1, 1)),
          kind(little_endian(file, 2, 1) & ~8U),
          has_runs((little_endian(file, 2, 1) & 8U) != 0),
          first_entry(little_endian(file, 3, 2)),
          entries(has_map * little_endian(file, 5, 2)),
          entry_bits(little_endian(file, 7, 1)),
          width(little_endian(file, 12, 2)),
          height(little_endian(file, 14, 2)),
          bits(little_endian(file, 16, 1)),
          flags(little_endian(file, 17, 1)),
          map_start(bytes + little_endian(file, 0, 1)) {}

    [[nodiscard]] bool is_indexed() const { return kind == 1; }
    [[nodiscard]] std::size_t pixels_start() const {
        return map_start + std::size_t{entries} * ((entry_bits + 7) / 8);
    }

    std::uint32_t has_map;
    std::uint32_t kind;  ///< 1 for indices, 2 for colours, 3 for greys
    bool has_runs;
    std::uint32_t first_entry, entries, entry_bits, width, height, bits, flags;
    std::size_t map_start;
};

/// SDL_image does not notice a file that is cut short.
bool has_all_pixels(std::string_view bytes, const TgaHeader& header) {
    const std::size_t size = (header.bits + 7) / 8;
    std::size_t at = header.pixels_start();
    std::int64_t left = std::int64_t{header.width} * header.height;
    if (!header.has_runs) return at + to_size(left) * size <= bytes.size();
    while (left > 0 && at < bytes.size()) {
        const std::uint32_t packet = little_endian(bytes, at, 1);
        const std::uint32_t count = (packet & 0x7FU) + 1;
        at += 1 + (packet >= 0x80 ? 1 : count) * size;
        left -= count;
    }
    return left <= 0 && at <= bytes.size();
}

bool is_usual_tga(const TgaHeader& header) {
    constexpr std::uint32_t interleaved_or_mirrored = 0xD0;
    if ((header.flags & interleaved_or_mirrored) != 0 || (header.kind == 2) == (header.bits == 8))
        return false;
    return !header.is_indexed() ||
           (header.first_entry == 0 && header.entries >= 1 && header.entries <= 256 &&
            (header.entry_bits == 15 || header.entry_bits == 16 || header.entry_bits == 24 ||
             header.entry_bits == 32));
}

}  // namespace

bool may_be_tga(std::string_view bytes) {
    if (bytes.size() < TgaHeader::bytes) return false;
    const TgaHeader header(bytes);
    return header.has_map <= 1 && header.kind >= 1 && header.kind <= 3 &&
           (!header.is_indexed() || header.has_map == 1) &&
           (header.bits == 15 || (header.bits % 8 == 0 && header.bits >= 8 && header.bits <= 32)) &&
           (header.first_entry == 0 || bytes[0] != '\n');  // as a PCX begins
}

Picture parse_tga(std::string_view bytes, Findings& findings) {
    const TgaHeader header(bytes);
    Picture picture = blank_picture(header.width, header.height, findings.file_name());
    if (!is_usual_tga(header))
        findings.fail("the TGA is damaged, or of a rare kind; convert it to PNG");
    if (!has_all_pixels(bytes, header)) findings.fail("the TGA is cut short");
    SdlPicture decoded = decode_with_sdl(bytes, "TGA", findings);
    // Many programs write 32 bits with an alpha of 0 that they do not mean.
    const auto values = decoded.values.cells();
    if (header.bits == 32 && (header.flags & 0xFU) == 0 && std::ranges::max(values) >> 24U == 0) {
        for (std::uint32_t& value : values) value |= 0xFF000000U;
    }
    take_pixels(picture, decoded, findings);
    if (header.is_indexed() && header.entry_bits == 32) {
        for (const std::uint8_t index : picture.indices)
            picture.add_alpha(
                static_cast<std::uint8_t>(bytes[header.map_start + 4 * std::size_t{index} + 3]));
    }
    return picture;
}

}  // namespace rasterlab
