#include <fmt/format.h>

#include "guide/controls.hpp"
#include "guide/notes.hpp"
#include "guide/subjects.hpp"
#include "support/text.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// Puts the name on the left, and makes the next control fill the rest of the line.
void control_name(std::string_view name) {
    ImGui::AlignTextToFramePadding();
    dim_label(name);
    ImGui::SameLine(std::max(columns(18), drawn_width(name) + columns(1)));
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
    explain(key_help(key));
    ImGui::PopID();
    if (changed) app.set_key(key.name, *changed);
}

/// A slider restarts the program as it moves.
void first_control(App& app, const Control& control) {
    std::optional<std::string> changed;
    ImGui::PushID(control.key.c_str());
    ImGui::BeginGroup();
    control_name(control.label);
    if (control.high > 0) {
        const auto before = static_cast<int>(parse_integer(control.value).value_or(0));
        if (int value = before;
            ImGui::SliderInt("##slider", &value, control.low, control.high) && value != before)
            changed = std::to_string(value);
    } else if (!control.choices.empty()) {
        changed = pick(control.value, control.choices);
    } else if (bool flag = control.value == "true"; ImGui::Checkbox("##flag", &flag)) {
        changed = to_text(flag);
    }
    ImGui::EndGroup();
    explain(control_help(control));
    ImGui::PopID();
    if (changed) app.set_key(control.key, *changed);
}

void preset_control(App& app) {
    ImGui::BeginGroup();
    control_name("preset");
    want_glyphs(app.project.base());
    if (ImGui::BeginCombo("##preset", app.project.base().c_str(), ImGuiComboFlags_HeightLargest)) {
        for (const Subject& subject : presets_by_subject()) {
            if (!ImGui::BeginMenu(std::string(subject.title).c_str())) continue;
            for (const EmbeddedFile& preset : subject.files) {
                if (ImGui::MenuItem(std::string(preset.name).c_str(), nullptr,
                                    preset.name == app.project.base()))
                    app.choose_preset(preset.name);
                explain(preset.headline());
            }
            ImGui::EndMenu();
        }
        ImGui::EndCombo();
    }
    ImGui::EndGroup();
    explain(preset_help);
}

void draw_memory_controls(App& app) {
    ImGui::PushID("memory");
    for (const char* name : {"memory.part", "memory.arbitration", "memory.slots", "memory.cycle_ns",
                             "memory.page_cycle_ns", "memory.clock_mhz", "memory.serial_banks",
                             "memory.burst_words", "framebuffer.layout"})
        key_control(app, find_key(name));
    for (const char* name : {"host.mb_per_s", "crt.kind", "crt.phosphor", "crt.mask"})
        key_control(app, find_key(name), {}, name);
    ImGui::PopID();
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
    paragraph(app.verdict.answer,
              app.verdict.is_trouble ? std::optional(warning_color) : std::nullopt);
    if (const auto note = free_time_note(app.budget)) paragraph(*note);
    paragraph(fmt::format("Flicker: {}.", app.flicker.text),
              app.flicker.is_strong ? std::optional(warning_color) : std::nullopt);
}

}  // namespace

void draw_machine_controls(App& app) {
    ImGui::Spacing();
    preset_control(app);
    for (const Control& control : first_controls(app.project.machine()))
        first_control(app, control);
    ImGui::Spacing();
    draw_verdict(app);
    ImGui::Spacing();
    if (ImGui::Button("Save as a machine file...")) app.asks_for_machine_file = true;
    heading("More settings");
    if (ImGui::CollapsingHeader("Memory, host and screen")) draw_memory_controls(app);
    if (ImGui::CollapsingHeader("Scaling, kinds and layers")) draw_display_controls(app);
    if (ImGui::CollapsingHeader("Z-buffer and engines")) draw_rasterizer_controls(app);
    if (!ImGui::CollapsingHeader("All settings (Enter applies)")) return;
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
