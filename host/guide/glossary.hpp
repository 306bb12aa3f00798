#pragma once

#include <string>
#include <vector>

namespace rasterlab {

struct GlossaryEntry {
    std::string term;
    std::string meaning;
};

/// The manual's glossary, as plain text.
const std::vector<GlossaryEntry>& glossary();

}  // namespace rasterlab
