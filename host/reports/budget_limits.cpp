#include <fmt/format.h>
#include <fmt/ranges.h>

#include "budget/slow_controllers.hpp"
#include "reports/budget_sections.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

TableRow limit_row(const Limit& limit) {
    if (limit.moot)
        return {fmt::format("  {}", limit_label(limit.name)), "-",
                amount_text(limit.available, limit.unit), "",
                "no depth makes up for a broken port"};
    return {fmt::format("  {}", limit_label(limit.name)), amount_text(limit.needed, limit.unit),
            amount_text(limit.available, limit.unit), limit.ok ? "ok" : "BROKEN",
            std::string(limit_meaning(limit.name))};
}

std::string highest_rate_text(const Feasibility& verdict, const MachineConfig& config) {
    if (verdict.binding == "band") return "At no rate is every list drawn in time.\n";
    if (verdict.max_field_hz == 0)
        return fmt::format("No field rate fits; the {} is the bottleneck.\n",
                           limit_label(verdict.binding));
    return fmt::format(
        "The highest field rate that fits is {}; there the {} is the bottleneck.\n"
        "That is a pixel clock of {}.\n{}{}",
        with_prefix(verdict.max_field_hz, "Hz"), limit_label(verdict.binding),
        with_prefix(config.mode().pixel_clock_hz_at(verdict.max_field_hz), "Hz"),
        verdict.feasible && verdict.headroom
            ? fmt::format(
                  "The memory has {} of headroom: the pixel clock could be that much higher.\n",
                  headroom_text(verdict))
            : "",
        config.host.present()
            ? "That rate only keeps the display fed: it ignores whether the host gets its share.\n"
            : "");
}

}  // namespace

std::string limits_table(const Budget& budget) {
    std::vector<TableRow> rows{{"Limits", "needed", "available", "", ""}};
    std::ranges::transform(budget.limits, std::back_inserter(rows), limit_row);
    const Feasibility& drawing = budget.while_drawing;
    if (drawing.limits != budget.limits) rows.push_back({"and with drawing at full load"});
    for (const Limit& limit : drawing.limits) {
        if (std::ranges::find(budget.limits, limit) == budget.limits.end())
            rows.push_back(limit_row(limit));
    }
    return '\n' + table_text(rows, "<>><<");
}

std::string verdicts_text(const Budget& budget, const MachineConfig& config) {
    const Feasibility& drawing = budget.while_drawing;
    if (drawing.limits == budget.limits && drawing.max_field_hz == budget.max_field_hz &&
        drawing.headroom == budget.headroom && drawing.is_tight == budget.is_tight) {
        return fmt::format(
            "\nThe design {}.\n{}Drawing, even at full load, changes none of this.\n",
            works_or_fails(budget), highest_rate_text(budget, config));
    }
    return fmt::format(
        "\nWith drawing idle, the design {}.\n{}\nWith drawing at full load, the design {}.\n{}",
        works_or_fails(budget), highest_rate_text(budget, config), works_or_fails(drawing),
        highest_rate_text(drawing, config));
}

std::string controller_text(const Budget& budget, const MachineConfig& config) {
    if (!assumes_ideal_controller(config)) return {};
    std::string text =
        "\nThis answer assumes an ideal memory controller, and real ones are slower.\n";
    if (budget.is_ever_tight()) {
        text +=
            "TIGHT means that the design fits the ideal one, but not the slowest that we have "
            "measured.\n";
        text += way_to_find_out(config) + '\n';
    } else if (budget.feasible) {
        text += "Where the design works, it also fits the slowest that we have measured.\n";
    }
    return text;
}

std::string cases_text(const Budget& worst, const MachineConfig& config) {
    if (!worst.best_case) return {};
    std::vector<TableRow> rows{{""}, {"What shows decides the cost", "best case", "worst case"}};
    const auto row = [&](const char* what, const auto& figure) {
        rows.push_back({what, figure(*worst.best_case), figure(worst)});
    };
    const auto verdict = [](const Feasibility& one) {
        if (one.is_tight) return "TIGHT";
        return one.feasible ? "works" : "FAILS";
    };
    const auto rate = [](const Feasibility& one) {
        return one.max_field_hz > 0 ? with_prefix(one.max_field_hz, "Hz") : "none";
    };
    if (const auto source = Source::of(config, 0); source->cost_depends_on_content()) {
        rows.push_back({fmt::format("  {}s in a row", source->unit().name),
                        grouped(source->stored_layout(Content::plainest).width()),
                        grouped(source->stored_layout(Content::busiest).width())});
        row("  it occupies", [](const Budget& one) { return kib_text(one.framebuffer.bytes); });
    }
    if (const SpritesConfig& sprites = config.sprites; sprites.count > 0)
        rows.push_back(
            {"  sprites on a line", "0", grouped(std::min(sprites.count, sprites.per_line))});
    row("  read over a frame",
        [](const Budget& one) { return with_prefix(one.scanout.average_bytes_per_s, "B/s"); });
    row("  scan-out", [](const Budget& one) { return percent(one.bus.scanout); });
    row("  free for drawing", [](const Budget& one) { return percent(one.bus.free); });
    row("  with drawing idle", verdict);
    row("    highest field rate", rate);
    row("  with drawing at full load",
        [&](const Budget& one) { return verdict(one.while_drawing); });
    row("    highest field rate", [&](const Budget& one) { return rate(one.while_drawing); });
    return table_text(rows, "<>>") + "All other figures are of the worst case.\n";
}

std::string remedies_text(const std::vector<Remedy>& remedies, const Budget& budget) {
    if (!needs_remedy(budget)) return {};
    const Feasibility& verdict = budget.while_drawing;
    constexpr std::array prices{"a setting", "more logic", "other parts", "asking for less",
                                "a made-up mode"};
    const bool whole = std::ranges::all_of(remedies, &Remedy::holds_while_drawing);
    const bool keeps_picture =
        !remedies.empty() && whole && remedies.front().price < Price::lesser_picture;
    const char* const advice =
        !keeps_picture && std::ranges::count(verdict.limits, false, &Limit::ok) > 2
            ? "Three changes may do better: mend one limit with --set, and ask again.\n"
            : "";
    if (remedies.empty())
        return fmt::format("\nNo single change mends it, and no pair.\n{}", advice);
    std::vector<TableRow> rows{
        {fmt::format("\nEach of these changes mends it{}, and has been checked; cheapest first",
                     whole ? "" : " with drawing idle")}};
    std::optional<Price> price;
    for (const Remedy& remedy : remedies) {
        if (std::exchange(price, remedy.price) != remedy.price)
            rows.push_back(
                {fmt::format("  by {}", prices[static_cast<std::size_t>(remedy.price)])});
        rows.push_back({"    " + remedy.what, percent(remedy.free_share) + " free",
                        fmt::format("--set {}{}", fmt::join(remedy.settings, " --set "),
                                    remedy.is_tight ? "  # tight" : "")});
    }
    return table_text(rows, "<><") + advice;
}

}  // namespace rasterlab
