#pragma once

#include "program/program.hpp"

namespace rasterlab {

/// Adds a warning to `program` for each `text` or `number` with characters that its font lacks.
void warn_of_missing_characters(Program& program);

}  // namespace rasterlab
