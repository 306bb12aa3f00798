#pragma once

#include "assembler/files.hpp"

namespace rasterlab {

/// CSV, or a file for Verilog's `$readmemh`, which is one row. Throws InputError.
Loaded<WordTable> parse_words(std::string_view bytes, const std::string& file_name);

}  // namespace rasterlab
