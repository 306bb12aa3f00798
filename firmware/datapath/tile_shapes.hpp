// Tiles and sprites from a program's resources.
#pragma once

#include "program/resources.hpp"
#include "surfaces/patterns.hpp"

namespace rasterlab {

/// These two take the part `box` of a picture; what lies outside that is clear.
Pattern pattern_of(const Bitmap& bitmap, Rect box);
Pattern pattern_of(const Image& image, Rect box);

/// The glyph as `text` draws it at the cell's top left. One that would lose its foot moves up, as
/// far as its empty rows allow.
Pattern pattern_of(const Glyph& glyph, const Font& font, Point cell_size);

}  // namespace rasterlab
