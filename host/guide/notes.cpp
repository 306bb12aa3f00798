#include "guide/notes.hpp"

#include <fmt/format.h>

#include "reports/text_format.hpp"

namespace rasterlab {

std::string trouble_note(const BudgetVerdict& verdict) {
    std::string text = verdict.answer;
    for (const std::string& reason : verdict.reasons) text += ' ' + reason;
    return text;
}

std::optional<std::string> free_time_note(const Budget& budget) {
    if (!budget.feasible || budget.band) return std::nullopt;
    return fmt::format("{} of the memory's time is free for drawing.", percent(budget.bus.free));
}

std::string flicker_note(const Player& player) {
    return fmt::format("Flicker on a real tube: {}. {}", player.flicker.text,
                       player.true_flicker ? "" : hidden_flicker_text);
}

const char* flicker_button_text(const Player& player) {
    return player.true_flicker ? "Hide the flicker" : "Show true flicker (flashing light!)";
}

std::optional<TearingNote> tearing_note(const Player& player) {
    // Many programs tear a few frames as they draw their first picture.
    constexpr std::int64_t least_torn = 45;
    const FrameCounters& counters = player.session.machine().frame_counters();
    if (counters.torn_frames < least_torn || 4 * counters.torn_frames <= 3 * counters.frames)
        return std::nullopt;
    if (player.project.machine().framebuffer.buffers > 1 || !player.session.program().uses("swap"))
        return TearingNote{
            "To mend it, draw only between frames, or in a second buffer that 'swap' then shows."};
    return TearingNote{"Mend it with a second buffer", {"framebuffer.buffers=2"}};
}

std::string watched_text(const std::optional<Statistic>& row, const std::string& name) {
    return row ? fmt::format("{}: {}", name, row->value)
               : fmt::format("the statistics have no row '{}'", name);
}

}  // namespace rasterlab
