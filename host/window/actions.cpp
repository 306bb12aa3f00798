#include "guide/subjects.hpp"
#include "window/app.hpp"

namespace rasterlab {
namespace {

Action switch_action(const char* menu, const char* label, const char* key_name, SDL_Keycode key,
                     bool App::* flag) {
    return {menu,
            label,
            key_name,
            key,
            false,
            [flag](App& app) { app.*flag = !(app.*flag); },
            [flag](const App& app) { return app.*flag; }};
}

Action view_action(const char* label, const char* key_name, View view) {
    return {"View",
            label,
            key_name,
            *key_name,
            false,
            [view](App& app) { app.view = view; },
            [view](const App& app) { return app.view == view; }};
}

Action panel_action(const char* label, const char* key_name, Panel panel) {
    return {"View",
            label,
            key_name,
            *key_name,
            false,
            [panel](App& app) { app.panel = panel; },
            [panel](const App& app) { return app.panel == panel; }};
}

Action tint_action(const char* label, const char* key_name, SDL_Keycode key, Tint tint) {
    const auto is_on = [tint](const App& app) {
        return app.view == View::pixels && app.tint == tint;
    };
    return {"View",
            label,
            key_name,
            key,
            false,
            [tint, is_on](App& app) {
                app.tint = is_on(app) ? Tint::none : tint;
                app.view = View::pixels;
            },
            is_on};
}

Action repeating_action(const char* label, const char* key_name, SDL_Keycode key,
                        void (*run)(App&)) {
    return {"Run", label, key_name, key, false, run, {}, true};
}

void toggle_pause(App& app) {
    if (app.session.paused()) {
        app.session.resume();
    } else {
        app.session.pause();
    }
}

void step_over_call(App& app) {
    app.last_unit = StepUnit::instruction;
    app.session.step_over();
}

void step_out_of_call(App& app) {
    app.last_unit = StepUnit::instruction;
    if (!app.session.step_out()) app.say("the program is in no subroutine");
}

void next_preset(App& app) {
    std::vector<std::string_view> names;
    for (const Subject& subject : presets_by_subject()) {
        for (const EmbeddedFile& preset : subject.files) names.push_back(preset.name);
    }
    const auto current = std::ranges::find(names, app.project.base());
    app.choose_preset(names.end() - current > 1 ? current[1] : names.front());
}

void break_at_current_line(App& app) {
    if (const auto line = app.session.current_location()) app.toggle_breakpoint(*line);
}

/// Sets the breakpoint to where the mouse is, or clears it if it is there already.
void break_at_mouse(App& app, std::optional<Point> Breakpoints::* kind,
                    std::optional<Point> hovered) {
    if (!hovered) app.say("point at the picture first");
    Breakpoints breakpoints = app.session.breakpoints();
    breakpoints.*kind = breakpoints.*kind == hovered ? std::nullopt : hovered;
    app.session.set_breakpoints(breakpoints);
}

void break_on_write(App& app) {
    const std::optional<LayerPixel> hovered = app.hovered_pixel;
    if (Breakpoints breakpoints = app.session.breakpoints();
        hovered && std::exchange(breakpoints.layer, hovered->layer) != hovered->layer) {
        breakpoints.pixel.reset();
        app.session.set_breakpoints(breakpoints);
    }
    break_at_mouse(app, &Breakpoints::pixel, hovered ? std::optional(hovered->at) : std::nullopt);
}

std::vector<Action> all_actions() {
    return {
        {"File", "Open...", "Ctrl+O", SDLK_o, true, [](App& app) { app.asks_to_open = true; }},
        {"File", "Edit (of an example, a copy)", "Ctrl+E", SDLK_e, true,
         [](App& app) { app.edit(); }},
        {"File", "Reload", "Ctrl+R", SDLK_r, true, [](App& app) { app.reload(); }},
        {"File", "Next preset", "M", SDLK_m, false, next_preset},
        {"File", "Save the machine...", "Ctrl+S", SDLK_s, true,
         [](App& app) { app.asks_for_machine_file = true; }},
        {"File", "Screenshot", "F12", SDLK_F12, false,
         [](App& app) { app.wants_screenshot = true; }},
        {"File", "Quit", "Ctrl+Q", SDLK_q, true, [](App& app) { app.wants_to_quit = true; }},
        {"Run", "Keys and mouse to the program", "F2", SDLK_F2, false,
         [](App& app) { app.toggle_playing(); },
         [](const App& app) { return app.input_goes_to_program(); }},
        {"Run", "Pause", "Space", SDLK_SPACE, false, toggle_pause,
         [](const App& app) { return app.session.paused(); }},
        {"Run", "Restart", "R", SDLK_r, false, [](App& app) { app.restart(); }},
        repeating_action("Step an instruction", "I", SDLK_i,
                         [](App& app) { app.step(StepUnit::instruction); }),
        repeating_action("Step over a call or macro", "N", SDLK_n, step_over_call),
        repeating_action("Step out of the subroutine", "X", SDLK_x, step_out_of_call),
        repeating_action("Step a scan line", "L", SDLK_l,
                         [](App& app) { app.step(StepUnit::line); }),
        repeating_action("Step a field", "F", SDLK_f, [](App& app) { app.step(StepUnit::field); }),
        repeating_action("Step back, by the same unit", "B", SDLK_b,
                         [](App& app) { app.session.step_back(app.last_unit); }),
        repeating_action("Ten times slower", "Down", SDLK_DOWN,
                         [](App& app) {
                             app.pacer.slowdown = std::min(app.pacer.slowdown + 1, Pacer::slowest);
                         }),
        repeating_action(
            "Ten times faster", "Up", SDLK_UP,
            [](App& app) { app.pacer.slowdown = std::max(app.pacer.slowdown - 1, 0); }),
        {"Run", "Fast forward", "Tab", SDLK_TAB, false,
         [](App& app) { app.pacer.fast_forward = !app.pacer.fast_forward; },
         [](const App& app) { return app.pacer.fast_forward; }},
        {"Run", "Break on the current source line", "F9", SDLK_F9, false, break_at_current_line},
        {"", "Break on a write under the mouse", "W", SDLK_w, false, break_on_write},
        {"", "Break with the beam at the mouse", "G", SDLK_g, false,
         [](App& app) { break_at_mouse(app, &Breakpoints::beam, app.hovered_beam); }},
        {"Run", "Clear all breakpoints", "C", SDLK_c, false,
         [](App& app) { app.session.set_breakpoints({}); }},
        view_action("CRT", "1", View::crt),
        view_action("Pixels", "2", View::pixels),
        view_action("Bus map", "3", View::bus_map),
        view_action("Memory", "4", View::memory),
        view_action("Trade-offs", "8", View::trade_offs),
        panel_action("Statistics", "5", Panel::statistics),
        panel_action("Machine", "6", Panel::machine),
        panel_action("Debugger", "7", Panel::debugger),
        panel_action("No panel", "0", Panel::none),
        tint_action("Tint by engine", "E", SDLK_e, Tint::engine),
        tint_action("Tint by overdraw", "O", SDLK_o, Tint::overdraw),
        tint_action("Show z", "Z", SDLK_z, Tint::depth),
        switch_action("View", "Mark underflow", "U", SDLK_u, &App::marks_underflow),
        {"View", "True flicker (flashing light!)", "Ctrl+K", SDLK_k, true,
         [](App& app) { app.true_flicker = !app.true_flicker; },
         [](const App& app) { return app.true_flicker; }},
        {"View", "Large text", "T", SDLK_t, false,
         [](App& app) { app.gui.large_text = !app.gui.large_text; },
         [](const App& app) { return app.gui.large_text; }},
        {"View", "Full screen", "F11", SDLK_F11, false,
         [](App& app) { app.gui.set_full_screen(!app.gui.full_screen()); },
         [](const App& app) { return app.gui.full_screen(); }},
        switch_action("Help", "Keys", "F1", SDLK_F1, &App::shows_help),
        switch_action("Help", "Glossary", "F3", SDLK_F3, &App::shows_glossary)};
}

}  // namespace

std::span<const Action> actions() {
    static const std::vector<Action> all = all_actions();
    return all;
}

}  // namespace rasterlab
