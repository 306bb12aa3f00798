#include "runs/lesson.hpp"

#include <fmt/format.h>

#include "description/machine_file.hpp"
#include "files/input.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr std::string_view machine_prefix = "machine.";
constexpr std::string_view step_prefix = "steps.";

struct LessonField {
    const char* name;
    std::string Lesson::* text;
    bool is_needed = true;
};

constexpr std::array lesson_fields{
    LessonField{"title", &Lesson::title}, LessonField{"text", &Lesson::text},
    LessonField{"program", &Lesson::program}, LessonField{"control", &Lesson::control},
    LessonField{"watch", &Lesson::watch, false}};

std::string words_in(const FileEntry& entry) {
    if (const auto* text = entry.value ? std::get_if<std::string>(&*entry.value) : nullptr)
        return *text;
    throw InputError(entry.value_place, fmt::format("'{}' takes text in quotes", entry.key));
}

void set_field(Lesson& lesson, const FileEntry& entry) {
    std::vector<std::string> names;
    for (const LessonField& field : lesson_fields) {
        names.emplace_back(field.name);
        if (entry.key != field.name) continue;
        lesson.*field.text = words_in(entry);
        if (field.text == &Lesson::control) lesson.control = find_key(lesson.control).name;
        return;
    }
    throw InputError(entry.key_place, fmt::format("a lesson has no '{}'{}", entry.key,
                                                  suggestion(entry.key, names)));
}

void add_step(Lesson& lesson, const FileEntry& entry) {
    if (lesson.control.empty())
        throw InputError(entry.key_place, "'control' must come before the steps");
    const Key& key = find_key(lesson.control);
    MachineConfig machine = initial_config();
    key.set(machine, key.parse(entry.key.substr(step_prefix.size())));
    lesson.steps.push_back({to_text(key.get(machine)), words_in(entry)});
}

Setting setting_in(const FileEntry& entry) {
    if (!entry.value)
        throw InputError(entry.value_place, "expected a number, true, false or text in quotes");
    return {entry.key.substr(machine_prefix.size()) + '=' + to_text(*entry.value), entry.key_place};
}

}  // namespace

const Lesson::Step* Lesson::step_of(const MachineConfig& machine) const {
    const auto step =
        std::ranges::find(steps, to_text(find_key(control).get(machine)), &Step::value);
    return step == steps.end() ? nullptr : &*step;
}

Lesson parse_lesson(std::string_view text, const std::string& path) {
    Lesson lesson;
    Place first_step;
    for (const FileEntry& entry : parse_machine_file(text, path)) {
        const bool is_step = entry.key.starts_with(step_prefix);
        try {
            if (is_step) {
                if (lesson.steps.empty()) first_step = entry.key_place;
                add_step(lesson, entry);
            } else if (entry.key.starts_with(machine_prefix)) {
                lesson.settings.push_back(setting_in(entry));
            } else {
                set_field(lesson, entry);
            }
        } catch (const InputError& error) {
            throw error.at(is_step ? entry.key_place : entry.value_place);
        }
    }
    for (const LessonField& field : lesson_fields) {
        if (field.is_needed && (lesson.*field.text).empty())
            throw InputError({path},
                             fmt::format("the lesson needs a line {} = \"...\"", field.name));
    }
    if (lesson.steps.empty()) throw InputError({path}, "the lesson needs a section [steps]");
    lesson.program = relative_to(lesson.program, path);
    lesson.settings.push_back({lesson.control + '=' + lesson.steps.front().value, first_step});
    return lesson;
}

}  // namespace rasterlab
