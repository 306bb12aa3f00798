#include "window/window.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <thread>

#include "pictures/picture.hpp"
#include "runs/interrupt.hpp"
#include "window/input.hpp"
#include "window/views.hpp"

namespace rasterlab {
namespace {

using namespace std::chrono_literals;
using HostClock = Pacer::Clock;

constexpr auto presentation_period = 16667us;
constexpr auto watch_period = 100ms;

/// As `key_bit` wants it; 0 for a key that no program can read.
std::int32_t program_key(SDL_Keycode key) {
    constexpr std::array arrows{SDLK_LEFT, SDLK_RIGHT, SDLK_UP, SDLK_DOWN};
    if (const auto* const arrow = std::ranges::find(arrows, key); arrow != arrows.end())
        return named_keys[to_size(arrow - arrows.begin())].code;
    if (key == SDLK_RETURN || key == SDLK_KP_ENTER) return '\n';
    return key > 0 && key_bit(key) != 0 ? key : 0;
}

void press_key(App& app, const SDL_KeyboardEvent& event) {
    const SDL_Keycode key = shortcut_key(event.keysym);
    const Uint16 modifiers = event.keysym.mod;
    const bool held = event.repeat != 0;
    // WantTextInput alone stays set for two frames after a field is left.
    if (ImGui::GetIO().WantTextInput && ImGui::IsAnyItemActive()) return;
    if (app.has_dialog) return;
    if (app.input_goes_to_program() && program_key(key) != 0 &&
        (modifiers & (KMOD_CTRL | KMOD_ALT)) == 0) {
        if (!held) app.session.input().set_key(program_key(key), true);
        return;
    }
    if (key == SDLK_ESCAPE && !held) {
        if (app.input_goes_to_program()) app.toggle_playing();
        app.shows_help = false;
        app.shows_glossary = false;
        app.error.clear();
        app.hides_notes = true;
        app.gui.set_full_screen(false);
    }
    for (const Action& action : actions()) {
        if (action.key == key && action.with_control == ((modifiers & KMOD_CTRL) != 0) &&
            (modifiers & KMOD_ALT) == 0 && (!held || action.repeats))
            action.run(app);
    }
}

/// ImGui sees only the state at each frame, so a frame takes at most one press or release.
void handle_events(App& app) {
    bool has_repeated = false;
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
        // Repeats that came faster than frames are dropped, or a key would act long after its
        // release.
        const bool repeats = event.type == SDL_KEYDOWN && event.key.repeat != 0;
        if (repeats && std::exchange(has_repeated, true)) continue;
        app.gui.feed(event);
        if (event.type == SDL_QUIT) app.wants_to_quit = true;
        if (event.type == SDL_KEYDOWN) press_key(app, event.key);
        if (event.type == SDL_KEYUP)
            app.session.input().set_key(program_key(shortcut_key(event.key.keysym)), false);
        if (event.type == SDL_DROPFILE) {
            const std::unique_ptr<char, void (*)(void*)> path(event.drop.file, SDL_free);
            app.open(path.get());
        }
        if ((event.type == SDL_KEYDOWN && !repeats) || event.type == SDL_MOUSEBUTTONDOWN ||
            event.type == SDL_MOUSEBUTTONUP)
            return;
    }
}

std::string unused_screenshot_name() {
    std::error_code error;
    for (int number = 1;; ++number) {
        if (std::string name = fmt::format("rasterlab-{}.png", number);
            !std::filesystem::exists(name, error))
            return name;
    }
}

void present(App& app, Desktop& desktop) {
    // Taken a frame after it is asked for, when the menu has closed.
    const bool captures = std::exchange(app.wants_screenshot, false);
    app.gui.begin_frame();
    if (const auto character = std::exchange(app.gui.lacking_glyph, std::nullopt))
        app.say(fmt::format("the window has no font for U+{:04X}", std::uint32_t{*character}));
    desktop.draw(app);
    const Grid<Rgb> pixels = app.gui.end_frame(captures);
    if (captures) app.save(unused_screenshot_name(), encode_png(pixels));
    app.gui.set_title(fmt::format(
        "{} on {}: {}{} - rasterlab", std::filesystem::path(app.project.path()).filename().string(),
        app.project.base(), app.state_text(), app.error.empty() ? "" : ", with errors"));
}

}  // namespace

WindowRun run_in_window(Project& project, std::optional<std::int64_t> frames,
                        const InputLog& script) {
    App app(project, script);
    Desktop desktop;
    WindowRun run;
    app.pacer.restart();
    const auto start = HostClock::now();
    auto watched_at = start;
    for (auto next = start; !app.wants_to_quit; ++run.presented) {
        throw_if_interrupted();
        handle_events(app);
        if (HostClock::now() - watched_at > watch_period) {
            watched_at = HostClock::now();
            app.watch_files();
        }
        const Beam& beam = app.session.machine().beam();
        const Instant end =
            frames && *frames < beam.frame_at(never) ? beam.frame_start(*frames) : never;
        app.emulate(app.view == View::crt, end);
        run.host_time = app.pacer.since_restart();
        if (app.session.machine().now() >= end) app.wants_to_quit = true;
        present(app, desktop);
        next = std::max(next + presentation_period, HostClock::now());
        if (!app.session.replaying() && (!app.pacer.fast_forward || app.session.paused()))
            std::this_thread::sleep_until(next);
    }
    run.input = app.session.input().log();
    run.simulation = app.session.release();
    return run;
}

}  // namespace rasterlab
