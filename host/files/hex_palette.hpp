#pragma once

#include "color/dac.hpp"
#include "files/findings.hpp"

namespace rasterlab {

/// A list of hex colours with names and comments, or a file for Verilog's `$readmemh`.
/// Throws InputError.
std::vector<Rgb> parse_hex_palette(std::string text, Findings& findings);

/// Turns each `/* */` into spaces, and keeps lines and columns as they are. Throws InputError.
void blank_block_comments(std::string& text, const Findings& findings);

class TextLine;
/// The words of a line, between white space, commas, quotes and brackets.
std::vector<std::string_view> palette_fields(const TextLine& line);
/// Throws InputError without a place if a palette may not have so many colours.
void check_palette_size(std::size_t colors);

}  // namespace rasterlab
