// Picture files, in and out. Readers throw InputError that names the file.
#pragma once

#include "program/resources.hpp"
#include "support/diagnostic.hpp"
#include "support/grid.hpp"

namespace rasterlab {

/// A picture as its file has it, before it is reduced to a machine's planes.
struct Picture {
    Grid<DacCodes> colors;              ///< 16 bits a gun
    std::vector<std::uint8_t> opaque;   ///< empty if all are
    std::vector<std::uint8_t> indices;  ///< empty unless the file has a palette
    Palette palette;
    std::vector<Diagnostic> warnings{};
    std::int64_t partly_clear = 0;  ///< pixels

    /// For the next pixel.
    void add_alpha(std::uint8_t alpha) {
        opaque.push_back(alpha >> 7U);
        partly_clear += alpha != 0 && alpha != 0xFF ? 1 : 0;
    }
};

/// Any kind of picture, by its content.
Picture parse_picture(std::string_view bytes, const std::string& file_name);

inline constexpr std::string_view png_magic = "\x89PNG";
Picture parse_png(std::string_view bytes, const std::string& file_name);

/// A black picture, or InputError past the limits of resources.hpp.
Picture blank_picture(std::int64_t width, std::int64_t height, const std::string& file_name);

/// At 8 bits a gun.
Grid<Rgb> rgb_picture(const Picture& picture);
std::string encode_png(const Grid<Rgb>& picture);

}  // namespace rasterlab
