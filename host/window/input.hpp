// SDL's keys and mouse, for the window's own shortcuts and for Dear ImGui.
#pragma once

#include <SDL.h>

namespace rasterlab {

/// The key as shortcuts name it. A letter or digit is where the layout has it; one that the layout
/// lacks, as Russian lacks all letters, is where a US keyboard has it.
SDL_Keycode shortcut_key(const SDL_Keysym& key);

/// Gives the current ImGui context its keys and the clipboard.
void connect_input();
/// Nothing is under the mouse until it moves again.
void forget_mouse();
/// `density` is pixels for each of the window system's units.
void feed_input(const SDL_Event& event, float density);

}  // namespace rasterlab
