#include "pictures/picture.hpp"

#include <fmt/format.h>

#include "files/input.hpp"

namespace rasterlab {

Picture parse_picture(std::string_view bytes, const std::string& file_name) {
    return bytes.starts_with(png_magic) ? parse_png(bytes, file_name) : parse_pnm(bytes, file_name);
}

Picture blank_picture(std::int64_t width, std::int64_t height, const std::string& file_name) {
    if (std::min(width, height) < 1 || std::max(width, height) > max_image_side ||
        width * height > max_image_pixels) {
        throw InputError(
            {file_name},
            fmt::format("an image of {}x{} is past the limit of 1 to {} a side and {} pixels",
                        width, height, max_image_side, max_image_pixels));
    }
    return {Grid<DacCodes>(static_cast<int>(width), static_cast<int>(height)), {}, {}, {}};
}

}  // namespace rasterlab
