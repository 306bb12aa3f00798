#include <fmt/format.h>

#include <filesystem>

#include "files/input.hpp"
#include "guide/notes.hpp"
#include "guide/subjects.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "window/input.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

constexpr ImGuiWindowFlags fixed_pane = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                        ImGuiWindowFlags_NoMove |
                                        ImGuiWindowFlags_NoBringToFrontOnFocus;
constexpr ImGuiWindowFlags unscrolled =
    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;

template <typename Draw>
void pane(const char* name, ImVec2 corner, ImVec2 size, ImGuiWindowFlags flags, const Draw& draw) {
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize(size);
    if (ImGui::Begin(name, nullptr, flags)) draw();
    ImGui::End();
}

void example_item(App& app, const std::string& text, const EmbeddedFile& example) {
    const std::string path = example_path(example.name);
    const std::string& open = app.project.lesson() ? app.project.request() : app.project.path();
    if (ImGui::MenuItem(text.c_str(), nullptr, path == open)) {
        app.open_afresh(path);
        forget_mouse();  // or the probe would cover the new picture
    }
    explain(example.headline());
}

void draw_lessons_menu(App& app) {
    if (!ImGui::BeginMenu("Lessons")) return;
    int number = 0;
    for (const EmbeddedFile& file : lesson_files())
        example_item(
            app,
            fmt::format("{}. {}", ++number, parse_lesson(file.text, std::string(file.name)).title),
            file);
    ImGui::EndMenu();
}

void draw_examples_menu(App& app) {
    if (!ImGui::BeginMenu("Examples")) return;
    for (const Subject& subject : examples_by_subject()) {
        if (!ImGui::BeginMenu(std::string(subject.title).c_str())) continue;
        for (const EmbeddedFile& file : subject.files)
            example_item(app, std::string(file.name), file);
        ImGui::EndMenu();
    }
    ImGui::Separator();
    if (ImGui::MenuItem("Edit a copy", "Ctrl+E", false,
                        app.project.path().starts_with(example_folder)))
        app.edit();
    explain(
        "Saves this example or lesson in a new folder here, and opens it in your editor. Each save "
        "reloads it.");
    ImGui::EndMenu();
}

void draw_menus(App& app) {
    if (!ImGui::BeginMainMenuBar()) return;
    for (const std::string_view menu : {"File", "Lessons", "Examples", "Run", "View", "Help"}) {
        if (menu == "Lessons") {
            draw_lessons_menu(app);
        } else if (menu == "Examples") {
            draw_examples_menu(app);
        } else if (ImGui::BeginMenu(std::string(menu).c_str())) {
            for (const Action& action : actions()) {
                if (action.menu == menu && ImGui::MenuItem(action.label, action.key_name,
                                                           action.is_on && action.is_on(app)))
                    action.run(app);
            }
            ImGui::EndMenu();
        }
    }
    right_label(machine_headline(app.project.machine()));
    ImGui::EndMainMenuBar();
}

struct ActionButton {
    const char* text;
    SDL_Keycode key;
    const char* help;
};

constexpr auto tool_buttons = std::to_array<ActionButton>(
    {{"CRT", SDLK_1, "The picture as the tube or panel shows it."},
     {"Pixels", SDLK_2, "The exact colour of each pixel. The wheel zooms."},
     {"Bus map", SDLK_3, "Who has the memory at each moment of a frame."},
     {"Memory", SDLK_4, "What is stored now: the buffers, their planes and the lookup table."},
     {"Trade-offs", SDLK_8, "Which planes and refresh rates this memory can manage."},
     {"Pause", SDLK_SPACE, "Stops the machine, or lets it go on."},
     {"Back", SDLK_b, "Undoes the last step."},
     {"Step", SDLK_i, "Runs one line of the program."},
     {"Line", SDLK_l, "Runs until the beam has crossed the screen once."},
     {"Field", SDLK_f, "Runs until the beam has gone down the screen once."}});
constexpr ActionButton play_button{"Play", SDLK_F2, "Gives the keys and the mouse to the program."};
constexpr auto panel_buttons = std::to_array<ActionButton>(
    {{"Statistics", SDLK_5, "What the machine is doing, in figures."},
     {"Machine", SDLK_6, "The controls: mode, planes, memory and more."},
     {"Debugger", SDLK_7, "The program's source and registers."}});

