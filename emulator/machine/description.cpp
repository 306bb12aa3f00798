#include "machine/description.hpp"

#include <fmt/format.h>

#include "machine/conflicts.hpp"
#include "machine/machine_file.hpp"
#include "support/text.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {

Description::Description(ModeFileReader read_mode_file)
    : read_mode_file_(std::move(read_mode_file)) {
    set_mode(config_.video.mode, {});
}

void Description::load_preset(std::string_view name) {
    std::vector<std::string> names;
    for (const EmbeddedFile& preset : presets()) {
        if (preset.name == lowercase(name)) {
            *this = Description(read_mode_file_);
            load_file(preset.text, fmt::format("preset {}", preset.name));
            origins_.clear();  // a conflict is never the preset's fault
            return;
        }
        names.emplace_back(preset.name);
    }
    const std::string nearest = suggestion(name, names);
    throw InputError(
        fmt::format("unknown preset '{}'{}", name,
                    nearest.empty() ? "; 'rasterlab list machines' shows them all" : nearest));
}

void Description::load_file(std::string_view text, const std::string& file_name) {
    std::vector<Diagnostic> errors;
    for (const FileEntry& entry : parse_machine_file(text, file_name)) {
        const Place* blamed = &entry.key_place;
        try {
            const Key* key = entry.key == "base" ? nullptr : &find_key(entry.key);
            blamed = &entry.value_place;
            if (!entry.value)
                throw InputError(entry.key + " takes one number, string, true or false");
            if (key == nullptr) {
                load_preset(to_text(*entry.value));
            } else {
                set(*key, *entry.value, entry.value_place);
            }
        } catch (const InputError& error) {
            const InputError placed = error.at(*blamed);
            errors.insert(errors.end(), placed.diagnostics().begin(), placed.diagnostics().end());
        }
    }
    if (!errors.empty()) throw InputError(std::move(errors));
}

void Description::set_mode(const std::string& mode, const Place& place) {
    std::optional<VideoTiming> timing;
    try {
        timing = parse_mode(mode);
    } catch (const InputError& error) {
        throw InputError(fmt::format("video.mode = {}: {}", to_toml(mode), error.cause()));
    }
    if (!timing && !read_mode_file_)
        throw InputError(fmt::format("video.mode = {}: unknown mode", to_toml(mode)));
    config_.timing = timing ? *timing : read_mode_file_(mode, place);
    config_.video.mode = timing ? mode : to_modeline(config_.timing);
}

void Description::set(const Key& key, const KeyValue& value, const Place& place) {
    try {
        if (key.name == "video.mode" && std::holds_alternative<std::string>(value)) {
            set_mode(std::get<std::string>(value), place);
        } else {
            key.set(config_, value);
        }
    } catch (const InputError& error) {
        throw error.at(place);
    }
    origins_[key.name] = {place, ++assignments_};
}

void Description::assign(std::string_view assignment, const Place& place) {
    const std::size_t equals = assignment.find('=');
    try {
        if (equals == std::string_view::npos) {
            throw InputError(fmt::format("expected KEY=VALUE, but got '{}'", assignment));
        }
        const Key& key = find_key(assignment.substr(0, equals));
        set(key, key.parse(assignment.substr(equals + 1)), place);
    } catch (const InputError& error) {
        throw error.at(place);
    }
}

Place Description::latest_place(const std::vector<std::string>& keys) const {
    Origin latest;
    for (const std::string& key : keys) {
        const auto found = origins_.find(key);
        if (found != origins_.end() && found->second.order > latest.order) latest = found->second;
    }
    return latest.place;
}

MachineConfig Description::resolve() const {
    MachineConfig config = config_;
    try {
        if (config.video.refresh_hz != 0)
            config.timing = config.timing.at_field_rate(config.video.refresh_hz);
    } catch (const InputError& error) {
        throw InputError(
            latest_place({"video.refresh_hz"}),
            fmt::format("video.refresh_hz = {}: {}", config.video.refresh_hz, error.cause()));
    }
    std::vector<Diagnostic> errors;
    for (const Conflict& conflict : find_conflicts(config)) {
        errors.push_back({latest_place(conflict.keys), conflict.message});
    }
    if (!errors.empty()) throw InputError(std::move(errors));
    return config;
}

MachineConfig machine_with(const std::vector<std::string>& assignments, std::string_view preset) {
    Description description;
    description.load_preset(preset);
    for (const std::string& assignment : assignments) description.assign(assignment);
    return description.resolve();
}

std::string to_machine_file(const MachineConfig& config) {
    std::string text;
    std::string section;
    for (const Key& key : machine_keys()) {
        const std::size_t dot = key.name.rfind('.');
        if (section != key.name.substr(0, dot)) {
            section = key.name.substr(0, dot);
            text += fmt::format("{}[{}]\n", text.empty() ? "" : "\n", section);
        }
        text += fmt::format("{} = {}\n", key.name.substr(dot + 1), to_toml(key.get(config)));
    }
    return text;
}

}  // namespace rasterlab
