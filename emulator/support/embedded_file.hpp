#pragma once

#include <string_view>

namespace rasterlab {

/// A text file that the build compiled into the program (see cmake/embed.cmake).
struct EmbeddedFile {
    std::string_view name;  ///< without folder and extension
    std::string_view text;

    /// The first line, less the comment sign that opens it.
    [[nodiscard]] constexpr std::string_view headline() const {
        const std::string_view line = text.substr(0, text.find('\n'));
        return line.substr(line.find(' ') + 1);
    }
};

}  // namespace rasterlab
