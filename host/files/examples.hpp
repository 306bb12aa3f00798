#pragma once

#include <span>

#include "support/embedded_file.hpp"

namespace rasterlab {

/// The files of docs/examples, by their whole names.
std::span<const EmbeddedFile> example_files();

}  // namespace rasterlab
