#include <fmt/format.h>

#include "files/input.hpp"
#include "guide/controls.hpp"
#include "guide/notes.hpp"
#include "guide/subjects.hpp"
#include "window/views.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t most_remedy_buttons = 4;

bool shows_trouble(const App& app) {
    return app.verdict.is_trouble && !app.hides_notes;
}

bool shows_flicker(const App& app) {
    return app.true_flicker || (app.flicker.is_strong && !app.hides_notes);
}

/// A lesson explains its own program, so the notes on that are left out.
bool shows_program_notes(const App& app) {
    return !app.project.lesson() && !app.hides_notes;
}

bool shows_warning(const App& app) {
    return shows_program_notes(app) && !app.project.program()->warnings.empty();
}

bool shows_tearing(const App& app) {
    return shows_program_notes(app) && tearing_note(app);
}

void draw_tearing(App& app, const TearingNote& note) {
    paragraph(TearingNote::text, warning_color);
    if (note.settings.empty()) {
        paragraph(note.advice);
    } else if (ImGui::Button(note.advice)) {
        app.load(app.project.request(), with_settings(app.project.choice(), note.settings));
    }
}

void draw_watched(const App& app, const std::string& name) {
    const auto statistic =
        find_statistic(live_statistics(app.session, app.budget, app.flicker), name);
    const std::string text = watched_text(statistic, name);
    same_line_if_room(drawn_width(text), columns(2));
    label(text, accent_color);
    if (statistic) explain(statistic->help);
}

void draw_introduction(App& app, const Lesson& lesson) {
    ImGui::AlignTextToFramePadding();
    label(lesson.title, accent_color);
    same_line_if_room(button_width("End the lesson"), columns(2));
    if (ImGui::Button("End the lesson")) app.open_afresh(demo_path());
    if (const std::string_view next = lesson_after(example_name(app.project.request()));
        !next.empty()) {
        same_line_if_room(button_width("Next lesson"));
        if (ImGui::Button("Next lesson")) app.open_afresh(example_path(next));
    }
    paragraph(lesson.text);
}

void draw_steps(App& app, const Lesson& lesson) {
    const Lesson::Step* current = lesson.step_of(app.project.machine());
    if (current != nullptr) paragraph(current->text, 0xA8D8FF);
    ImGui::AlignTextToFramePadding();
    label(lesson.control);
    explain(key_help(find_key(lesson.control)));
    for (const Lesson::Step& step : lesson.steps) {
        const float width = std::max(columns(4), button_width(step.value));
        same_line_if_room(width);
        if (choice_button(step.value.c_str(), &step == current, width))
            app.set_key(lesson.control, step.value);
    }
    if (!lesson.watch.empty()) draw_watched(app, lesson.watch);
}

void draw_flicker(App& app) {
    paragraph(flicker_note(app),
              app.flicker.is_strong ? std::optional(warning_color) : std::nullopt);
    if (ImGui::Button(flicker_button_text(app))) app.true_flicker = !app.true_flicker;
}

}  // namespace

bool Notes::are_due(const App& app) {
    return app.project.lesson() || shows_trouble(app) || shows_flicker(app) || shows_warning(app) ||
           shows_tearing(app);
}

void Notes::draw_trouble(App& app) {
    paragraph(trouble_note(app.verdict), warning_color);
    if (!needs_remedy(app.budget)) return;
    if (std::exchange(loads_, app.loads) != app.loads) {
        remedies_.reset();
        search_.ask([recipe = app.project.recipe()] { return remedies_for(recipe); });
    }
    if (auto found = search_.take()) remedies_ = std::move(found);
    ImGui::AlignTextToFramePadding();
    if (!remedies_) {
        dim_label(seeking_remedies_text);
        return;
    }
    if (remedies_->empty()) {
        dim_label(no_remedy_text);
        return;
    }
    label("Mend it with");
    for (const Remedy& remedy :
         std::span(*remedies_).first(std::min(remedies_->size(), most_remedy_buttons))) {
        same_line_if_room(button_width(remedy.what));
        ImGui::PushID(&remedy);
        if (ImGui::Button(remedy.what.c_str()))
            app.load(app.project.request(), with_settings(app.project.choice(), remedy.settings));
        explain(remedy_help(remedy));
        ImGui::PopID();
    }
}

void Notes::draw(App& app) {
    // A copy, as a click loads the project again.
    const std::optional<Lesson> lesson = app.project.lesson();
    if (lesson) draw_introduction(app, *lesson);
    if (shows_trouble(app)) draw_trouble(app);
    if (shows_flicker(app)) draw_flicker(app);
    if (shows_tearing(app)) draw_tearing(app, *tearing_note(app));
    if (shows_warning(app)) {
        const Diagnostic& warning = app.project.program()->warnings.front();
        paragraph(fmt::format("A warning at line {}: {}.", warning.place.line, warning.message),
                  warning_color);
    }
    // Last, so that its buttons stay in place as the texts above them change.
    if (lesson) draw_steps(app, *lesson);
}

}  // namespace rasterlab
