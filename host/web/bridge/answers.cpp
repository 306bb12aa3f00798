#include "web/bridge/answers.hpp"

#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "guide/controls.hpp"
#include "guide/glossary.hpp"
#include "guide/notes.hpp"
#include "guide/subjects.hpp"
#include "guide/trade_offs.hpp"
#include "program/operand_spec.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

template <typename Items, typename Convert>
Json json_list(const Items& items, const Convert& convert) {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(convert(item));
    return list;
}

std::string css_color(Rgb color) {
    return fmt::format("#{:06x}", color);
}

Json legend_json(const Legend& legend) {
    return {{"title", legend.title},
            {"entries", json_list(legend.entries, [](const Legend::Entry& entry) -> Json {
                 return {{"color", css_color(entry.color)}, {"name", entry.name}};
             })}};
}

Json subject_json(const Subject& subject) {
    return {{"title", subject.title},
            {"items", json_list(subject.files, [](const EmbeddedFile& file) -> Json {
                 return {{"name", file.name}, {"about", file.headline()}};
             })}};
}

Json control_json(const Control& control) {
    return {{"label", control.label},        {"key", control.key},         {"value", control.value},
            {"help", control_help(control)}, {"choices", control.choices}, {"low", control.low},
            {"high", control.high}};
}

Json lesson_json(const Project& project) {
    if (!project.lesson()) return nullptr;
    const Lesson& lesson = *project.lesson();
    const Lesson::Step* current = lesson.step_of(project.machine());
    return {{"title", lesson.title},
            {"text", lesson.text},
            {"control", lesson.control},
            {"next", lesson_after(project.request())},
            {"steps", json_list(lesson.steps, [&](const Lesson::Step& step) -> Json {
                 return {
                     {"value", step.value}, {"text", step.text}, {"isCurrent", &step == current}};
             })}};
}

/// The box of the map of trade-offs that is nearest to the machine.
Json place_on_map(const MachineConfig& machine) {
    return {{"row", static_cast<int>(place_on_axis(map_planes, machine.framebuffer.planes))},
            {"column", static_cast<int>(place_on_axis(map_rates_hz, machine.mode().field_hz()))}};
}

Json statistic_json(const Statistic& row) {
    return {
        {"name", row.name},
        {"value", row.value},
        {"help", row.help},
        {"tone", std::array{"plain", "accent", "warning"}.at(static_cast<std::size_t>(row.tone))},
        {"swatch", row.swatch ? Json(css_color(*row.swatch)) : Json()},
        {"gauge", row.gauge ? Json(std::min(*row.gauge, 1.0)) : Json()}};
}

/// 0 unless it is paused at a line of the page's own program.
int paused_line(const Player& player) {
    const std::optional<Location> at = player.session.current_location();
    return player.session.paused() && at &&
                   player.session.program().sources->name(at->file) == player.project.path()
               ? at->line
               : 0;
}

}  // namespace

Json catalog_json(const InstructionSet& instructions) {
    Json speeds = Json::array();
    for (int slowdown = 0; slowdown <= Pacer::slowest; ++slowdown)
        speeds.push_back(speed_name(slowdown));
    return {{"version", RASTERLAB_VERSION},
            {"presets", json_list(presets_by_subject(), subject_json)},
            {"examples", json_list(examples_by_subject(), subject_json)},
            {"lessons", json_list(lesson_files(),
                                  [](const EmbeddedFile& file) -> Json {
                                      return {
                                          {"name", file.name},
                                          {"title",
                                           parse_lesson(file.text, std::string(file.name)).title}};
                                  })},
            {"glossary", json_list(glossary(),
                                   [](const GlossaryEntry& entry) -> Json {
                                       return {{"term", entry.term}, {"meaning", entry.meaning}};
                                   })},
            {"instructions", json_list(instructions.all(),
                                       [](const Instruction& instruction) -> Json {
                                           return {{"family", instruction.family},
                                                   {"syntax", signature(instruction)},
                                                   {"help", instruction.help}};
                                       })},
            {"speeds", speeds},
            {"map",
             {{"planes", map_planes},
              {"rates", map_rates_hz},
              {"rateAxis", rate_axis_text},
              {"edgeColor", css_color(flicker_edge_color)},
              {"legend", legend_json(trade_off_legend())}}},
            {"words",
             {{"stillRunning", still_running_text},
              {"seekingRemedies", seeking_remedies_text},
              {"noRemedy", no_remedy_text},
              {"presetHelp", preset_help}}}};
}

