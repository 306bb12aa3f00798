// The keys of a machine file: one table that reads, checks, writes and documents them.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "description/config.hpp"

namespace rasterlab {

using KeyValue = std::variant<bool, std::int64_t, double, std::string>;

/// As a machine file spells it: strings in quotes.
std::string to_toml(const KeyValue& value);
/// As `--set` spells it.
std::string to_text(const KeyValue& value);

struct Key {
    std::string name;     ///< "memory.bus_bits"
    std::string allowed;  ///< "a power of two from 1 to 256"
    std::string help;
    std::vector<std::string> choices;  ///< empty unless the value is one of a few names
    KeyValue initial;
    std::function<KeyValue(const MachineConfig&)> get;
    /// False, with nothing changed, if the value is not allowed.
    std::function<bool(MachineConfig&, const KeyValue&)> try_set;

    /// Throws InputError naming the key, the value and what is allowed.
    void set(MachineConfig& config, const KeyValue& value) const;
    /// The value that command-line text stands for; it is not checked yet.
    [[nodiscard]] KeyValue parse(std::string_view text) const;
};

std::span<const Key> machine_keys();
/// Each key at its default, and no timing yet.
MachineConfig initial_config();

/// In any case. Throws InputError naming the nearest key if there is none of that name.
const Key& find_key(std::string_view name);

}  // namespace rasterlab
