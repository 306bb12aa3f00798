// What is built in, by subject and from simple to advanced.
#pragma once

#include <vector>

#include "support/embedded_file.hpp"

namespace rasterlab {

struct Subject {
    std::string_view title;
    std::vector<EmbeddedFile> files;
};

const std::vector<Subject>& presets_by_subject();
/// The display lists among the examples.
const std::vector<Subject>& examples_by_subject();
/// In the order in which they build on each other.
const std::vector<EmbeddedFile>& lesson_files();
/// Both are names of files. Empty after the last, and for a lesson that is not built in.
std::string_view lesson_after(std::string_view name);

}  // namespace rasterlab
