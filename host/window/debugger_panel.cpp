#include <fmt/format.h>

#include "processor/profile.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// What differs from reset of the state for fragments.
std::string fragment_state_text(const DrawState& state) {
    std::string text;
    if (state.depth_test != DepthTest::off)
        text += fmt::format(", depth_test {}",
                            depth_test_names[static_cast<std::size_t>(state.depth_test)]);
    if (state.texture) text += ", texture on";
    if (state.blend != Compose::off)
        text += fmt::format(", blend {}, alpha {}",
                            compose_names[static_cast<std::size_t>(state.blend)], state.alpha);
    if (state.dither) text += ", dither on";
    return text;
}

std::string state_summary(const Simulation& simulation) {
    const DrawState& state = simulation.datapath().state;
    const Rect clip = simulation.datapath().clip();
    const Machine& machine = simulation.machine();
    const int layer = machine.memory().selected();
    const Point scroll = machine.scanout().sources().layers[to_size(layer)]->scroll();
    return fmt::format(
        "color {}, background {}, rop {}, plane_mask {:#x}, clip {} {} {} {}, line_width {}, dash "
        "{:0{}b}, pattern {}, fill_rule {}, "
        "font {}, text_style {} {} {}, {}scroll {} {}{}",
        state.color, state.background, raster_op_names[static_cast<std::size_t>(state.rop)],
        state.plane_mask, clip.x, clip.y, clip.width, clip.height, state.line_width,
        state.dash.bits, state.dash.length,
        state.pattern ? fmt::format("{}x{}", state.pattern->width, state.pattern->height) : "solid",
        state.fill_rule == FillRule::nonzero ? "nonzero" : "even_odd",
        state.font ? "loaded" : "builtin", state.text.flags, state.text.quarter_turns,
        state.text.scale,
        machine.config().layer_numbers().size() > 1 ? fmt::format("layer {}, ", layer) : "",
        scroll.x, scroll.y, fragment_state_text(state));
}

std::string cost_text(const ProcessorCounters& cost) {
    return fmt::format(
        "{}, {}, {}\nwork {}, memory {}, scan-out {}, refresh {}{}", counted(cost.pixels, "pixel"),
        counted(cost.reads, "read"), counted(cost.writes, "write"), time_text(cost.work),
        time_text(cost.memory - cost.wait_host), time_text(cost.wait_scanout),
        time_text(cost.wait_refresh),
        cost.wait_host > Duration::zero() ? ", host " + time_text(cost.wait_host) : "");
}

struct LineCosts {
    OperationCost in_all;
    OperationCost in_last_frame;
};

/// By line of `file`. A macro's instructions count for the line that uses it too.
std::map<int, LineCosts> line_costs(const Session& session, int file) {
    std::map<int, LineCosts> lines;
    const auto add = [&](std::size_t address, OperationCost LineCosts::* sum,
                         const OperationCost& cost) {
        const Operation& operation = session.program().code[address];
        for (const Location at : {operation.location, operation.macro_call}) {
            if (at.line != 0 && at.file == file) (lines[at.line].*sum).add(cost);
        }
    };
    const std::vector<OperationCost> costs = session.simulation().costs();
    for (std::size_t address = 0; address < costs.size(); ++address) {
        if (costs[address].count > 0) add(address, &LineCosts::in_all, costs[address]);
    }
    for (const auto& [address, cost] : session.frame_costs().last_frame())
        add(to_size(address), &LineCosts::in_last_frame, cost);
    return lines;
}

std::string busy_text(const OperationCost& cost) {
    return cost.count == 0 && cost.counters.busy() == Duration{}
               ? ""
               : time_text(cost.counters.busy(), 3);
}

std::string line_tooltip(const LineCosts& costs) {
    std::string text;
    for (const auto& [when, cost] : {std::pair{"In the last frame", &costs.in_last_frame},
                                     std::pair{"Since reset", &costs.in_all}}) {
        if (!busy_text(*cost).empty())
            text += fmt::format("{}, {}: {}\n", when, counted(cost->count, "time"),
                                cost_text(cost->counters));
    }
    return text + "A click sets or clears a breakpoint.";
}

}  // namespace

