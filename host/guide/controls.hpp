// Changing a machine by hand, one key at a time.
#pragma once

#include "budget/remedies.hpp"
#include "runs/project.hpp"

namespace rasterlab {

/// One of the few keys that a beginner changes.
struct Control {
    std::string label;
    std::string key;
    std::string value;  ///< "true" or "false" for a switch
    std::string help;
    std::vector<std::string> choices{};  ///< of a list
    int low = 0;                         ///< of a slider
    int high = 0;                        ///< 0 unless it is a slider
};

std::vector<Control> first_controls(const MachineConfig& machine);

/// Its `help`, and the name of its key.
std::string control_help(const Control& control);

/// The `KEY` of a `KEY=VALUE`.
std::string_view key_in(std::string_view setting);

/// What a key is, which values it takes and which machines use it.
std::string key_help(const Key& key);

/// None if the machine's files can no longer be read. On an SDRAM this can take seconds.
std::vector<Remedy> remedies_for(const MachineRecipe& recipe);
/// Which keys it sets, and what it leaves for drawing.
std::string remedy_help(const Remedy& remedy);

/// `choice` with these `KEY=VALUE` in place of its own for the same keys.
MachineChoice with_settings(MachineChoice choice, const std::vector<std::string>& settings);

/// `choice`, which gave `machine`, with one key changed. Other keys follow where the change would
/// otherwise be refused or have no effect.
MachineChoice with_key(MachineChoice choice, const MachineConfig& machine, const std::string& key,
                       const std::string& value);

}  // namespace rasterlab
