#include "guide/trade_offs.hpp"

#include <fmt/format.h>

#include "guide/controls.hpp"
#include "guide/notes.hpp"
#include "reports/flicker_words.hpp"
#include "reports/text_format.hpp"
#include "reports/verdict.hpp"

namespace rasterlab {
namespace {

constexpr Rgb all_free_color = 0x2E8C5A;
constexpr Rgb none_free_color = 0x143428;
constexpr Rgb doubtful_color = 0x94701C;
constexpr Rgb fails_color = 0x7C2824;
constexpr Rgb impossible_color = 0x303038;

TradeOff::Fit fit_of(const Budget& budget) {
    if (!budget.feasible) return TradeOff::Fit::fails;
    return budget.always_works() && !budget.is_ever_tight() ? TradeOff::Fit::works
                                                            : TradeOff::Fit::doubtful;
}

TradeOff trade_off_of(const MachineConfig& machine) {
    const Budget budget = compute_budget(machine);
    const BudgetVerdict verdict(machine, budget);
    const FlickerWords flicker(machine);
    TradeOff cell{fit_of(budget), {}, flicker.is_visible, trouble_note(verdict)};
    if (const auto note = free_time_note(budget)) {
        cell.free_share = budget.bus.free;
        cell.text += '\n' + *note;
    }
    cell.text += fmt::format("\nFlicker: {}.", flicker.text);
    return cell;
}

}  // namespace

Rgb TradeOff::color() const {
    if (fit == Fit::doubtful) return doubtful_color;
    if (fit != Fit::works) return fit == Fit::fails ? fails_color : impossible_color;
    Rgb mixed = 0;
    for (const unsigned shift : {0U, 8U, 16U}) {
        const double level = std::lerp(static_cast<double>(none_free_color >> shift & 0xFFU),
                                       static_cast<double>(all_free_color >> shift & 0xFFU),
                                       std::clamp(free_share.value_or(1), 0.0, 1.0));
        mixed |= static_cast<Rgb>(std::lround(level)) << shift;
    }
    return mixed;
}

std::string TradeOff::label() const {
    return free_share ? fmt::format("{:.0f}", std::min(99.0, std::floor(100 * *free_share))) : "";
}

bool is_flicker_edge(std::span<const TradeOff> row, std::size_t index) {
    return index > 0 && row[index - 1].flickers && !row[index].flickers &&
           row[index].fit != TradeOff::Fit::impossible;
}

Legend trade_off_legend() {
    return {"Numbers: % of the time free for drawing.",
            {{all_free_color, "works"},
             {doubtful_color, "tight, or fails at full load"},
             {fails_color, "fails"},
             {impossible_color, "no such machine"}}};
}

MachineRecipe moved_to(MachineRecipe recipe, const MachineConfig& machine, int planes,
                       int rate_hz) {
    recipe.choice = with_key(recipe.choice, machine, "framebuffer.planes", std::to_string(planes));
    recipe.choice = with_key(recipe.choice, machine, "video.refresh_hz", std::to_string(rate_hz));
    return recipe;
}

std::vector<TradeOff> trade_offs_with(const MachineRecipe& recipe, const MachineConfig& machine,
                                      int planes) {
    std::vector<TradeOff> row;
    for (const int rate_hz : map_rates_hz) {
        try {
            row.push_back(
                trade_off_of(moved_to(recipe, machine, planes, rate_hz).description().resolve()));
        } catch (const InputError& error) {
            row.emplace_back().text = fmt::format("There is no such machine: {}.", error.cause());
        }
        row.back().text.insert(0, fmt::format("{} at {} Hz\n", counted(planes, "plane"), rate_hz));
    }
    return row;
}

std::string map_identity(const MachineRecipe& recipe, const MachineConfig& machine) {
    try {
        return to_machine_file(moved_to(recipe, machine, map_planes.front(), map_rates_hz.front())
                                   .description()
                                   .draft());
    } catch (const InputError& error) {
        return error.what();  // a file has changed, and is about to be loaded again
    }
}

double place_on_axis(std::span<const int> steps, double value) {
    if (value <= steps.front()) return 0.5;
    for (std::size_t i = 1; i < steps.size(); ++i) {
        if (value <= steps[i])
            return static_cast<double>(i) - 0.5 +
                   (value - steps[i - 1]) / (steps[i] - steps[i - 1]);
    }
    return static_cast<double>(steps.size()) - 0.5;
}

}  // namespace rasterlab
