#include <fmt/format.h>

#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "video/modeline.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// Puts the name on the left, and makes the next control fill the rest of the line.
void control_name(std::string_view name) {
    ImGui::AlignTextToFramePadding();
    dim_label(name);
    ImGui::SameLine(columns(17));
    ImGui::SetNextItemWidth(-1);
}

std::optional<std::string> pick(const std::string& current,
                                const std::vector<std::string>& choices) {
    std::optional<std::string> picked;
    want_glyphs(current);
    if (!ImGui::BeginCombo("##choice", current.c_str(), ImGuiComboFlags_HeightLarge)) return picked;
    for (const std::string& choice : choices) {
        if (ImGui::Selectable(choice.empty() ? "(none)" : choice.c_str(), choice == current))
            picked = choice;
    }
    ImGui::EndCombo();
    return picked;
}

/// A box to tick, a list, or a field to type in, as the key asks for. Nothing for a key that
/// the machine does not use.
void key_control(App& app, const Key& key, const std::vector<std::string>& usual = {},
                 std::string_view name = {}) {
    if (!key.is_used_by(app.project.machine())) return;
    const KeyValue value = key.get(app.project.machine());
    std::string text = to_text(value);
    std::optional<std::string> changed;
    ImGui::PushID(key.name.c_str());
    ImGui::BeginGroup();
    control_name(name.empty() ? std::string_view(key.name).substr(key.name.rfind('.') + 1) : name);
    if (bool flag = text == "true"; std::holds_alternative<bool>(value)) {
        if (ImGui::Checkbox("##flag", &flag)) changed = to_text(flag);
    } else if (!key.choices.empty() || !usual.empty()) {
        changed = pick(text, usual.empty() ? key.choices : usual);
    } else if (text_field("##text", text)) {
        changed = text;
    }
    ImGui::EndGroup();
    if (ImGui::IsItemHovered() && !ImGui::IsAnyItemActive())
        tooltip(fmt::format("{}: {}\n{}", key.name, key.help, key.allowed));
    ImGui::PopID();
    if (changed) app.set_key(key.name, *changed);
}

/// A slider that restarts the program as it moves.
void slider_control(App& app, const char* name, const char* key, int value, int low, int high,
                    const char* format) {
    ImGui::PushID(key);
    control_name(name);
    const int before = value;
    if (ImGui::SliderInt("##slider", &value, low, high, format) && value != before)
        app.set_key(key, std::to_string(value));
    ImGui::PopID();
}

void draw_video_controls(App& app) {
    std::vector<std::string> names;
    for (const EmbeddedFile& preset : presets()) names.emplace_back(preset.name);
    const VideoTiming timing = app.project.machine().mode();
    ImGui::PushID("preset");
    control_name("preset");
    if (const auto preset = pick(app.project.base(), names)) app.choose_preset(*preset);
    ImGui::PopID();
    control_name("mode");
    if (const auto mode = pick(
            short_name(timing),
            {"vga:320x200@70", "vga:320x240@60", "vga:720x400@70", "640x400@85", "640x480@60",
             "640x480@75", "800x600@60", "1024x768@60", "1024x768i@87", "1280x720@60",
             "1280x1024@60", "1600x1200@60", "1920x1080i@60", "1920x1080@60", "ntsc", "pal"})) {
        app.set_key("video.mode", *mode);
    }
    const auto rate = static_cast<int>(std::lround(timing.field_hz()));
    slider_control(app, "refresh rate", "video.refresh_hz", rate, 10, 160, "%d Hz");
    control_name("interlace");
    if (bool interlaced = timing.interlaced; ImGui::Checkbox("##interlace", &interlaced)) {
        app.set_key("video.interlace", to_text(interlaced));
    }
}

void draw_display_controls(App& app) {
    ImGui::PushID("display");
    for (const char* name :
         {"video.scale_x", "video.scale_y", "framebuffer.line_buffer", "framebuffer.kind",
          "framebuffer.cell_width", "framebuffer.cell_height", "framebuffer.tile_memory",
          "framebuffer.band_rows", "framebuffer.window_bits"})
        key_control(app, find_key(name));
    for (const char* name :
         {"layer1.kind", "layer2.kind", "layer3.kind", "sprites.count", "sprites.per_line"})
        key_control(app, find_key(name), {}, name);
    ImGui::PopID();
}