void DebuggerPanel::draw(App& app) {
    const Session& session = app.session;
    draw_registers(session);
    ImGui::PushTextWrapPos();
    dim_label(state_summary(session.simulation()));
    if (const auto& step = session.last_step())
        label(fmt::format("The last step took {}: {}", time_text(step->elapsed),
                          cost_text(step->processor)),
              accent_color);
    if (draws_in_banks(session.machine().config()))
        dim_label(
            "Costs are the processor's: the engines' time falls on the line that waits for them.");
    if (const auto& pixel = session.breakpoints().pixel)
        label("Breaks on a write to " + pixel_name({session.breakpoints().layer, *pixel}),
              warning_color);
    if (const auto& beam = session.breakpoints().beam)
        label(fmt::format("Breaks at tick {} of line {}", beam->x, beam->y), warning_color);
    for (const WordName& word : session.breakpoints().words)
        label("Breaks on a store to " + to_string(word), warning_color);
    ImGui::PopTextWrapPos();
    draw_data_words(app);
    draw_stacks(session);

    const Sources& sources = *session.program().sources;
    const std::optional<Location> current = session.current_location();
    if (session.paused() && current && current != followed_) file_ = current->file;
    file_ = std::min(file_, sources.count() - 1);
    for (int file = 0; file < sources.count(); ++file) want_glyphs(sources.name(file));
    ImGui::SetNextItemWidth(-1);
    if (ImGui::BeginCombo("##file", sources.name(file_).c_str())) {
        for (int file = 0; file < sources.count(); ++file) {
            if (ImGui::Selectable(sources.name(file).c_str(), file == file_)) file_ = file;
        }
        ImGui::EndCombo();
    }
    dim_label(fmt::format("{:>14} {:>8}", "last frame", "in all"));
    const float height =
        std::max(ImGui::GetContentRegionAvail().y, 8 * ImGui::GetTextLineHeightWithSpacing());
    if (ImGui::BeginChild("source", {0, height}, {}, ImGuiWindowFlags_HorizontalScrollbar))
        draw_source(app);
    ImGui::EndChild();
}

void DebuggerPanel::draw_source(App& app) {
    constexpr std::size_t longest_line = 400;
    const Session& session = app.session;
    const Sources& sources = *session.program().sources;
    const std::optional<Location> current = session.current_location();
    std::map<int, LineCosts> costs = line_costs(session, file_);
    const float pitch = ImGui::GetTextLineHeightWithSpacing();
    if (session.paused() && current && std::exchange(followed_, current) != current) {
        const float top = pitch * static_cast<float>(current->line - 1) - ImGui::GetScrollY();
        if (top < 0 || top > ImGui::GetWindowHeight() - 3 * pitch)
            ImGui::SetScrollY(ImGui::GetScrollY() + top - ImGui::GetWindowHeight() / 3);
    }
    ImGuiListClipper clipper;
    clipper.Begin(sources.line_count(file_), pitch);
    while (clipper.Step()) {
        for (int line = clipper.DisplayStart + 1; line <= clipper.DisplayEnd; ++line) {
            const bool is_current = current && current->file == file_ && current->line == line;
            const LineCosts& cost = costs[line];
            ImGui::PushID(line);
            ImGui::PushStyleColor(ImGuiCol_Header, ImGui::GetStyleColorVec4(ImGuiCol_HeaderActive));
            if (ImGui::Selectable("##line", is_current)) app.toggle_breakpoint({file_, line});
            ImGui::PopStyleColor();
            ImGui::PopID();
            if (ImGui::IsItemHovered()) tooltip(line_tooltip(cost));
            ImGui::SameLine(1);
            label(session.breakpoints().lines.contains({sources.name(file_), line}) ? ">>" : "  ",
                  warning_color);
            ImGui::SameLine(0, 0);
            dim_label(fmt::format("{:3} {:>8} {:>8} ", line, busy_text(cost.in_last_frame),
                                  busy_text(cost.in_all)));
            ImGui::SameLine(0, 0);
            label(sources.line(file_, line).substr(0, longest_line));
        }
    }
}

}  // namespace rasterlab
