#include <fmt/format.h>

#include "budget/slow_controllers.hpp"
#include "crt/stereo.hpp"
#include "reports/budget_sections.hpp"
#include "reports/flicker_words.hpp"
#include "reports/text_reports.hpp"
#include "video/mode_origin.hpp"
#include "video/modeline.hpp"

namespace rasterlab {
namespace {

void add_margin_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                     const Budget& budget) {
    // Bands fail at full load on every machine, which says nothing about this one.
    const Feasibility& worst = budget.band ? budget : budget.while_drawing;
    if (worst.headroom && *worst.headroom > -1) {
        rows.push_back({"  headroom", headroom_text(worst),
                        *worst.headroom >= 0
                            ? "the pixel clock could be that much higher before the memory fails"
                            : "the memory keeps up only with a pixel clock that much lower"});
    }
    rows.push_back(
        {"  bottleneck", std::string(limit_label(worst.binding)),
         worst.max_field_hz > 0
             ? fmt::format("it allows a field rate of up to {}, which is a pixel clock of {}",
                           with_prefix(worst.max_field_hz, "Hz"),
                           with_prefix(config.mode().pixel_clock_hz_at(worst.max_field_hz), "Hz"))
             : "it allows no field rate at all"});
    if (budget.band) return;
    rows.push_back(
        {"  free for drawing", percent(budget.bus.free),
         fmt::format("of the memory's time; scan-out takes {}", percent(budget.bus.scanout))});
}

void add_viewer_rows(std::vector<TableRow>& rows, const MachineConfig& config) {
    const FlickerWords flicker(config);
    if (config.video.stereo) {
        const Stereo stereo(config);
        rows.push_back(
            {"  each eye gets", with_prefix(stereo.eye_hz, "Hz"), "flicker: " + flicker.text});
        rows.push_back({"  ghost", percent(stereo.ghost), "the light that reaches the other eye"});
    } else if (flicker.is_strong) {
        rows.push_back(
            {"  a tube flickers at", with_prefix(config.mode().field_hz(), "Hz"), flicker.text});
    }
}

}  // namespace

std::string budget_answer(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies) {
    const BudgetVerdict verdict(config, budget);
    std::vector<TableRow> rows{{verdict.answer}};
    for (const std::string& reason : verdict.reasons) rows.push_back({reason});
    if (budget.feasible && !budget.is_ever_tight() && assumes_ideal_controller(config))
        rows.push_back(
            {"The figures assume an ideal memory controller, and real ones are slower."});
    if (budget.host_starved) rows.push_back({std::string(starved_host_text)});
    rows.push_back({""});
    add_margin_rows(rows, config, budget);
    add_viewer_rows(rows, config);
    rows.push_back({fmt::format("\n{}; the timing is from {}", machine_headline(config),
                                origin_text(config.mode()))});
    rows.push_back({to_modeline(config.mode())});
    return table_text(rows, "<><") + limits_table(budget) + remedies_text(remedies, budget) +
           "\nWith --explain, each figure comes with its arithmetic.\n";
}

}  // namespace rasterlab
