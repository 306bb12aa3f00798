#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "description/description.hpp"
#include "manual/pages.hpp"

namespace rasterlab {
namespace {

bool has_conditions(const std::string& section) {
    return std::ranges::any_of(machine_keys(), [&](const Key& key) {
        return key.name.substr(0, key.name.rfind('.')) == section && !key.needs.text.empty();
    });
}

/// A column for each part of those kinds, and a row for each key that one of them sets.
std::string part_table(const char* title, const std::vector<MemoryKind>& kinds) {
    std::vector<std::string_view> names;
    std::string rule = "|---|";
    for (const EmbeddedFile& part : parts()) {
        if (std::ranges::count(kinds, kind_of_part(part.name)) == 0) continue;
        names.push_back(part.name);
        rule += "--:|";
    }
    std::string table =
        fmt::format("\n## {}\n\n| key | `{}` |\n{}\n", title, fmt::join(names, "` | `"), rule);
    for (const Key& key : machine_keys()) {
        std::vector<std::string> cells;
        for (const std::string_view name : names) {
            const KeySettings& settings = settings_of_part(name);
            const auto found = std::ranges::find(settings, &key, &KeySettings::value_type::first);
            cells.push_back(found != settings.end() ? to_text(found->second) : "");
        }
        if (!std::ranges::all_of(cells, &std::string::empty))
            table += fmt::format("| `{}` | {} |\n", key.name.substr(key.name.rfind('.') + 1),
                                 fmt::join(cells, " | "));
    }
    return table;
}

}  // namespace

std::string parts_page() {
    std::string page =
        page_heading("Memory parts") +
        "`memory.part` sets the [keys](keys.md#memory) below; [Machines](machines.md#parts) says "
        "which wins.\nAn empty cell leaves its key as it is. The figures are quoted from makers' "
        "data sheets and\nsimulation models, some at second hand: check a board's timing against "
        "its own data sheet.\n\n| part | is |\n|---|---|\n";
    for (const EmbeddedFile& part : parts())
        page += fmt::format("| `{}` | {} |\n", part.name, part.headline());
    using enum MemoryKind;
    return page + part_table("SDRAM", {sdram}) + part_table("PSRAM and HyperRAM", {psram}) +
           part_table("Without a clock", {vram, dram, sram});
}

std::string keys_page() {
    std::string page =
        page_heading("Presets and keys") +
        "[Machines](machines.md) says how to use them. A machine ignores a key unless it has what "
        "that\n*needs*. With `framebuffer.kind = bands` it ignores each key of `[memory]` that "
        "needs anything.\n"
        "[The parts](parts.md) have a page of their own.\n\n## Presets\n\n"
        "These model each machine's memory and video timing, not its registers.\n"
        "`rasterlab list keys -m NAME` prints the keys that one uses, as a machine file.\n\n"
        "| preset | shows |\n|---|---|\n";
    for (const EmbeddedFile& preset : presets())
        page += fmt::format("| `{}` | {} |\n", preset.name, preset.headline());
    const MachineConfig standard = machine_with({});
    std::string section;
    for (const Key& key : machine_keys()) {
        if (key.name.starts_with("layer") && !key.name.starts_with("layer1.")) continue;
        const std::size_t dot = key.name.rfind('.');
        if (std::exchange(section, key.name.substr(0, dot)) != key.name.substr(0, dot))
            page += fmt::format(
                "\n## [{}]\n\n{}| key | default | meaning | allowed |{}\n|---|---|---|---|{}\n",
                section,
                section == "layer1" ? "`[layer2]` and `[layer3]` have the same keys.\n\n" : "",
                has_conditions(section) ? " needs |" : "", has_conditions(section) ? "---|" : "");
        page += fmt::format("| `{}` | `{}` | {} | {} |{}\n", key.name.substr(dot + 1),
                            to_toml(key.get(standard)), key.help, key.allowed,
                            has_conditions(section) ? fmt::format(" {} |", key.needs.text) : "");
    }
    return page;
}

}  // namespace rasterlab
