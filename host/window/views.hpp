// The parts of the window. Each draws itself into the current ImGui window.
#pragma once

#include "budget/remedies.hpp"
#include "guide/statistics.hpp"
#include "guide/trade_offs.hpp"
#include "window/app.hpp"
#include "window/background.hpp"
#include "window/texture.hpp"
#include "window/widgets.hpp"

namespace rasterlab {

/// The CRT, or the pixels as they left the DAC.
class PictureView {
public:
    void draw(App& app);

private:
    void draw_pair(App& app);
    void draw_crt(App& app);
    void draw_pixels(App& app);
    void zoom_and_pan(Rect picture, Rect room);

    Texture texture_;
    /// What the texture shows: generation, time, look and size.
    std::tuple<int, Instant, Look, int, int> shown_{-1, {}, {}, 0, 0};
    bool is_anaglyph_ = false;
    int zoom_ = 0;               ///< 0 fits the window
    ImVec2 centre_{0.5F, 0.5F};  ///< as fractions of the picture
};

class BusView {
public:
    void draw(App& app);

private:
    Texture texture_;
    bool over_picture_ = true;
};

/// Each layer's buffers, bit planes and map; the lookup tables, tiles, sprites and z.
class MemoryView {
public:
    void draw(App& app);

private:
    enum class Part : std::uint8_t {
        shown,
        hidden,
        third,
        planes,
        table,
        map,
        tiles,
        sprites,
        depth
    };

    void draw_choices(const MachineConfig& config);
    void draw_buffer(App& app, int buffer);
    void draw_depth(App& app);
    void draw_planes(App& app);
    void draw_table(App& app);
    void draw_map(App& app);
    void draw_patterns(App& app, PatternKind kind);
    /// As large as the rest of the window allows. Its pixels are `aspect` times as wide as high.
    Placement show(App& app, const Grid<Rgb>& picture, double aspect = 1);

    Part part_ = Part::shown;
    int layer_ = 0;
    Pixel window_ = 0;  ///< whose table shows
    int plane_ = -1;    ///< the one that is enlarged
    std::array<Texture, 32> textures_;
};

/// Planes against refresh rate.
class TradeOffView {
public:
    void draw(App& app);

private:
    /// Works the map out a row at a time.
    void update(const App& app);
    void draw_cells(const Placement& place) const;

    int loads_ = -1;
    std::string identity_;
    std::vector<std::vector<TradeOff>> rows_;
    Background<std::vector<TradeOff>> next_row_;
};

/// Under the view: the lesson, and what is wrong with the machine.
class Notes {
public:
    [[nodiscard]] static bool are_due(const App& app);
    void draw(App& app);

private:
    void draw_trouble(App& app);

    int loads_ = -1;
    Background<std::vector<Remedy>> search_;
    std::optional<std::vector<Remedy>> remedies_;
};

void draw_glossary(App& app);
void draw_statistics(App& app);
void draw_machine_controls(App& app);

void draw_registers(const Session& session);
/// The calls and the pushed values.
void draw_stacks(const Session& session);
void draw_data_words(App& app);

class DebuggerPanel {
public:
    void draw(App& app);

private:
    void draw_source(App& app);

    int file_ = 0;
    std::optional<Location> followed_;  ///< the line last scrolled to
};

class OpenDialog {
public:
    void draw(App& app);

private:
    void show_folder(const std::string& folder);
    bool choose(App& app, const std::string& name);

    std::string folder_ = ".";
    std::vector<std::string> entries_;  ///< a folder ends in '/'
    std::string problem_;
    std::array<char, 1024> name_{};
    bool wants_focus_ = false;
};

/// Menus, tool bar, view, panel, status bar and overlays.
class Desktop {
public:
    void draw(App& app);

private:
    void draw_view(App& app);
    void draw_panel(App& app);
    void draw_save_dialog(App& app);

    PictureView picture_;
    BusView bus_;
    MemoryView memory_;
    TradeOffView trade_offs_;
    Notes notes_;
    DebuggerPanel debugger_;
    OpenDialog open_dialog_;
    float tool_bar_height_ = 0;  ///< as last drawn
    float notes_height_ = 0;     ///< likewise
    std::array<char, 512> machine_file_{"machine.toml"};
};

}  // namespace rasterlab
