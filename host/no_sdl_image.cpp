#include "pictures/formats.hpp"

namespace rasterlab {

SdlPicture decode_with_sdl(std::string_view /*bytes*/, std::string_view format,
                           const Findings& findings) {
    findings.fail(fmt::format(
        "this build reads no {}: convert it to PNG, or build with -DRASTERLAB_SDL_IMAGE=ON",
        format));
}

}  // namespace rasterlab
