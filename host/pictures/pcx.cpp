#include <algorithm>

#include "files/binary_palette.hpp"
#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t pcx_header_bytes = 128;
constexpr std::size_t pcx_table_bytes = 768;

class PcxReader {
public:
    PcxReader(std::string_view bytes, Findings& findings)
        : bytes_(bytes),
          findings_(findings),
          bits_(field(3, 1)),
          planes_(field(65, 1)),
          pitch_(field(66, 2)) {}

    Picture read() {
        const int width = field(8, 2) - field(4, 2) + 1;
        const int height = field(10, 2) - field(6, 2) + 1;
        Picture picture = blank_picture(width, height, findings_.file_name());
        const bool is_direct = bits_ == 8 && (planes_ == 3 || planes_ == 4);
        const bool is_planar = bits_ == 1 && planes_ >= 1 && planes_ <= 4;
        const bool is_packed = planes_ == 1 && (bits_ == 2 || bits_ == 4 || bits_ == 8);
        if (!is_direct && !is_planar && !is_packed)
            findings_.fail(
                fmt::format("a PCX with {} planes of {} bits cannot be read", planes_, bits_));
        constexpr int most_padding = 8;
        const auto needed = ceil_div(std::int64_t{width} * bits_, 8);
        if (pitch_ < needed || pitch_ > 2 * needed + most_padding)
            findings_.fail("the PCX is damaged: the length of its rows does not fit its width");
        const std::vector<Rgb> palette = is_direct ? std::vector<Rgb>() : take_palette();
        const Grid<std::uint8_t> rows = unpack(height);
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x) {
                const std::uint32_t value = pixel(rows.row(y), x);
                if (!is_direct) {
                    picture.indices.push_back(static_cast<std::uint8_t>(value));
                    continue;
                }
                picture.colors[{x, y}] =
                    to_codes(pack_rgb(value & 0xFFU, value >> 8U & 0xFFU, value >> 16U & 0xFFU),
                             Palette::bits);
                if (planes_ == 4) picture.opaque.push_back(static_cast<std::uint8_t>(value >> 31U));
            }
        }
        if (!is_direct) apply_palette(picture, palette, findings_);
        return picture;
    }

private:
    [[nodiscard]] int field(std::size_t offset, std::size_t size) const {
        if (bytes_.size() <= pcx_header_bytes) findings_.fail("the PCX is cut short");
        return static_cast<int>(little_endian(bytes_, offset, size));
    }

    /// The first plane gives the lowest bits.
    [[nodiscard]] std::uint32_t pixel(std::span<const std::uint8_t> row, int x) const {
        const int bit = x * bits_;
        std::uint32_t value = 0;
        for (int plane = 0; plane < planes_; ++plane) {
            const std::uint32_t byte = row[to_size(plane * pitch_ + bit / 8)];
            value |= (byte >> (8 - bits_ - bit % 8) & low_bits(bits_)) << (plane * bits_);
        }
        return value;
    }

    std::vector<Rgb> take_palette() {
        const int depth = bits_ * planes_;
        if (depth == 8) {
            const bool has_table = bytes_.size() > pcx_header_bytes + pcx_table_bytes &&
                                   bytes_[bytes_.size() - pcx_table_bytes - 1] == 12;
            if (!has_table) {
                findings_.warn("the PCX has no palette at its end; greys are assumed");
                return grey_palette(depth);
            }
            const std::string_view table = bytes_.substr(bytes_.size() - pcx_table_bytes);
            bytes_.remove_suffix(pcx_table_bytes + 1);
            return byte_colors(table);
        }
        std::vector<Rgb> colors = byte_colors(bytes_.substr(16, std::size_t{3} << depth));
        const int version = field(1, 1);
        if (version == 0 || version == 3 ||
            std::ranges::count(colors, colors[0]) == std::ssize(colors)) {
            if (depth > 1) findings_.warn("the PCX has no palette; greys are assumed");
            return grey_palette(depth);
        }
        if (bits_ == 2 && colors[2] == 0 && colors[3] == 0)
            findings_.warn(
                "the PCX may name a palette of the CGA, but its header is read as red, green and "
                "blue");
        return colors;
    }

    /// The bytes of each row, plane after plane. SDL_image refuses packed pixels, shifts the last
    /// ones of a planar row and guesses where a palette is. So it is told of three planes of bytes,
    /// whose pixels it takes as they are, and only undoes the runs.
    [[nodiscard]] Grid<std::uint8_t> unpack(int height) const {
        // Its rows are three of the file's, so the file gets up to two more.
        const int row_bytes = pitch_ * planes_;
        const int width = planes_ >= 3 && bits_ == 8 ? pitch_ : row_bytes;
        const int rows = height * (row_bytes / width);
        const int triples = (rows + 2) / 3;
        if (width > INT16_MAX) findings_.fail("the PCX is damaged: its rows are too long");
        std::string file(bytes_);
        file.append(to_size(3 * triples - rows) * to_size(width), '\0');
        file[3] = 8;
        file[65] = 3;
        for (const auto& [offset, value] :
             {std::pair{4U, 0}, {6U, 0}, {8U, width - 1}, {10U, triples - 1}, {66U, width}}) {
            file[offset] = static_cast<char>(value);
            file[offset + 1] = static_cast<char>(value >> 8);
        }
        const Grid<std::uint32_t> thirds = decode_with_sdl(file, "PCX", findings_).values;
        Grid<std::uint8_t> result(row_bytes, height);
        auto byte = result.cells().begin();
        for (int row = 0; row < rows; ++row) {
            for (const Rgb color : thirds.row(row / 3)) *byte++ = channel(color, to_size(row % 3));
        }
        return result;
    }

    std::string_view bytes_;
    Findings& findings_;
    int bits_;
    int planes_;
    int pitch_;  ///< bytes of a row in one plane
};

}  // namespace

Picture parse_pcx(std::string_view bytes, Findings& findings) {
    return PcxReader(bytes, findings).read();
}

}  // namespace rasterlab
