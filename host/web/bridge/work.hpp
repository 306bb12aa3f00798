#pragma once

#include "reports/json_report.hpp"
#include "runs/project.hpp"

namespace rasterlab {

/// What the page's user has made: a program and its machine. page/work.ts has the same fields.
struct Work {
    /// Throws InputError for a name, preset or lesson that the page cannot have.
    explicit Work(const Json& fields);

    /// Saves the program beside the examples' files, and gives the path for a `Project`.
    [[nodiscard]] std::string save() const;

    std::string name;  ///< of the program's file
    std::string text;
    std::string lesson;  ///< the name of its file; empty if there is none
    MachineChoice choice;
};

/// The fields of an example or a lesson, whose name may lack its extension. Throws InputError.
Json example_work(const std::string& name);

/// The same for the demo on a preset, or for the example that takes its place there.
Json work_for_preset(const std::string& preset, const InstructionSet& instructions);

/// The machine as a file, and the command that runs the program on it in the native rasterlab.
Json download_json(const Project& project);

}  // namespace rasterlab
