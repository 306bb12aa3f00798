#include "window/gui.hpp"

#include <fmt/format.h>

#include <bit>

#include "window/window.hpp"

namespace rasterlab {
namespace {

constexpr Point usual_size{1180, 720};
constexpr Point least_size{640, 420};

bool has_variable(const char* name) {
    const char* value = SDL_getenv(name);
    return value != nullptr && *value != '\0';
}

/// OpenGL on the processor is several times slower than SDL's own software renderer.
bool emulates_gpu(SDL_Renderer* renderer) {
    SDL_RendererInfo info{};
    SDL_GetRendererInfo(renderer, &info);
    if (!std::string_view(info.name).starts_with("opengl")) return false;
    constexpr unsigned gl_renderer = 0x1F01;
    const auto get_string =
        std::bit_cast<const char* (*)(unsigned)>(SDL_GL_GetProcAddress("glGetString"));
    const char* name = get_string != nullptr ? get_string(gl_renderer) : nullptr;
    return name != nullptr &&
           (SDL_strstr(name, "llvmpipe") != nullptr || SDL_strstr(name, "softpipe") != nullptr);
}

void map_keys(ImGuiIO& io) {
    for (const auto& [key, code] : std::initializer_list<std::pair<ImGuiKey, SDL_Scancode>>{
             {ImGuiKey_LeftArrow, SDL_SCANCODE_LEFT},
             {ImGuiKey_RightArrow, SDL_SCANCODE_RIGHT},
             {ImGuiKey_UpArrow, SDL_SCANCODE_UP},
             {ImGuiKey_DownArrow, SDL_SCANCODE_DOWN},
             {ImGuiKey_Home, SDL_SCANCODE_HOME},
             {ImGuiKey_End, SDL_SCANCODE_END},
             {ImGuiKey_Delete, SDL_SCANCODE_DELETE},
             {ImGuiKey_Backspace, SDL_SCANCODE_BACKSPACE},
             {ImGuiKey_Space, SDL_SCANCODE_SPACE},
             {ImGuiKey_Enter, SDL_SCANCODE_RETURN},
             {ImGuiKey_KeyPadEnter, SDL_SCANCODE_KP_ENTER},
             {ImGuiKey_Escape, SDL_SCANCODE_ESCAPE},
             {ImGuiKey_A, SDL_SCANCODE_A},
             {ImGuiKey_C, SDL_SCANCODE_C},
             {ImGuiKey_V, SDL_SCANCODE_V},
             {ImGuiKey_X, SDL_SCANCODE_X},
             {ImGuiKey_Y, SDL_SCANCODE_Y},
             {ImGuiKey_Z, SDL_SCANCODE_Z}}) {
        io.KeyMap[key] = code;
    }
    io.SetClipboardTextFn = [](void* /*user*/, const char* text) { SDL_SetClipboardText(text); };
    io.GetClipboardTextFn = [](void* /*user*/) -> const char* {
        static std::unique_ptr<char, void (*)(void*)> text(nullptr, SDL_free);
        text.reset(SDL_GetClipboardText());
        return text.get();
    };
}

ImGuiStyle plain_style() {
    ImGuiStyle style;
    ImGui::StyleColorsDark(&style);
    // Square, sharp shapes are plain rectangles, which the software renderer fills quickly.
    style.WindowBorderSize = style.TabRounding = style.ScrollbarRounding = 0;
    style.AntiAliasedLinesUseTex = false;
    style.FramePadding = {6, 4};
    const auto set = [&](std::initializer_list<ImGuiCol> parts, Rgb color) {
        for (const ImGuiCol part : parts)
            style.Colors[part] = ImGui::ColorConvertU32ToFloat4(gui_color(color));
    };
    set({ImGuiCol_WindowBg, ImGuiCol_MenuBarBg}, 0x1B1E24);
    set({ImGuiCol_PopupBg}, 0x252932);
    set({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_TitleBg}, 0x2F3541);
    set({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered}, 0x424B5C);
    set({ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive,
         ImGuiCol_TitleBgActive},
        0x2F6AA8);
    style.Colors[ImGuiCol_ModalWindowDimBg] = {0, 0, 0, 0.5F};
    set({ImGuiCol_Text}, 0xE4E7EC);
    set({ImGuiCol_TextDisabled}, 0x98A0AE);
    return style;
}

}  // namespace

Gui::Video::Video() {
    const bool chosen = has_variable("SDL_VIDEODRIVER");
    if (!chosen && !has_variable("DISPLAY") && !has_variable("WAYLAND_DISPLAY"))
        throw NoWindow("there is no display");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    // Left to itself, SDL falls back on a driver that shows nothing.
    if (!chosen)
        SDL_SetHint(SDL_HINT_VIDEODRIVER, has_variable("WAYLAND_DISPLAY") ? "x11,wayland" : "x11");
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        throw NoWindow(fmt::format("there is no display ({})", SDL_GetError()));
}

void Gui::open(const char* renderer_name) {
    renderer_.reset();
    SDL_Rect screen{0, 0, usual_size.x, usual_size.y};
    SDL_GetDisplayUsableBounds(0, &screen);
    if (renderer_name != nullptr) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, renderer_name);
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    window_.reset(
        SDL_CreateWindow("rasterlab", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                         std::min(usual_size.x * least_scale_, screen.w),
                         std::min(usual_size.y * least_scale_, screen.h),
                         SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN));
    if (window_) renderer_.reset(SDL_CreateRenderer(window_.get(), -1, 0));
    if (!renderer_) throw NoWindow(fmt::format("no window can be opened ({})", SDL_GetError()));
}

