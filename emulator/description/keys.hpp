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

/// `KEY = VALUE` for a message: a long value is cut short.
std::string setting_text(std::string_view key, const KeyValue& value);

/// What a machine must have for a key to matter to it. Without a condition, all machines use it.
struct Condition {
    std::string_view text;  ///< completes "it needs": "memory.kind = sdram"
    bool (*holds)(const MachineConfig&) = nullptr;
    const Condition* within = nullptr;  ///< a wider one, which must hold too

    /// The text of the widest that fails; empty if none does.
    [[nodiscard]] std::string_view unmet_by(const MachineConfig& config) const;
};

struct Key {
    std::string name;     ///< "memory.bus_bits"
    std::string allowed;  ///< "a power of two from 1 to 256"
    std::string help;
    std::vector<std::string> choices;  ///< empty unless the value is one of a few names
    KeyValue initial;
    std::function<KeyValue(const MachineConfig&)> get;
    /// False, with nothing changed, if the value is not allowed.
    std::function<bool(MachineConfig&, const KeyValue&)> try_set;
    Condition needs;
    /// Only a list has this: which item of a value that is not allowed is at fault.
    std::function<std::string(const KeyValue&)> fault_in_list;

    [[nodiscard]] bool is_list() const { return fault_in_list != nullptr; }
    [[nodiscard]] bool is_used_by(const MachineConfig& config) const {
        return needs.unmet_by(config).empty();
    }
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
/// `setting_text` with the machine's own value.
std::string setting_of(const MachineConfig& config, std::string_view key);

}  // namespace rasterlab
