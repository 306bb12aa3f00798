#include <filesystem>

#include "window/views.hpp"

namespace rasterlab {

namespace fs = std::filesystem;

/// Folders first, then display lists and machine files.
void OpenDialog::show_folder(const std::string& folder) {
    constexpr std::size_t most_entries = 5000;
    std::error_code error;
    folder_ = (fs::weakly_canonical(fs::absolute(folder, error), error) / "").string();
    entries_.clear();
    for (fs::directory_iterator next(folder_, error), end;
         !error && next != end && entries_.size() < most_entries; next.increment(error)) {
        const std::string name = next->path().filename();
        const std::string kind = lowercase(next->path().extension().string());
        if (name.starts_with('.')) continue;
        if (std::error_code ignored; next->is_directory(ignored)) {
            entries_.push_back(name + '/');
        } else if (kind == ".dl" || kind == ".dlb" || kind == ".toml") {
            entries_.push_back(name);
        }
    }
    std::ranges::sort(entries_, {}, [](const std::string& name) {
        return std::pair{!name.ends_with('/'), lowercase(name)};
    });
    entries_.insert(entries_.begin(), "../");
    problem_ = error ? error.message() : "";
    name_ = {};
}

/// Gives whether that was a file.
bool OpenDialog::choose(App& app, const std::string& name) {
    const fs::path path = fs::path(folder_) / name;
    std::error_code error;
    if (fs::is_directory(path, error)) {
        show_folder(path);
        return false;
    }
    if (!fs::exists(path, error)) {
        problem_ = "there is no file " + name;
        return false;
    }
    app.open(path);
    return true;
}

void OpenDialog::draw(App& app) {
    constexpr const char* title = "Open a display list or a machine file";
    if (std::exchange(app.asks_to_open, false)) {
        show_folder(folder_);
        ImGui::OpenPopup(title);
    }
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(columns(64), screen.x), screen.y * 0.7F});
    if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize)) return;
    app.has_dialog = true;
    dim_label(folder_);
    std::optional<std::string> chosen;
    if (ImGui::IsWindowAppearing() || std::exchange(wants_focus_, false))
        ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
    if (ImGui::InputText("##name", name_.data(), name_.size(),
                         ImGuiInputTextFlags_EnterReturnsTrue))
        chosen = name_.data();
    want_glyphs(name_.data());
    if (ImGui::BeginChild("entries", {0, -ImGui::GetFrameHeightWithSpacing()})) {
        for (const std::string& entry : entries_) {
            ImGui::PushID(entry.c_str());
            if (ImGui::Selectable("##entry", false, ImGuiSelectableFlags_DontClosePopups))
                chosen = entry;
            ImGui::PopID();
            ImGui::SameLine(1);
            label(entry);
        }
    }
    ImGui::EndChild();
    if (ImGui::Button("Open")) chosen = name_.data();
    ImGui::SameLine();
    const bool cancels = ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGuiKey_Escape, false);
    ImGui::SameLine();
    label(problem_, warning_color);
    wants_focus_ = chosen.has_value();
    if (cancels || (chosen && choose(app, *chosen))) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

}  // namespace rasterlab
