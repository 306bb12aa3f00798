#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// Live figures are means over this many frames, so that they can be read.
constexpr std::size_t frames_averaged = 30;

struct Part {
    const char* name;
    Rgb color;
    Duration (*time_in)(const History::Stretch&);
};

/// A stacked graph of the parts' shares of each frame, and their recent means.
void draw_shares(const History& history, std::span<const Part> parts) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size{ImGui::GetContentRegionAvail().x, 3 * ImGui::GetTextLineHeight()};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                         gui_color(map_color::idle));
    const auto x_of = [&](std::size_t frame) {
        return corner.x +
               std::round(size.x * static_cast<float>(History::length - history.frames() + frame) /
                          History::length);
    };
    for (std::size_t frame = 0; frame < history.frames(); ++frame) {
        const History::Stretch stretch = history.between(frame, frame + 1);
        float height = 0;
        for (const Part& part : parts) {
            const float bottom = std::round(height);
            height +=
                size.y * static_cast<float>(share(part.time_in(stretch), stretch.bus.total()));
            if (std::round(height) == bottom || part.color == map_color::idle) continue;
            canvas.AddRectFilled({x_of(frame), corner.y + size.y - std::round(height)},
                                 {x_of(frame + 1), corner.y + size.y - bottom},
                                 gui_color(part.color));
        }
    }
    ImGui::Dummy(size);
    const History::Stretch recent = history.last(frames_averaged);
    for (const Part& part : parts) {
        swatch(part.color);
        figure(part.name, percent(share(part.time_in(recent), recent.bus.total())));
    }
}

void draw_gauge(const Limit& limit) {
    const double used = limit.available > 0 ? limit.needed / limit.available : 1;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const std::string_view name = limit_label(limit.name);
    const std::string value = fmt::format("{} / {} {}", plain_number(limit.needed, 3),
                                          plain_number(limit.available, 3), limit.unit);
    const float second_line =
        fits_one_line(name, value) ? 0 : ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 size{ImGui::GetContentRegionAvail().x,
                      ImGui::GetTextLineHeight() + 1 + second_line};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                         gui_color(map_color::idle));
    canvas.AddRectFilled(corner,
                         {corner.x + std::round(size.x * static_cast<float>(std::min(used, 1.0))),
                          corner.y + size.y},
                         gui_color(limit.ok ? 0x24523F : 0x8C2C28));
    figure(name, value);
}

}  // namespace

void draw_statistics(App& app) {
    const Machine& machine = app.session.machine();
    const VideoTiming& timing = machine.config().timing;
    const History& history = app.session.history();
    const History::Stretch recent = history.last(frames_averaged);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing,
                        {ImGui::GetStyle().ItemSpacing.x, ImGui::GetStyle().ItemSpacing.y / 2});
    heading("Video");
    figure("line rate", with_prefix(timing.line_hz(), "Hz", 5));
    figure("field rate", with_prefix(timing.field_hz(), "Hz"));
    figure("frame rate", with_prefix(timing.frame_hz(), "Hz"));
    figure("pixel time", time_text(timing.pixel_time()));

    using Stretch = const History::Stretch&;
    heading("Memory port");
    draw_shares(history,
                std::to_array<Part>(
                    {{"scan-out", map_color::scanout, [](Stretch s) { return s.bus.scanout; }},
                     {"refresh", map_color::refresh, [](Stretch s) { return s.bus.refresh; }},
                     {"drawing", map_color::drawing, [](Stretch s) { return s.bus.drawing; }},
                     {"idle", map_color::idle, [](Stretch s) { return s.bus.idle; }}}));
    heading("Processor");
    draw_shares(history,
                std::to_array<Part>({{"work", 0xB49CF0, [](Stretch s) { return s.processor.work; }},
                                     {"stalled on memory", map_color::drawing,
                                      [](Stretch s) { return s.processor.memory; }},
                                     {"stalled by scan-out", map_color::scanout,
                                      [](Stretch s) { return s.processor.wait_scanout; }},
                                     {"stalled by refresh", map_color::refresh,
                                      [](Stretch s) { return s.processor.wait_refresh; }}}));
    figure("load", percent(share(recent.processor.busy(), recent.bus.total())));
    figure("drawn",
           with_prefix(recent.processor.pixels == 0 ? 0
                                                    : static_cast<double>(recent.processor.pixels) /
                                                          in_seconds(recent.bus.total()),
                       "pixel/s", 3));

    heading("Since reset");
    const FrameCounters& counters = machine.frame_counters();
    figure("underflow pixels", grouped(counters.underflow_pixels),
           counters.underflow_pixels > 0 ? std::optional(warning_color) : std::nullopt);
    figure("torn frames",
           fmt::format("{} of {}", grouped(counters.torn_frames), grouped(counters.frames)));

    heading("Limits: needed / available");
    for (const Limit& limit : app.budget.limits) {
        // A transfer is asked for just in time, so its gauge would always look full.
        if (limit.name != "row_transfer" || !limit.ok) draw_gauge(limit);
    }
    figure("highest field rate",
           app.budget.max_field_hz > 0 ? with_prefix(app.budget.max_field_hz, "Hz") : "none fits");
    ImGui::PopStyleVar();
}

}  // namespace rasterlab
