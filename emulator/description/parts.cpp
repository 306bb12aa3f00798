#include "description/parts.hpp"

#include <map>

#include "description/machine_file.hpp"

namespace rasterlab {

const KeySettings& settings_of_part(std::string_view name) {
    static const KeySettings none;
    if (name.empty()) return none;
    static const auto by_name = [] {
        std::map<std::string_view, KeySettings> all;
        for (const EmbeddedFile& part : parts()) {
            for (const FileEntry& entry : parse_machine_file(part.text, std::string(part.name))) {
                if (entry.value) all[part.name].emplace_back(&find_key(entry.key), *entry.value);
            }
        }
        return all;
    }();
    const auto found = by_name.find(name);
    return found != by_name.end() ? found->second : none;
}

std::optional<MemoryKind> kind_of_part(std::string_view name) {
    for (const auto& [key, value] : settings_of_part(name)) {
        if (key->name != "memory.kind") continue;
        MachineConfig config;
        key->set(config, value);
        return config.memory.kind;
    }
    return std::nullopt;
}

}  // namespace rasterlab