Gui::Gui() {
    // X11 counts real pixels however dense they are; other systems scale for us.
    constexpr float dense_dpi = 170;
    float dpi = 0;
    if (std::string_view(SDL_GetCurrentVideoDriver()) == "x11" &&
        SDL_GetDisplayDPI(0, &dpi, nullptr, nullptr) == 0 && dpi > dense_dpi)
        least_scale_ = 2;
    open(nullptr);
    if (emulates_gpu(renderer())) open("software");
    SDL_SetWindowMinimumSize(window_.get(), least_size.x, least_size.y);
    SDL_ShowWindow(window_.get());
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    map_keys(io);
}

Gui::~Gui() {
    ImGui::DestroyContext();
}

void Gui::set_scale(int scale) {
    scale_ = scale;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    ImFontConfig config;
    config.SizePixels = 13.0F * static_cast<float>(scale);
    config.OversampleH = 1;
    config.PixelSnapH = true;
    atlas.AddFontDefault(&config);
    unsigned char* pixels = nullptr;
    Point size;
    atlas.GetTexDataAsRGBA32(&pixels, &size.x, &size.y);
    // White in every channel, so the order of red and blue does not matter.
    font_.reset(SDL_CreateTexture(renderer(), SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STATIC,
                                  size.x, size.y));
    SDL_UpdateTexture(font_.get(), nullptr, pixels, 4 * size.x);
    SDL_SetTextureBlendMode(font_.get(), SDL_BLENDMODE_BLEND);
    atlas.SetTexID(font_.get());
    ImGui::GetStyle() = plain_style();
    ImGui::GetStyle().ScaleAllSizes(static_cast<float>(scale));
}

void Gui::feed(const SDL_Event& event) const {
    ImGuiIO& io = ImGui::GetIO();
    const auto move_to = [&](int x, int y) {
        io.MousePos = {static_cast<float>(x) * density_, static_cast<float>(y) * density_};
    };
    if (event.type == SDL_MOUSEMOTION) move_to(event.motion.x, event.motion.y);
    if (event.type == SDL_MOUSEWHEEL) io.MouseWheel += static_cast<float>(event.wheel.y);
    if (event.type == SDL_TEXTINPUT) io.AddInputCharactersUTF8(event.text.text);
    if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_LEAVE &&
        !io.MouseDown[0])
        io.MousePos = {-FLT_MAX, -FLT_MAX};
    if ((event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) &&
        event.button.button <= SDL_BUTTON_RIGHT) {
        constexpr std::array buttons{ImGuiMouseButton_Left, ImGuiMouseButton_Middle,
                                     ImGuiMouseButton_Right};
        move_to(event.button.x, event.button.y);
        io.MouseDown[buttons[event.button.button - 1U]] = event.type == SDL_MOUSEBUTTONDOWN;
    }
    if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
        io.KeysDown[event.key.keysym.scancode] = event.type == SDL_KEYDOWN;
        io.KeyCtrl = (event.key.keysym.mod & KMOD_CTRL) != 0;
        io.KeyShift = (event.key.keysym.mod & KMOD_SHIFT) != 0;
    }
}

