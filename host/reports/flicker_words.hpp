#pragma once

#include <string>

#include "description/config.hpp"

namespace rasterlab {

inline constexpr std::string_view hidden_flicker_text =
    "The picture here hides flicker. True flicker is a flashing light, which can hurt people with "
    "photosensitive epilepsy.";

/// Whether a machine's screen flickers, in a few words.
struct FlickerWords {
    explicit FlickerWords(const MachineConfig& config);

    std::string text;  ///< "slight; steady above 84 Hz"
    bool is_visible = false;
    /// Visible, and slower than any television, so that no viewer would put up with it.
    bool is_strong = false;
};

}  // namespace rasterlab
