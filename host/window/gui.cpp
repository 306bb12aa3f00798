#include "window/gui.hpp"

#include <fmt/format.h>

#include <bit>

#include "window/input.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

constexpr Point usual_size{1180, 720};
constexpr Point least_size{640, 420};

/// ImTextureID is a pointer before ImGui 1.91.4, and from then on has 64 bits on any processor.
using TextureBits = std::conditional_t<std::is_pointer_v<ImTextureID>, std::uintptr_t, ImU64>;

SDL_Texture* texture_of(ImTextureID id) {
    return std::bit_cast<SDL_Texture*>(static_cast<std::uintptr_t>(std::bit_cast<TextureBits>(id)));
}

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
    io.UserData = &glyphs_;
    connect_input();
}

Gui::~Gui() {
    ImGui::DestroyContext();
}

void Gui::load_font(int scale) {
    scale_ = scale;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    lacking_glyph = glyphs_.fill(atlas, scale);
    unsigned char* pixels = nullptr;
    Point size;
    atlas.GetTexDataAsRGBA32(&pixels, &size.x, &size.y);
    // White in every channel, so the order of red and blue does not matter.
    font_.reset(SDL_CreateTexture(renderer(), SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STATIC,
                                  size.x, size.y));
    SDL_UpdateTexture(font_.get(), nullptr, pixels, 4 * size.x);
    SDL_SetTextureBlendMode(font_.get(), SDL_BLENDMODE_BLEND);
    atlas.SetTexID(texture_id(font_.get()));
    ImGui::GetStyle() = plain_style();
    ImGui::GetStyle().ScaleAllSizes(static_cast<float>(scale));
}

void Gui::feed(const SDL_Event& event) const {
    feed_input(event, density_);
}

void Gui::begin_frame() {
    Point units;
    Point pixels;
    SDL_GetWindowSize(window_.get(), &units.x, &units.y);
    SDL_GetRendererOutputSize(renderer(), &pixels.x, &pixels.y);
    density_ = static_cast<float>(pixels.x) / static_cast<float>(std::max(1, units.x));
    const int scale =
        std::max(least_scale_, static_cast<int>(std::lround(density_))) * (large_text ? 2 : 1);
    if (scale != scale_ || glyphs_.wants_more()) load_font(scale);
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
        SDL_RenderGeometryRaw(renderer(), texture_of(command.GetTexID()), &first.pos.x, stride,
                              std::bit_cast<const SDL_Color*>(&first.col), stride, &first.uv.x,
                              stride, list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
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
    for (int i = 0; i < data.CmdListsCount; ++i) draw(*data.CmdLists[i]);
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

ImTextureID texture_id(SDL_Texture* texture) {
    return std::bit_cast<ImTextureID>(TextureBits{std::bit_cast<std::uintptr_t>(texture)});
}

}  // namespace rasterlab