void Gui::begin_frame() {
    Point units;
    Point pixels;
    SDL_GetWindowSize(window_.get(), &units.x, &units.y);
    SDL_GetRendererOutputSize(renderer(), &pixels.x, &pixels.y);
    density_ = static_cast<float>(pixels.x) / static_cast<float>(std::max(1, units.x));
    const int scale =
        std::max(least_scale_, static_cast<int>(std::lround(density_))) * (large_text ? 2 : 1);
    if (scale != scale_) set_scale(scale);
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(pixels.x), static_cast<float>(pixels.y)};
    const Uint64 now = SDL_GetTicks64();
    io.DeltaTime =
        static_cast<float>(std::max<Uint64>(1, now - std::exchange(last_frame_at_, now))) / 1000;
    ImGui::NewFrame();
}

void Gui::draw(const ImDrawList& list) const {
    for (const ImDrawCmd& command : list.CmdBuffer) {
        const ImVec4& box = command.ClipRect;
        const SDL_Rect clip{static_cast<int>(box.x), static_cast<int>(box.y),
                            static_cast<int>(box.z - box.x), static_cast<int>(box.w - box.y)};
        if (clip.w <= 0 || clip.h <= 0 || command.ElemCount == 0) continue;
        SDL_RenderSetClipRect(renderer(), &clip);
        const ImDrawVert& first = list.VtxBuffer.Data[command.VtxOffset];
        constexpr int stride = sizeof(ImDrawVert);
        SDL_RenderGeometryRaw(renderer(), static_cast<SDL_Texture*>(command.GetTexID()),
                              &first.pos.x, stride, std::bit_cast<const SDL_Color*>(&first.col),
                              stride, &first.uv.x, stride,
                              list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
                              list.IdxBuffer.Data + command.IdxOffset,
                              static_cast<int>(command.ElemCount), sizeof(ImDrawIdx));
    }
}

Grid<Rgb> Gui::end_frame(bool capture) {
    ImGui::Render();
    SDL_RenderSetClipRect(renderer(), nullptr);
    SDL_SetRenderDrawColor(renderer(), 0, 0, 0, SDL_ALPHA_OPAQUE);
    SDL_RenderClear(renderer());
    const ImDrawData& data = *ImGui::GetDrawData();
    for (const ImDrawList* list : std::span(data.CmdLists, to_size(data.CmdListsCount)))
        draw(*list);
    Grid<Rgb> pixels;
    if (capture) {
        pixels =
            Grid<Rgb>(static_cast<int>(data.DisplaySize.x), static_cast<int>(data.DisplaySize.y));
        const SDL_Rect all{0, 0, pixels.width(), pixels.height()};
        SDL_RenderReadPixels(renderer(), &all, SDL_PIXELFORMAT_RGB888, pixels.cells().data(),
                             4 * pixels.width());
    }
    SDL_RenderPresent(renderer());
    return pixels;
}

void Gui::set_title(const std::string& title) {
    if (std::exchange(title_, title) != title) SDL_SetWindowTitle(window_.get(), title.c_str());
}

bool Gui::full_screen() const {
    return (SDL_GetWindowFlags(window_.get()) & SDL_WINDOW_FULLSCREEN) != 0;
}

void Gui::set_full_screen(bool full) {
    SDL_SetWindowFullscreen(window_.get(), full ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
}

void Texture::load(const Gui& gui, const Grid<Rgb>& picture) {
    if (std::exchange(bounds_, picture.bounds()) != picture.bounds()) {
        texture_.reset(SDL_CreateTexture(gui.renderer(), SDL_PIXELFORMAT_RGB888,
                                         SDL_TEXTUREACCESS_STREAMING, picture.width(),
                                         picture.height()));
    }
    SDL_UpdateTexture(texture_.get(), nullptr, picture.cells().data(), 4 * picture.width());
}

void Texture::draw(ImVec2 corner, ImVec2 size) const {
    if (!texture_) return;
    SDL_SetTextureScaleMode(texture_.get(), size.x < static_cast<float>(bounds_.width)
                                                ? SDL_ScaleModeLinear
                                                : SDL_ScaleModeNearest);
    ImGui::GetWindowDrawList()->AddImage(texture_.get(), corner,
                                         {corner.x + size.x, corner.y + size.y});
}

}  // namespace rasterlab
