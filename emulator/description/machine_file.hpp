// The syntax of a machine file: TOML, forgiving of what editors and word processors do to it.
#pragma once

#include <optional>

#include "description/keys.hpp"
#include "support/diagnostic.hpp"

namespace rasterlab {

struct FileEntry {
    std::string key;                ///< dotted, in lower case
    std::optional<KeyValue> value;  ///< nothing for a date, or an array that is no list
    Place key_place;
    Place value_place;
};

/// The assignments in `text`: `base` first, the rest in the order of the file.
/// Throws InputError for bad syntax.
std::vector<FileEntry> parse_machine_file(std::string_view text, const std::string& file_name);

}  // namespace rasterlab
