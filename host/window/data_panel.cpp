// The debugger's view of a program's values: registers, stacks and data words.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "window/views.hpp"

namespace rasterlab {
namespace {

constexpr int label_columns = 16;

void draw_word(App& app, const DataBlock& block, int offset, float width) {
    const Session& session = app.session;
    const int address = block.address + offset;
    const WordName name{std::string(block.label), offset};
    const std::int32_t value = session.simulation().processor().data()[to_size(address)];
    const bool breaks = session.breakpoints().words.contains(name);
    const float left = ImGui::GetCursorPosX();
    ImGui::PushID(address);
    ImGui::PushStyleColor(ImGuiCol_Header, gui_color(0x802818));
    if (ImGui::Selectable("##word", breaks, 0, {width, 0})) app.toggle_breakpoint(name);
    ImGui::PopStyleColor();
    ImGui::PopID();
    if (ImGui::IsItemHovered()) {
        const DataWatch::Change* change = session.data().last_change(address);
        tooltip(fmt::format(
            "{} = {} ({:#x}), at address {}\n{}\nA click sets or clears a break on a store.",
            to_string(name), value, static_cast<std::uint32_t>(value), address,
            change == nullptr ? "never changed"
                              : fmt::format("was {}, until {} in frame {}", change->before,
                                            session.describe(change->instruction), change->frame)));
    }
    ImGui::SameLine(left);
    if (session.data().just_changed(address)) {
        label(std::to_string(value), accent_color);
    } else {
        label(std::to_string(value));
    }
}

/// Wide enough for all but rare values in huge arrays.
float word_columns(std::span<const std::int32_t> data) {
    std::size_t digits = 4;
    for (const std::int32_t value : data.first(std::min<std::size_t>(data.size(), 4096)))
        digits = std::max(digits, fmt::formatted_size("{}", value));
    return static_cast<float>(digits) + 1;
}

}  // namespace

void draw_registers(const Session& session) {
    const auto& registers = session.simulation().processor().registers();
    const auto& names = session.program().names.registers;
    const std::size_t longest = std::ranges::max(names, {}, &std::string::size).size();
    const float wanted =
        columns(15.5F + static_cast<float>(std::min<std::size_t>(longest, 20)) / 2);
    const std::size_t across =
        to_size(std::clamp(static_cast<int>(ImGui::GetContentRegionAvail().x / wanted), 1, 4));
    const float pitch = ImGui::GetContentRegionAvail().x / static_cast<float>(across);
    for (std::size_t i = 0; i < register_count; ++i) {
        if (i % across != 0)
            ImGui::SameLine(ImGui::GetStyle().WindowPadding.x +
                            pitch * static_cast<float>(i % across));
        dim_label(fmt::format("r{:<2}{}{:.20}", i, names[i].empty() ? "" : " ", names[i]));
        ImGui::SameLine(0, columns(1));
        if (session.last_step() && session.registers_before_step()[i] != registers[i]) {
            label(std::to_string(registers[i]), accent_color);
        } else {
            label(std::to_string(registers[i]));
        }
    }
}

void draw_stacks(const Session& session) {
    constexpr std::size_t most_calls = 5;
    constexpr std::size_t most_values = 12;
    const Processor& processor = session.simulation().processor();
    const std::vector<std::string> calls = session.call_stack(most_calls);
    // A running program would make the lines below jump about.
    if (!session.paused() && !processor.stopped()) return;
    for (const std::string& call : calls) label(call);
    if (processor.call_depth() > calls.size())
        dim_label(fmt::format("and {} calls more", processor.call_depth() - calls.size()));
    const auto pushed = processor.pushed_values();
    if (pushed.empty()) return;
    dim_label(fmt::format("{} pushed, the last on the right:", pushed.size()));
    ImGui::SameLine();
    label(fmt::format("{}", fmt::join(pushed.last(std::min(pushed.size(), most_values)), " ")));
}

void draw_data_words(App& app) {
    constexpr int most_rows_shown = 8;
    const std::vector<DataBlock> blocks = data_blocks(app.session.program());
    if (blocks.empty()) return;
    const float pitch = columns(word_columns(app.session.simulation().processor().data()));
    const float room = ImGui::GetContentRegionAvail().x - columns(label_columns + 3);
    const auto across = static_cast<int>(
        std::bit_floor(std::max(1U, static_cast<unsigned>(std::max(room, 0.F) / pitch))));
    std::vector<int> first_rows{0};
    for (const DataBlock& block : blocks)
        first_rows.push_back(first_rows.back() + static_cast<int>(ceil_div(block.words, across)));
    const float line = ImGui::GetTextLineHeightWithSpacing();
    ImGui::Separator();
    if (ImGui::BeginChild(
            "data", {0, line * static_cast<float>(std::min(first_rows.back(), most_rows_shown))})) {
        ImGuiListClipper clipper;
        clipper.Begin(first_rows.back(), line);
        while (clipper.Step()) {
            for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
                const auto first = std::ranges::upper_bound(first_rows, row) - 1;
                const DataBlock& block = blocks[to_size(first - first_rows.begin())];
                const int start = (row - *first) * across;
                dim_label(start == 0 && !block.label.empty()
                              ? std::string(block.label.substr(0, label_columns - 1))
                              : fmt::format("  +{}", start));
                for (int i = 0; i < std::min(across, block.words - start); ++i) {
                    ImGui::SameLine(columns(label_columns) + pitch * static_cast<float>(i));
                    draw_word(app, block, start + i, pitch - columns(1));
                }
            }
        }
    }
    ImGui::EndChild();
}

}  // namespace rasterlab