void draw_rasterizer_controls(App& app) {
    ImGui::PushID("rasterizer");
    key_control(app, find_key("framebuffer.depth_bits"), {"0", "8", "16", "24", "32"});
    for (const Key& key : machine_keys()) {
        if (key.name.starts_with("rasterizer.")) key_control(app, key);
    }
    ImGui::PopID();
}

void draw_verdict(const App& app) {
    ImGui::PushTextWrapPos();
    if (app.budget.always_works() && app.budget.is_ever_tight()) {
        label(
            fmt::format(
                "Tight: fits an ideal controller with {} of headroom, but not a slow real one. {}",
                headroom_text(app.budget.while_drawing), way_to_find_out(app.project.machine())),
            warning_color);
    } else if (app.budget.always_works()) {
        label(fmt::format("Fits, with {} free for drawing.", percent(app.budget.bus.free)));
    } else if (app.budget.feasible && app.budget.band) {
        label(
            fmt::format("Fits while each band is drawn in {}.", time_text(app.budget.band->time)));
    } else if (!app.budget.feasible && app.budget.best_case && app.budget.best_case->feasible) {
        label(fmt::format("Fits a plain picture. The busiest breaks the limit of {}.",
                          broken_limits(app.budget)),
              warning_color);
    } else if (app.budget.feasible) {
        label(fmt::format("{} with drawing idle. Flat out, it breaks the limit of {}.",
                          app.budget.is_tight ? "Tight" : "Fits",
                          broken_limits(app.budget.while_drawing)),
              warning_color);
    } else {
        label(fmt::format("Breaks the limit of {}.", broken_limits(app.budget)), warning_color);
    }
    ImGui::PopTextWrapPos();
}

}  // namespace

void draw_machine_controls(App& app) {
    heading("Video");
    draw_video_controls(app);
    heading("Frame buffer");
    slider_control(app, "planes", "framebuffer.planes", app.project.machine().framebuffer.planes, 1,
                   32, "%d");
    key_control(app, find_key("framebuffer.layout"));
    key_control(app, find_key("framebuffer.buffers"), {"1", "2", "3"});
    heading("Memory");
    key_control(app, find_key("memory.kind"));
    if (const MemoryConfig& memory = app.project.machine().memory;
        memory.is_clocked() || !memory.part.empty())
        key_control(app, find_key("memory.part"));
    key_control(app, find_key("memory.arbitration"));
    key_control(app, find_key("memory.bus_bits"), {"4", "8", "16", "32", "64", "128", "256"});
    for (const char* name : {"memory.slots", "memory.cycle_ns", "memory.page_cycle_ns",
                             "memory.clock_mhz", "memory.serial_banks", "memory.fifo_words"})
        key_control(app, find_key(name));
    if (!app.project.machine().frames_repeat()) {
        key_control(app, find_key("memory.burst_words"));
        heading("Host");
        key_control(app, find_key("host.mb_per_s"));
    }
    heading("CRT");
    key_control(app, find_key("crt.kind"));
    key_control(app, find_key("crt.phosphor"));
    key_control(app, find_key("crt.mask"));
    ImGui::Spacing();
    draw_verdict(app);
    if (ImGui::Button("Save as a machine file...")) app.asks_for_machine_file = true;
    if (ImGui::CollapsingHeader("Scaling, kinds and layers")) draw_display_controls(app);
    if (ImGui::CollapsingHeader("Z-buffer and engines")) draw_rasterizer_controls(app);
    if (!ImGui::CollapsingHeader("All keys (Enter applies)")) return;
    ImGui::PushID("all");
    std::string section;
    for (const Key& key : machine_keys()) {
        if (!key.is_used_by(app.project.machine())) continue;
        if (const std::string own = key.name.substr(0, key.name.rfind('.'));
            std::exchange(section, own) != own)
            heading(own);
        key_control(app, key);
    }
    ImGui::PopID();
}

}  // namespace rasterlab