void action_button(App& app, const ActionButton& button, float width = 0) {
    const Action& action = *std::ranges::find_if(actions(), [&](const Action& candidate) {
        return candidate.key == button.key && !candidate.with_control;
    });
    if (choice_button(button.text, action.is_on && action.is_on(app), width)) action.run(app);
    explain(fmt::format("{} Its key is {}.", button.help, action.key_name));
}

/// On as many lines as it takes.
void draw_tool_bar(App& app) {
    for (const ActionButton& button : tool_buttons) {
        if (button.key != SDLK_1)
            same_line_if_room(button_width(button.text),
                              columns(button.key == SDLK_SPACE ? 2 : 0.5F));
        action_button(app, button);
    }
    if (reads_input(app.session.program())) {
        same_line_if_room(columns(7), columns(2));
        action_button(app, play_button);
    }
    same_line_if_room(columns(17), columns(2));
    ImGui::SetNextItemWidth(columns(17));
    if (!ImGui::BeginCombo(
            "##speed",
            app.pacer.fast_forward ? "fast forward" : speed_name(app.pacer.slowdown).c_str(),
            ImGuiComboFlags_HeightLarge))
        return;
    if (ImGui::Selectable("fast forward", app.pacer.fast_forward)) app.pacer.fast_forward = true;
    for (int slowdown = 0; slowdown <= Pacer::slowest; ++slowdown) {
        if (!ImGui::Selectable(speed_name(slowdown).c_str(),
                               !app.pacer.fast_forward && slowdown == app.pacer.slowdown))
            continue;
        app.pacer.slowdown = slowdown;
        app.pacer.fast_forward = false;
    }
    ImGui::EndCombo();
}

void draw_status_bar(const App& app) {
    const std::string message = app.recent_message();
    if (message.empty() && app.input_goes_to_program()) {
        label("Keys and mouse go to the program. Esc gives them to the window.", accent_color);
    } else if (message.empty()) {
        label(app.state_text() +
              (app.takes_input() ? "; F2 gives keys and mouse to the program" : ""));
    } else {
        label(message, accent_color);
    }
    ImGui::SameLine();
    right_label(app.progress_text());
}

/// Over the top of the view.
void draw_problem(const App& app, ImVec2 corner, ImVec2 room) {
    const std::string text =
        app.error.empty() ? app.problem_text()
                          : fmt::format("{}\n\n{} Esc hides this.", app.error, still_running_text);
    if (text.empty()) return;
    ImGui::SetNextWindowSizeConstraints({room.x, 0}, {room.x, room.y * 0.6F});
    ImGui::PushStyleColor(ImGuiCol_WindowBg, gui_color(0x481818));
    pane("problem", corner, {room.x, 0},
         ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_AlwaysAutoResize |
             ImGuiWindowFlags_NoFocusOnAppearing,
         [&] { paragraph(text); });
    ImGui::PopStyleColor();
}

void draw_help(App& app) {
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSizeConstraints({}, screen);
    if (ImGui::Begin("Keys", &app.shows_help,
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoCollapse)) {
        const bool side_by_side = screen.x >= columns(86);
        const auto views = std::ranges::find(actions(), SDLK_1, &Action::key);
        for (const auto column :
             {std::span(actions().begin(), views), std::span(views, actions().end())}) {
            ImGui::BeginGroup();
            for (const Action& action : column) {
                label(fmt::format("{:>6}", action.key_name), accent_color);
                ImGui::SameLine();
                label(action.label);
            }
            ImGui::EndGroup();
            if (side_by_side) ImGui::SameLine();
        }
        if (side_by_side) ImGui::NewLine();
        dim_label(fmt::format(
            "Drop a display list, lesson or machine file{}here to open it. Saving it reloads it.",
            side_by_side ? ' ' : '\n'));
    }
    ImGui::End();
}

}  // namespace

void Desktop::draw_view(App& app) {
    app.hovered_pixel.reset();
    app.hovered_beam.reset();
    if (app.view == View::bus_map) {
        bus_.draw(app);
    } else if (app.view == View::memory) {
        memory_.draw(app);
    } else if (app.view == View::trade_offs) {
        trade_offs_.draw(app);
    } else {
        picture_.draw(app);
    }
}

