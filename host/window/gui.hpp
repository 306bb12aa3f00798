// An SDL window with Dear ImGui in it. Debian's ImGui library has no back ends, so this is one:
// it feeds ImGui the input, and draws its triangles with SDL's renderer, with or without a GPU.
// ImGui's units are the window's real pixels.
#pragma once

#include <SDL.h>
#include <imgui.h>

#include <memory>
#include <string>

#include "color/dac.hpp"
#include "support/grid.hpp"
#include "window/glyphs.hpp"

namespace rasterlab {

template <typename T>
using SdlHandle = std::unique_ptr<T, void (*)(T*)>;

class Gui {
public:
    /// Throws NoWindow.
    Gui();
    ~Gui();
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;

    void feed(const SDL_Event& event) const;
    void begin_frame();
    /// Draws and presents. With `capture`, returns the window's pixels.
    Grid<Rgb> end_frame(bool capture);

    void set_title(const std::string& title);
    [[nodiscard]] bool full_screen() const;
    void set_full_screen(bool full);
    [[nodiscard]] SDL_Renderer* renderer() const { return renderer_.get(); }

    /// Doubles text and controls, beyond what the display's density asks for.
    bool large_text = false;
    /// Set when a character turns up that no font has.
    std::optional<char32_t> lacking_glyph;

private:
    struct Video {
        Video();
        ~Video() { SDL_Quit(); }
        Video(const Video&) = delete;
        Video& operator=(const Video&) = delete;
    };

    void open(const char* renderer_name);
    void load_font(int scale);
    void draw(const ImDrawList& list) const;

    Video video_;
    SdlHandle<SDL_Window> window_{nullptr, SDL_DestroyWindow};
    SdlHandle<SDL_Renderer> renderer_{nullptr, SDL_DestroyRenderer};
    SdlHandle<SDL_Texture> font_{nullptr, SDL_DestroyTexture};
    Glyphs glyphs_;
    int scale_ = 0;
    int least_scale_ = 1;
    float density_ = 1;  ///< pixels for each of the window system's units
    Uint64 last_frame_at_ = 0;
    std::string title_;
};

ImTextureID texture_id(SDL_Texture* texture);

constexpr ImU32 gui_color(Rgb color, std::uint32_t alpha = 255) {
    return alpha << 24U | Rgb{channel(color, 2)} << 16U | Rgb{channel(color, 1)} << 8U |
           channel(color, 0);
}

}  // namespace rasterlab
