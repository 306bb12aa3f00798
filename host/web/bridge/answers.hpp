// The guide's figures and words as JSON, for the page to lay out. page/protocol.ts has their types.
#pragma once

#include "guide/player.hpp"
#include "reports/json_report.hpp"

namespace rasterlab {

/// The presets, examples, lessons and instructions, and the words that never change.
Json catalog_json(const InstructionSet& instructions);

/// Those that point into the file `name` have their line and column.
Json diagnostics_json(std::span<const Diagnostic> diagnostics, const std::string& name);

/// What holds until the next load: the controls, the verdict, the lesson and the legends.
Json machine_json(const Player& player);
/// What changes with each picture.
Json status_json(const Player& player);
/// What changes too, but is dearer to work out.
Json figures_json(const Player& player);

Json remedy_buttons_json(const MachineRecipe& recipe);
Json trade_offs_json(const Project& project, int planes);

}  // namespace rasterlab
