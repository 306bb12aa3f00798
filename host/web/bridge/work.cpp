#include "web/bridge/work.hpp"

#include <fmt/format.h>

#include "files/examples.hpp"
#include "files/input.hpp"
#include "files/output.hpp"
#include "guide/controls.hpp"
#include "guide/subjects.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

bool is_among(std::span<const EmbeddedFile> files, std::string_view name) {
    return std::ranges::find(files, name, &EmbeddedFile::name) != files.end();
}

Lesson built_in_lesson(const std::string& name) {
    if (!is_among(lesson_files(), name))
        throw InputError(fmt::format("there is no lesson '{}'", name));
    return parse_lesson(read_file(example_path(name)), name);
}

/// For a POSIX shell, on one line.
std::string shell_word(std::string_view text) {
    const auto is_plain = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
               std::string_view("._-=@:").find(c) != std::string_view::npos;
    };
    if (std::ranges::all_of(text, is_plain)) return std::string(text);
    std::string word = "'";
    for (const char c : text) {
        if (c == '\'') word += "'\\'";
        word += std::iscntrl(static_cast<unsigned char>(c)) != 0 ? ' ' : c;
    }
    return word + '\'';
}

/// A program's `.machine` keys win over a machine file. So if it has any, what the lesson and the
/// user have set must follow them once more.
std::vector<std::string> settings_to_repeat(const Project& project) {
    const std::vector<Setting>& all = project.recipe().of_program;
    const std::size_t of_lesson = project.lesson() ? project.lesson()->settings.size() : 0;
    const auto is_key = [](const Setting& setting) { return !preset_in(setting); };
    std::vector<std::string> settings;
    if (std::ranges::none_of(std::span(all).first(all.size() - of_lesson), is_key)) return settings;
    for (const Setting& setting : std::span(all).last(of_lesson)) {
        if (is_key(setting)) settings.push_back(setting.assignment);
    }
    std::ranges::copy(project.choice().settings, std::back_inserter(settings));
    return settings;
}

}  // namespace

Work::Work(const Json& fields)
    : name(fields.at("name")),
      text(fields.at("text")),
      lesson(fields.at("lesson")),
      choice{fields.at("preset"), {}, fields.at("settings")} {
    if (!name.ends_with(".dl") || name.find('/') != std::string::npos)
        throw InputError(fmt::format("'{}' is not the name of a display list", name));
    if (!choice.machine.empty()) Description().load_preset(choice.machine);
    if (!lesson.empty() && built_in_lesson(lesson).program != name)
        throw InputError(fmt::format("the lesson '{}' has no program '{}'", lesson, name));
}

/// The files lie in the worker's own memory.
std::string Work::save() const {
    for (const EmbeddedFile& file : example_files()) write_file(std::string(file.name), file.text);
    write_file(name, text);
    return lesson.empty() ? name : lesson;
}

Json example_work(const std::string& name) {
    const bool is_lesson = name.ends_with(lesson_extension);
    std::string program = name.ends_with(".dl") ? name : name + ".dl";
    if (is_lesson) program = built_in_lesson(name).program;
    if (!is_among(example_files(), program)) {
        if (const std::string lesson = name + std::string(lesson_extension);
            is_among(lesson_files(), lesson))
            return example_work(lesson);
        std::vector<std::string> names;
        for (const Subject& subject : examples_by_subject()) {
            for (const EmbeddedFile& file : subject.files)
                names.emplace_back(file.name.substr(0, file.name.rfind('.')));
        }
        throw InputError(fmt::format("there is no example '{}'{}", name, suggestion(name, names)));
    }
    return {{"name", program},
            {"text", read_file(example_path(program))},
            {"lesson", is_lesson ? name : ""},
            {"preset", ""},
            {"settings", Json::array()}};
}

Json work_for_preset(const std::string& preset, const InstructionSet& instructions) {
    const Project project("", {preset}, instructions);
    Json work = example_work(std::string(example_name(project.path())));
    work["preset"] = preset;
    // Such an example takes the machine as it is, so its own keys are undone.
    DiskFiles files;
    for (const Setting& setting : ProgramFile(project.path(), files, instructions).settings()) {
        if (preset_in(setting)) continue;
        const Key& key = find_key(key_in(setting.assignment));
        const std::string own = key.name + '=' + to_text(key.get(project.machine()));
        if (own != setting.assignment) work["settings"].push_back(own);
    }
    return work;
}

Json download_json(const Project& project) {
    const std::string& name = project.path();
    const std::string machine_name = name.substr(0, name.rfind('.')) + ".toml";
    std::string command =
        fmt::format("rasterlab run {} -m {}", shell_word(name), shell_word(machine_name));
    for (const std::string& setting : settings_to_repeat(project))
        command += " --set " + shell_word(setting);
    return {{"machineName", machine_name},
            {"machineText", fmt::format("# {}\n{}", command, to_machine_file(project.machine()))},
            {"command", command}};
}

}  // namespace rasterlab
