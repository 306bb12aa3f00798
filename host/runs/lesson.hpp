#pragma once

#include "description/keys.hpp"
#include "program/program.hpp"

namespace rasterlab {

inline constexpr std::string_view lesson_extension = ".lesson";

/// A short experiment: a program on a machine, one key to change and one figure to watch.
struct Lesson {
    struct Step {
        std::string value;  ///< of the control, as `to_text` gives it
        std::string text;
    };

    std::string title;
    std::string text;
    std::string program;  ///< a path
    std::string control;  ///< the name of a key
    std::string watch;    ///< the name of a row of the statistics; empty for the picture alone
    std::vector<Step> steps;
    std::vector<Setting> settings;  ///< of its machine, ending with the first step

    /// The step at which this machine stands, or null.
    [[nodiscard]] const Step* step_of(const MachineConfig& machine) const;
};

/// `text` is UTF-8, with the syntax of a machine file. Throws InputError.
Lesson parse_lesson(std::string_view text, const std::string& path);

}  // namespace rasterlab
