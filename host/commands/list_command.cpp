#include <fmt/format.h>

#include "commands/commands.hpp"
#include "description/own_steps.hpp"
#include "files/output.hpp"
#include "guide/subjects.hpp"
#include "modes/mode_file.hpp"
#include "reports/json_report.hpp"
#include "reports/text_format.hpp"
#include "video/mode_name.hpp"
#include "video/mode_origin.hpp"

namespace rasterlab {
namespace {

/// The same list for people and for scripts.
struct Catalogue {
    std::vector<TableRow> rows;
    Json entries = Json::array();
};

/// The JSON is in the order of the names.
Catalogue subject_catalogue(const std::vector<Subject>& subjects, const char* last_words) {
    Catalogue catalogue;
    std::map<std::string_view, Json> entries;
    for (const Subject& subject : subjects) {
        catalogue.rows.push_back({fmt::format("{}{}", entries.empty() ? "" : "\n", subject.title)});
        for (const EmbeddedFile& file : subject.files) {
            catalogue.rows.push_back(
                {fmt::format("  {}", file.name), std::string(file.headline())});
            entries[file.name] = {
                {"name", file.name}, {"description", file.headline()}, {"subject", subject.title}};
        }
    }
    for (const auto& [name, entry] : entries) catalogue.entries.push_back(entry);
    catalogue.rows.push_back({fmt::format("\n{}", last_words)});
    return catalogue;
}

Catalogue example_catalogue() {
    std::vector<Subject> subjects = examples_by_subject();
    subjects.insert(subjects.begin(), {"Lessons", lesson_files()});
    return subject_catalogue(subjects,
                             "They are in the window's menus, and in the folder docs/examples.");
}

Catalogue mode_catalogue(const std::vector<NamedTiming>& modes) {
    Catalogue catalogue;
    for (const NamedTiming& mode : modes) {
        const std::string modeline = to_modeline(mode.timing);
        const ModeOrigin& origin = mode.timing.origin;
        catalogue.rows.push_back(
            {mode.name, short_name(mode.timing), modeline.substr(modeline.rfind('"') + 2)});
        if (origin.source != ModeSource::given &&
            (mode.name != mode_text(mode.timing) || origin.source == ModeSource::cta))
            catalogue.rows.back().back() += "  # " + origin_text(mode.timing);
        catalogue.entries.push_back({{"name", mode.name}, {"video", video_json(mode.timing)}});
    }
    return catalogue;
}

Catalogue instruction_catalogue(const InstructionSet& instructions) {
    Catalogue catalogue;
    std::string_view family;
    for (const Instruction& instruction : instructions.all()) {
        if (std::exchange(family, instruction.family) != instruction.family)
            catalogue.rows.push_back({(catalogue.rows.empty() ? "" : "\n") + instruction.family});
        catalogue.rows.push_back({"  " + signature(instruction), instruction.help});
        catalogue.entries.push_back({{"name", instruction.mnemonic},
                                     {"family", instruction.family},
                                     {"syntax", signature(instruction)},
                                     {"help", instruction.help},
                                     {"example", instruction.example}});
    }
    return catalogue;
}

Catalogue part_catalogue() {
    Catalogue catalogue;
    for (const EmbeddedFile& part : parts()) {
        Json keys = Json::object();
        for (const auto& [key, value] : settings_of_part(part.name))
            keys[key->name] = value_json(value);
        catalogue.rows.push_back({std::string(part.name), keys["memory.kind"].get<std::string>(),
                                  std::string(part.headline())});
        catalogue.entries.push_back(
            {{"name", part.name}, {"description", part.headline()}, {"set", keys}});
    }
    catalogue.rows.push_back(
        {"\nChoose one with --set memory.part=NAME; with that, 'list keys' shows its figures."});
    return catalogue;
}

TableRow key_row(const Key& key, const KeyValue& value) {
    constexpr std::size_t widest_aligned = 80;
    const std::string setting = fmt::format("{} = {}", key.name, to_toml(value));
    const std::string comment = fmt::format("# {} ({})", key.help, key.allowed);
    if (setting.size() > widest_aligned) return {setting + "  " + comment};
    return {setting, comment};
}

/// A comment for each thing that the machine lacks, with the keys that it would bring.
std::vector<TableRow> unused_key_rows(const std::vector<Key>& keys, const MachineConfig& machine) {
    std::vector<TableRow> rows{{"\n# Other machines have more keys; choose one with -m or --set."}};
    for (const Key& key : keys) {
        if (key.is_used_by(machine)) continue;
        const std::string start = fmt::format("# Keys that need {}:", key.needs.unmet_by(machine));
        auto row = std::ranges::find_if(
            rows, [&](const TableRow& other) { return other.front().starts_with(start); });
        if (row == rows.end()) row = rows.insert(row, {start});
        row->front() += " " + key.name;
    }
    return rows;
}

/// The keys that the machine uses. If none is chosen, the text names the others too, and the JSON
/// has them all.
Catalogue key_catalogue(const MachineChoice& choice, DiskFiles& files,
                        const InstructionSet& instructions) {
    const bool lists_all = choice.machine.empty() && choice.settings.empty();
    const Description description = choice.describe(files);
    MachineConfig machine = description.resolve();
    std::vector<Key> keys(machine_keys().begin(), machine_keys().end());
    for (const InstructionSet::OwnStep& step : instructions.own_steps()) {
        machine.processor.own_cycles.try_emplace(step.name, static_cast<int>(step.price.count));
        keys.push_back(own_step_key(step.name));
    }
    Catalogue catalogue;
    std::vector<TableRow> notes =
        lists_all ? unused_key_rows(keys, machine) : std::vector<TableRow>{};
    for (const Key& key : keys) {
        if (lists_all || key.is_used_by(machine)) {
            catalogue.entries.push_back({{"name", key.name},
                                         {"value", value_json(key.get(machine))},
                                         {"allowed", key.allowed},
                                         {"help", key.help},
                                         {"needs", key.needs.text}});
        }
        if (key.is_used_by(machine)) {
            catalogue.rows.push_back(key_row(key, key.get(machine)));
        } else if (const KeyValue given = key.get(description.draft());
                   description.is_given(key) && given != key.initial) {
            notes.push_back(
                {fmt::format("# {} is ignored: it needs {}", setting_text(key.name, given),
                             key.needs.unmet_by(machine))});
        }
    }
    catalogue.rows.insert(catalogue.rows.end(), notes.begin(), notes.end());
    return catalogue;
}

Catalogue catalogue_of(const Options& options, const InstructionSet& instructions) {
    DiskFiles files;
    const std::string& file = options.mode_file;
    if (!file.empty() && options.topic != "modes")
        throw InputError("only 'list modes' takes a file");
    if (!file.empty()) return mode_catalogue(read_all_modes(file, files));
    if (options.topic == "machines")
        return subject_catalogue(
            presets_by_subject(),
            "These model each machine's memory and video timing, not its registers.");
    if (options.topic == "examples") return example_catalogue();
    if (options.topic == "instructions") return instruction_catalogue(instructions);
    if (options.topic == "keys") return key_catalogue(options.machine, files, instructions);
    if (options.topic == "parts") return part_catalogue();
    if (options.topic != "modes")
        throw InputError(fmt::format(
            "cannot list '{}'; there are machines, examples, parts, modes, instructions and keys",
            options.topic));
    Catalogue modes = mode_catalogue(named_modes());
    modes.rows.push_back(
        {"\nAlso: WxH@R and WxHi@R (a mode above, or else CVT); cvt:, cvt-rb:, cvt-rb2:, gtf: or "
         "raw: before one;\n1080p60, 720p, 480i; timing:MHZ H FRONT SYNC BACK V FRONT SYNC "
         "BACK;\na modeline; a file of modes or an EDID, as FILE or FILE#NAME."});
    return modes;
}

}  // namespace

int list_command(const Options& options, const InstructionSet& instructions) {
    const Catalogue catalogue = catalogue_of(options, instructions);
    print(options.json ? json_text(catalogue.entries) + '\n' : table_text(catalogue.rows, "<<<"));
    return exit_status::done;
}

}  // namespace rasterlab
