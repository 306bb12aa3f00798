// False colours for how the picture was drawn.
#pragma once

#include <string>
#include <vector>

#include "debugger/session.hpp"

namespace rasterlab {

enum class Tint : std::uint8_t { none, engine, overdraw, depth };

struct Legend {
    struct Entry {
        Rgb color;
        std::string name;
    };

    std::string title;
    std::vector<Entry> entries{};
};

struct TintedPicture {
    Grid<Rgb> picture;
    Legend legend;
};

/// The screen, with the tint of the picture's buffer on show.
TintedPicture tinted_screen(const Session& session, Tint tint);
/// The z of a whole buffer, from white at the nearest to dark grey at the farthest. The far end is
/// the one towards the clear value.
TintedPicture depth_picture(const PixelLog::Depths& depths);

}  // namespace rasterlab
