// What the window's parts share, and the things that they can ask for.
#pragma once

#include "debugger/tints.hpp"
#include "guide/player.hpp"
#include "window/editor.hpp"
#include "window/gui.hpp"

namespace rasterlab {

enum class View : std::uint8_t { crt, pixels, bus_map, memory, trade_offs };
enum class Panel : std::uint8_t { statistics, machine, debugger, none };

class App : public Player {
public:
    /// Throws NoWindow.
    App(Project& opened, const InputLog& script);

    /// Restarts with this program and machine. If that fails, shows why and keeps what runs.
    void load(std::string path, const MachineChoice& choice);
    /// Tries again what was last asked for: a program with errors, once they are mended.
    void reload();
    /// A display list, a lesson or a machine file.
    void open(const std::string& path);
    /// On its own machine, with none of the changes made so far.
    void open_afresh(const std::string& path);
    /// Opens the program or lesson in the user's editor; of one that is built in, a copy.
    void edit();
    /// Reloads what has been saved, and tells of an editor that has failed.
    void watch_files();
    void choose_preset(std::string_view name);
    void set_key(const std::string& key, const std::string& value);
    void restart();
    void step(StepUnit unit);
    void toggle_breakpoint(Location line);
    void toggle_breakpoint(const WordName& word);
    void toggle_playing();
    /// Writes a file, and says how that went.
    void save(const std::string& path, std::string_view bytes);
    /// Shows a line in the status bar for a few seconds.
    void say(std::string text);

    /// The keys and the mouse. Those with Ctrl and the function keys are always the window's.
    [[nodiscard]] bool input_goes_to_program() const;
    /// "playing", or else `activity_text`.
    [[nodiscard]] std::string state_text() const;
    [[nodiscard]] std::string recent_message() const;

    Gui gui;
    int loads = 0;  ///< that have succeeded; what depends on the machine is stale after each

    View view = View::crt;
    Panel panel = Panel::statistics;
    Tint tint = Tint::none;  ///< of the view of pixels
    bool marks_underflow = false;
    bool shows_help = false;
    bool shows_glossary = false;
    bool hides_notes = false;  ///< on the machine, until the next load
    bool plays;                ///< input goes to a program that reads it, while that runs
    bool has_dialog = false;   ///< as last drawn
    bool asks_to_open = false;
    bool asks_for_machine_file = false;
    bool wants_screenshot = false;
    bool wants_to_quit = false;
    StepUnit last_unit = StepUnit::instruction;
    std::string error;  ///< of the last `load`

    // What the mouse is over, set by the view as it draws.
    std::optional<LayerPixel> hovered_pixel;
    std::optional<Point> hovered_beam;

private:
    std::string wanted_path_ = project.request();
    Editor editor_;
    std::string message_;
    Pacer::Clock::time_point message_at_;
};

/// Something that a key, a menu item and a line of the help all stand for.
struct Action {
    const char* menu;  ///< empty if it needs the mouse to point at something
    const char* label;
    const char* key_name;
    SDL_Keycode key;
    bool with_control;
    std::function<void(App&)> run;
    std::function<bool(const App&)> is_on{};  ///< for a switch
    bool repeats = false;                     ///< while its key is held
};

std::span<const Action> actions();

}  // namespace rasterlab
