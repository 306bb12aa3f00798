#include "guide/glossary.hpp"
#include "window/views.hpp"

namespace rasterlab {

void draw_glossary(App& app) {
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Appearing, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(screen.x, columns(72)), screen.y * 0.8F},
                             ImGuiCond_Appearing);
    if (ImGui::Begin("Glossary", &app.shows_glossary, ImGuiWindowFlags_NoCollapse)) {
        for (const GlossaryEntry& entry : glossary()) {
            heading(entry.term);
            paragraph(entry.meaning);
        }
    }
    ImGui::End();
}

}  // namespace rasterlab
