#include "window/app.hpp"

#include <fmt/format.h>

#include "files/input.hpp"
#include "files/output.hpp"
#include "guide/controls.hpp"
#include "guide/example_copy.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

bool is_machine_file(const std::string& path) {
    try {
        const std::string text = read_text_file(path);
        // No display list has a line that starts with a section or `base =`.
        return lowercase(path).ends_with(".toml") ||
               std::ranges::any_of(split(text, '\n'), [](std::string_view line) {
                   return trim(line).starts_with('[') || trim(line).starts_with("base =");
               });
    } catch (const InputError&) {
        return false;  // a binary, or a fault that loading will report
    }
}

}  // namespace

App::App(Project& opened, const InputLog& script)
    : Player(opened, script), plays(script.last_frame() < 0) {
    session.set_printer(notify);
}

void App::load(std::string path, const MachineChoice& choice) {
    wanted_path_ = std::move(path);
    try {
        project.load(wanted_path_, choice);
    } catch (const InputError& failure) {
        error = failure.what();
        return;
    }
    error.clear();
    judge_machine();
    ++loads;
    hides_notes = false;
    restart();
}

void App::reload() {
    load(wanted_path_, project.choice());
}

void App::open(const std::string& path) {
    if (lowercase(path).ends_with(lesson_extension)) {
        open_afresh(path);
    } else if (is_machine_file(path)) {
        load(project.request(), {path});
    } else {
        plays = true;
        load(path, project.choice());
    }
}

void App::open_afresh(const std::string& path) {
    plays = true;
    true_flicker = false;
    if (panel == Panel::machine && path.ends_with(lesson_extension)) panel = Panel::statistics;
    if (view == View::trade_offs) view = View::crt;
    session.resume();
    if (!project.choice().machine.empty() || !project.choice().settings.empty())
        say("this opens on its own machine; you can change that in the Machine tab");
    // The demo gives way to another example on a preset where it cannot run.
    load(path == demo_path() ? "" : path, {});
}

void App::edit() {
    std::string path = wanted_path_.empty() ? project.path() : wanted_path_;
    if (path.starts_with(example_folder)) {
        try {
            path = copy_example(path, ".");
        } catch (const InputError& failure) {
            error = failure.what();
            return;
        }
        load(path, project.choice());
    }
    say(fmt::format("editing {}; each save reloads it", path));
    editor_.open(path.starts_with('-') ? "./" + path : path);
}

void App::watch_files() {
    if (project.files_have_changed()) reload();
    if (editor_.has_failed())
        say(fmt::format("no editor opened; open {} yourself, or set VISUAL", wanted_path_));
}

void App::choose_preset(std::string_view name) {
    load(project.request(), {std::string(name)});
}

void App::set_key(const std::string& key, const std::string& value) {
    load(project.request(), with_key(project.choice(), project.machine(), key, value));
}

void App::restart() {
    if (const int lost = start_again(); lost > 0)
        say(fmt::format("{} went with {}", counted(lost, "breakpoint"),
                        lost == 1 ? "its line" : "their lines"));
}

void App::step(StepUnit unit) {
    session.step(last_unit = unit);
}

void App::toggle_breakpoint(Location line) {
    Breakpoints breakpoints = session.breakpoints();
    const std::pair place{session.program().sources->name(line.file), line.line};
    if (breakpoints.lines.erase(place) == 0) breakpoints.lines.insert(place);
    session.set_breakpoints(breakpoints);
}

void App::toggle_breakpoint(const WordName& word) {
    Breakpoints breakpoints = session.breakpoints();
    if (breakpoints.words.erase(word) == 0) breakpoints.words.insert(word);
    session.set_breakpoints(breakpoints);
}

void App::toggle_playing() {
    if (!reads_input(session.program())) {
        say("this program reads no keys and no mouse");
        return;
    }
    plays = !input_goes_to_program();
    if (plays) session.resume();
    session.input().release_all();
}

bool App::input_goes_to_program() const {
    return plays && !has_dialog && takes_input();
}

void App::save(const std::string& path, std::string_view bytes) {
    try {
        write_file(path, bytes);
        say("saved " + path);
    } catch (const InputError& failure) {
        say(failure.what());
    }
}

void App::say(std::string text) {
    message_ = std::move(text);
    message_at_ = Pacer::Clock::now();
}

std::string App::recent_message() const {
    return Pacer::Clock::now() - message_at_ < std::chrono::seconds{6} ? message_ : "";
}

std::string App::state_text() const {
    return input_goes_to_program() ? "playing" : activity_text();
}

}  // namespace rasterlab