void Desktop::draw_panel(App& app) {
    const float width = std::floor(ImGui::GetContentRegionAvail().x / 3 - columns(0.4F));
    for (const ActionButton& button : panel_buttons) {
        action_button(app, button, width);
        ImGui::SameLine(0, columns(0.5F));
    }
    ImGui::NewLine();
    if (ImGui::BeginChild(static_cast<ImGuiID>(app.panel) + 1)) {
        if (app.panel == Panel::statistics) draw_statistics(app);
        if (app.panel == Panel::machine) draw_machine_controls(app);
        if (app.panel == Panel::debugger) debugger_.draw(app);
    }
    ImGui::EndChild();
}

void Desktop::draw_save_dialog(App& app) {
    constexpr const char* title = "Save the machine";
    if (std::exchange(app.asks_for_machine_file, false)) ImGui::OpenPopup(title);
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 3}, ImGuiCond_Always, {0.5F, 0.5F});
    if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_AlwaysAutoResize)) return;
    app.has_dialog = true;
    if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(std::min(columns(50), screen.x - columns(4)));
    const bool entered =
        ImGui::InputText("##path", machine_file_.data(), machine_file_.size(),
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    want_glyphs(machine_file_.data());
    std::error_code error;
    const bool exists = std::filesystem::exists(machine_file_.data(), error);
    // Enter alone never replaces a file.
    if (ImGui::Button(exists ? "Replace that file" : "Save") || (entered && !exists)) {
        app.save(machine_file_.data(), to_machine_file(app.project.machine()));
        ImGui::CloseCurrentPopup();
    }
    ImGui::SameLine();
    if (ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGuiKey_Escape, false))
        ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

void Desktop::draw(App& app) {
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const ImGuiStyle& style = ImGui::GetStyle();
    const float menu_height = ImGui::GetFrameHeight();
    const float top = menu_height + std::max(menu_height, tool_bar_height_) + style.WindowPadding.y;
    const float bottom = screen.y - ImGui::GetTextLineHeight() - style.WindowPadding.y;
    const float wanted = app.panel == Panel::debugger
                             ? std::clamp(screen.x * 0.45F, columns(52), columns(100))
                             : columns(42);
    const float view_width = app.panel == Panel::none
                                 ? screen.x
                                 : std::floor(std::max(screen.x - wanted, screen.x * 0.4F));

    draw_menus(app);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding,
                        {style.WindowPadding.x, style.WindowPadding.y / 2});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
    pane("tools", {0, menu_height}, {screen.x, top - menu_height}, fixed_pane | unscrolled, [&] {
        ImGui::BeginGroup();
        draw_tool_bar(app);
        ImGui::EndGroup();
        tool_bar_height_ = ImGui::GetItemRectSize().y;
    });
    pane("status", {0, bottom}, {screen.x, screen.y - bottom}, fixed_pane | unscrolled,
         [&] { draw_status_bar(app); });
    ImGui::PopStyleVar(2);
    if (app.panel != Panel::none)
        pane("panel", {view_width, top}, {screen.x - view_width, bottom - top},
             fixed_pane | unscrolled, [&] { draw_panel(app); });
    float view_bottom = bottom;
    if (Notes::are_due(app)) {
        view_bottom -=
            std::floor(std::min(notes_height_ + 2 * style.WindowPadding.y, (bottom - top) * 0.6F));
        pane("notes", {0, view_bottom}, {view_width, bottom - view_bottom}, fixed_pane, [&] {
            ImGui::BeginGroup();
            notes_.draw(app);
            ImGui::EndGroup();
            notes_height_ = ImGui::GetItemRectSize().y;
        });
    }
    pane("view", {0, top}, {view_width, view_bottom - top},
         fixed_pane | unscrolled | ImGuiWindowFlags_NoBackground, [&] { draw_view(app); });
    draw_problem(app, {0, top}, {view_width, bottom - top});
    if (app.shows_help) draw_help(app);
    if (app.shows_glossary) draw_glossary(app);
    app.has_dialog = false;
    draw_save_dialog(app);
    open_dialog_.draw(app);
}

}  // namespace rasterlab
