#include "window/app.hpp"

#include <fmt/format.h>

#include "files/input.hpp"
#include "files/output.hpp"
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
    : project(opened),
      session(opened.machine(), opened.program(), script),
      budget(compute_budget(opened.machine())),
      plays(script.last_frame() < 0) {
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
    if (!project.program()->warnings.empty())
        say("warning: " + project.program()->warnings.front().message);
    budget = compute_budget(project.machine());
    restart();
}

void App::reload() {
    load(wanted_path_, project.choice());
}

void App::open(const std::string& path) {
    if (is_machine_file(path)) {
        load(project.request(), {path});
    } else {
        plays = true;
        load(path, project.choice());
    }
}

void App::choose_preset(std::string_view name) {
    load(project.request(), {std::string(name)});
}

void App::set_key(const std::string& key, const std::string& value) {
    MachineChoice choice = project.choice();
    const auto unset = [&](const std::string& name) {
        std::erase_if(choice.settings,
                      [&](const std::string& setting) { return setting.starts_with(name + "="); });
    };
    const auto set = [&](const std::string& name, const std::string& text) {
        unset(name);
        choice.settings.push_back(name + "=" + text);
    };
    // Of a kind and a part, the one that was chosen last holds.
    const std::string kind = to_text(find_key("memory.kind").get(project.machine()));
    if (key == "memory.kind" && value != kind) unset("memory.part");
    if (key == "memory.part") unset("memory.kind");
    if (key == "memory.part" && value.empty()) set("memory.kind", kind);
    set(key, value);
    // What would otherwise make the change look broken follows it.
    const MachineConfig& machine = project.machine();
    if (key == "video.mode" && machine.video.refresh_hz != 0) set("video.refresh_hz", "0");
    if (key == "video.mode" && machine.video.pixel_clock_mhz != 0)
        set("video.pixel_clock_mhz", "0");
    if (key == "video.mode" && machine.video.interlace != Interlace::as_mode)
        set("video.interlace", "auto");
    if (key == "framebuffer.split_banks" && value == "true") set("framebuffer.buffers", "2");
    if (key == "framebuffer.planes" && parse_integer(value) > max_table_planes &&
        machine.color.lut == LutKind::indexed) {
        set("color.lut", machine.color.guns == 3 ? "per-gun" : "none");
    }
    if (key == "memory.arbitration" && value == "slots" && machine.memory.slots.empty())
        set("memory.slots", "0");  // the list has no control until it is used
    if (key == "rasterizer.engines_x" && parse_integer(value) > 1 && machine.draws_in_bands())
        set("rasterizer.lock_step", "true");  // nor has this
    load(project.request(), choice);
}

void App::restart() {
    if (const int lost = session.restart(project.machine(), project.program()); lost > 0)
        say(fmt::format("{} went with {}", counted(lost, "breakpoint"),
                        lost == 1 ? "its line" : "their lines"));
    pacer.restart();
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
    return plays && !has_dialog && !session.paused() &&
           !session.simulation().processor().stopped() && reads_input(session.program());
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

Look App::look() const {
    if (true_flicker && !session.paused() && !pacer.fast_forward) return Look::exposure;
    // A trail that swept the screen more than about once a second would be a flashing light.
    const bool is_slow = project.machine().timing.field_hz() * pacer.speed() < 1.3;
    return pacer.slowdown > 0 && is_slow && !pacer.fast_forward ? Look::trail : Look::steady;
}

std::string App::state_text() const {
    if (session.replaying()) return "going back";
    const Processor& processor = session.simulation().processor();
    const char* ending = processor.fault() ? "failed" : "halted";
    if (input_goes_to_program()) return "playing";
    if (!session.paused()) return processor.stopped() ? ending : "running";
    return fmt::format("paused, {}{}",
                       session.current_location() && !processor.stopped()
                           ? session.describe(processor.address())
                           : ending,
                       session.stop_reason().empty() ? "" : " (" + session.stop_reason() + ")");
}

}  // namespace rasterlab
