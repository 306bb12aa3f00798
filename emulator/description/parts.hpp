// Memory chips by name: each is a machine file of its data sheet's keys.
#pragma once

#include <optional>

#include "description/keys.hpp"
#include "support/embedded_file.hpp"

namespace rasterlab {

using KeySettings = std::vector<std::pair<const Key*, KeyValue>>;

std::span<const EmbeddedFile> parts();

/// Empty if there is no such part.
const KeySettings& settings_of_part(std::string_view name);
std::optional<MemoryKind> kind_of_part(std::string_view name);

}  // namespace rasterlab
