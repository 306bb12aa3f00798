#include "description/parts.hpp"

#include "description/machine_file.hpp"

namespace rasterlab {

std::vector<std::pair<const Key*, KeyValue>> settings_of_part(std::string_view name) {
    std::vector<std::pair<const Key*, KeyValue>> settings;
    for (const EmbeddedFile& part : parts()) {
        if (part.name != name) continue;
        for (const FileEntry& entry : parse_machine_file(part.text, std::string(name)))
            settings.emplace_back(&find_key(entry.key), entry.value.value());
    }
    return settings;
}

std::optional<MemoryKind> kind_of_part(std::string_view name) {
    if (name.empty()) return std::nullopt;
    MachineConfig config;
    for (const auto& [key, value] : settings_of_part(name)) key->set(config, value);
    return config.memory.kind;
}

}  // namespace rasterlab
