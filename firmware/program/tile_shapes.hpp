// Tiles and sprites from a program's resources.
#pragma once

#include "machine/hardware.hpp"
#include "program/resources.hpp"

namespace rasterlab {

/// Of a bitmap or an image, which holds all of `box`.
Resource part_of(const Resource& picture, Rect box);

/// The part `box` of a bitmap or an image. What lies outside the picture is clear.
Pattern pattern_of(const Bitmap& bitmap, Rect box);
Pattern pattern_of(const Image& image, Rect box);

/// The glyph as `text` draws it at the cell's top left. One that would lose its foot moves up, as
/// far as its empty rows allow.
Pattern pattern_of(const Glyph& glyph, const Font& font, Point cell_size);

/// At reset, the tiles hold the built-in font.
void load_builtin_tiles(const FramebufferConfig& buffer, Hardware& hardware);

}  // namespace rasterlab
