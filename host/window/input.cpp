#include "window/input.hpp"

#include <imgui.h>

#include <array>
#include <memory>
#include <string_view>
#include <utility>

namespace rasterlab {
namespace {

// ImGui 1.87 replaced the input's state by a queue of events.
#if IMGUI_VERSION_NUM >= 18700
constexpr ImGuiKey keypad_enter = ImGuiKey_KeypadEnter;

void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().AddKeyEvent(key, down);
}
void set_mouse(ImVec2 at) {
    ImGui::GetIO().AddMousePosEvent(at.x, at.y);
}
void set_button(int button, bool down) {
    ImGui::GetIO().AddMouseButtonEvent(button, down);
}
void turn_wheel(float steps) {
    ImGui::GetIO().AddMouseWheelEvent(0, steps);
}
void set_modifiers(bool control, bool shift) {
#if IMGUI_VERSION_NUM >= 18900
    set_key(ImGuiMod_Ctrl, control);
    set_key(ImGuiMod_Shift, shift);
#else
    set_key(ImGuiKey_ModCtrl, control);
    set_key(ImGuiKey_ModShift, shift);
#endif
}
#else
constexpr ImGuiKey keypad_enter = ImGuiKey_KeyPadEnter;

void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().KeyMap[key] = key;
    ImGui::GetIO().KeysDown[key] = down;
}
void set_mouse(ImVec2 at) {
    ImGui::GetIO().MousePos = at;
}
void set_button(int button, bool down) {
    ImGui::GetIO().MouseDown[button] = down;
}
void turn_wheel(float steps) {
    ImGui::GetIO().MouseWheel += steps;
}
void set_modifiers(bool control, bool shift) {
    ImGui::GetIO().KeyCtrl = control;
    ImGui::GetIO().KeyShift = shift;
}
#endif

constexpr auto editing_keys = std::to_array<std::pair<ImGuiKey, SDL_Keycode>>({
    {ImGuiKey_LeftArrow, SDLK_LEFT},
    {ImGuiKey_RightArrow, SDLK_RIGHT},
    {ImGuiKey_UpArrow, SDLK_UP},
    {ImGuiKey_DownArrow, SDLK_DOWN},
    {ImGuiKey_Home, SDLK_HOME},
    {ImGuiKey_End, SDLK_END},
    {ImGuiKey_Delete, SDLK_DELETE},
    {ImGuiKey_Backspace, SDLK_BACKSPACE},
    {ImGuiKey_Space, SDLK_SPACE},
    {ImGuiKey_Enter, SDLK_RETURN},
    {keypad_enter, SDLK_KP_ENTER},
    {ImGuiKey_Escape, SDLK_ESCAPE},
    {ImGuiKey_A, SDLK_a},
    {ImGuiKey_C, SDLK_c},
    {ImGuiKey_V, SDLK_v},
    {ImGuiKey_X, SDLK_x},
    {ImGuiKey_Y, SDLK_y},
    {ImGuiKey_Z, SDLK_z},
});

/// The letter or digit that a US keyboard has there, or SDLK_UNKNOWN.
SDL_Keycode us_key_at(SDL_Scancode place) {
    constexpr std::string_view keys = "abcdefghijklmnopqrstuvwxyz1234567890";
    if (place < SDL_SCANCODE_A || place > SDL_SCANCODE_0) return SDLK_UNKNOWN;
    return keys[static_cast<std::size_t>(place - SDL_SCANCODE_A)];
}

}  // namespace

SDL_Keycode shortcut_key(const SDL_Keysym& key) {
    const SDL_Keycode us_key = us_key_at(key.scancode);
    const bool is_latin = key.sym >= SDLK_a && key.sym <= SDLK_z;
    if (is_latin || us_key == SDLK_UNKNOWN) return key.sym;
    return SDL_GetScancodeFromKey(us_key) == SDL_SCANCODE_UNKNOWN ? us_key : key.sym;
}

void connect_input() {
    for (const auto& [key, code] : editing_keys) set_key(key, false);
    const auto copy = [](auto* /*context*/, const char* text) { SDL_SetClipboardText(text); };
    const auto paste = [](auto* /*context*/) -> const char* {
        static std::unique_ptr<char, void (*)(void*)> text(nullptr, SDL_free);
        text.reset(SDL_GetClipboardText());
        return text.get();
    };
#if IMGUI_VERSION_NUM >= 19110
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = copy;
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = paste;
#else
    ImGui::GetIO().SetClipboardTextFn = copy;
    ImGui::GetIO().GetClipboardTextFn = paste;
#endif
}

void forget_mouse() {
    set_mouse({-FLT_MAX, -FLT_MAX});
}

void feed_input(const SDL_Event& event, float density) {
    const auto move_to = [&](int x, int y) {
        set_mouse({static_cast<float>(x) * density, static_cast<float>(y) * density});
    };
    if (event.type == SDL_MOUSEMOTION) move_to(event.motion.x, event.motion.y);
    if (event.type == SDL_MOUSEWHEEL) turn_wheel(static_cast<float>(event.wheel.y));
    if (event.type == SDL_TEXTINPUT) ImGui::GetIO().AddInputCharactersUTF8(event.text.text);
    if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_LEAVE &&
        !ImGui::GetIO().MouseDown[0])
        forget_mouse();
    if ((event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) &&
        event.button.button <= SDL_BUTTON_RIGHT) {
        constexpr std::array buttons{ImGuiMouseButton_Left, ImGuiMouseButton_Middle,
                                     ImGuiMouseButton_Right};
        move_to(event.button.x, event.button.y);
        set_button(buttons[event.button.button - 1U], event.type == SDL_MOUSEBUTTONDOWN);
    }
    if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
        const SDL_Keysym& pressed = event.key.keysym;
        set_modifiers((pressed.mod & KMOD_CTRL) != 0, (pressed.mod & KMOD_SHIFT) != 0);
        for (const auto& [key, code] : editing_keys) {
            if (code == shortcut_key(pressed)) set_key(key, event.type == SDL_KEYDOWN);
        }
    }
}

}  // namespace rasterlab