Json diagnostics_json(std::span<const Diagnostic> diagnostics, const std::string& name) {
    return json_list(diagnostics, [&](const Diagnostic& diagnostic) -> Json {
        const bool is_own = diagnostic.place.file == name;
        return {{"line", is_own ? diagnostic.place.line : 0},
                {"column", is_own ? diagnostic.place.column : 0},
                {"message", diagnostic.message},
                {"isWarning", diagnostic.warning},
                {"whole", to_string(diagnostic)}};
    });
}

Json machine_json(const Player& player) {
    const Project& project = player.project;
    const MachineConfig& machine = project.machine();
    Legend bus = bus_map_legend(machine);
    if (draws_in_banks(machine)) bus.title = engines_off_map_text;
    return {{"headline", machine_headline(machine)},
            {"preset", project.base()},
            {"controls", json_list(first_controls(machine), control_json)},
            {"verdict", trouble_note(player.verdict)},
            {"isTrouble", player.verdict.is_trouble},
            {"needsRemedy", player.verdict.is_trouble && needs_remedy(player.budget)},
            {"freeTime", free_time_note(player.budget).value_or("")},
            {"flickersStrongly", player.flicker.is_strong},
            {"isStereo", machine.video.stereo},
            {"lesson", lesson_json(project)},
            {"busLegend", legend_json(bus)},
            {"mapIdentity", map_identity(project.recipe(), machine)},
            {"mapPlace", place_on_map(machine)}};
}

Json status_json(const Player& player) {
    return {{"activity", player.activity_text()},  {"progress", player.progress_text()},
            {"problem", player.problem_text()},    {"isPaused", player.session.paused()},
            {"pausedLine", paused_line(player)},   {"takesInput", player.takes_input()},
            {"flickerNote", flicker_note(player)}, {"flickerButton", flicker_button_text(player)}};
}

Json figures_json(const Player& player) {
    const std::vector<StatisticGroup> groups =
        live_statistics(player.session, player.budget, player.flicker);
    const std::optional<Lesson>& lesson = player.project.lesson();
    const std::optional<TearingNote> tearing = lesson ? std::nullopt : tearing_note(player);
    const std::optional<Diagnostic>& fault = player.session.simulation().processor().fault();
    return {
        {"statistics", json_list(groups,
                                 [](const StatisticGroup& group) -> Json {
                                     return {{"heading", group.heading},
                                             {"rows", json_list(group.rows, statistic_json)}};
                                 })},
        {"watched", lesson && !lesson->watch.empty()
                        ? watched_text(find_statistic(groups, lesson->watch), lesson->watch)
                        : ""},
        {"tearing", tearing ? Json{{"text", TearingNote::text},
                                   {"advice", tearing->advice},
                                   {"settings", tearing->settings}}
                            : Json()},
        {"faults", fault ? diagnostics_json({&*fault, 1}, player.project.path()) : Json::array()}};
}

Json remedy_buttons_json(const MachineRecipe& recipe) {
    return json_list(remedies_for(recipe), [](const Remedy& remedy) -> Json {
        return {
            {"what", remedy.what}, {"help", remedy_help(remedy)}, {"settings", remedy.settings}};
    });
}

Json trade_offs_json(const Project& project, int planes) {
    const std::vector<TradeOff> row = trade_offs_with(project.recipe(), project.machine(), planes);
    return json_list(row, [&](const TradeOff& box) -> Json {
        return {{"color", css_color(box.color())},
                {"label", box.label()},
                {"text", box.text},
                {"exists", box.fit != TradeOff::Fit::impossible},
                {"isFlickerEdge", is_flicker_edge(row, to_size(&box - row.data()))}};
    });
}

}  // namespace rasterlab
