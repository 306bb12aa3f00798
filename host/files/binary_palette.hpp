#pragma once

#include <optional>

#include "color/dac.hpp"
#include "files/findings.hpp"

namespace rasterlab {

/// From a byte each of red, green and blue, every `stride` bytes.
std::vector<Rgb> byte_colors(std::string_view bytes, std::size_t stride = 3);

/// The colours of a RIFF or ACT palette, or of bare bytes of red, green and blue. Nothing if the
/// file is text, or has no size that these have. Throws InputError.
std::optional<std::vector<Rgb>> parse_binary_palette(std::string_view bytes, Findings& findings);

}  // namespace rasterlab
