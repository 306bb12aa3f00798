#pragma once

#include "window/gui.hpp"

namespace rasterlab {

/// A picture that ImGui can show. One that is too large for the renderer is reduced.
class Texture {
public:
    void load(const Gui& gui, const Grid<Rgb>& picture);
    /// Does nothing before the first `load`. Enlarged pixels stay sharp.
    void draw(ImVec2 corner, ImVec2 size) const;

private:
    void upload(const Gui& gui, const Grid<Rgb>& picture);

    SdlHandle<SDL_Texture> texture_{nullptr, SDL_DestroyTexture};
    Rect bounds_;
    std::string failure_;  ///< shown in place of the picture
};

}  // namespace rasterlab
