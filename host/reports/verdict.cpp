#include "reports/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

struct LimitText {
    std::string_view name;
    std::string_view label;
    std::string_view unit;
    std::string_view meaning;
    std::string_view why_broken;  ///< takes what is needed and what is available
};

constexpr auto limit_texts = std::to_array<LimitText>({
    {"memory_port", "memory port", "µs",
     "the time to read a field and refresh the DRAM, against a field's length",
     "The display and DRAM refresh need the memory for {} in each field, but a field lasts only "
     "{}."},
    {"fifo", "FIFO", "words", "the depth that feeds the beam while the display waits",
     "The FIFO can run empty while the display waits for the memory, and then pixels come late "
     "(underflow). It needs {}, and has {}."},
    {"row_transfer", "row transfer", "ns", "how long before its pixels a transfer must start",
     "A row must start to move to the shift register {} before its pixels, but it has only {}."},
    {"sprite_fetch", "sprite fetch", "ns", "a line's sprites and transfers, against its blanking",
     "Reading a line's sprites takes {}, but its blanking lasts only {}."},
    {"band", "band's time", "µs", "the longest list in one band; only a run shows what yours takes",
     "A band can take {} to draw, but the beam needs a new one every {}."},
    {"serial_port", "serial port", "MHz",
     "the rate of words that the beam takes from the video RAM",
     "The beam takes words at {}, but the video RAM's serial port gives them at only {}."},
    {"memory_size", "memory's size", "KiB", "what the frame buffer occupies",
     "The frame buffer needs {}, but the memory holds only {}."},
    {"memory_clock", "memory's clock", "MHz",
     "against the highest that the part and its latencies allow",
     "The memory's clock is {}, but the part and its latencies allow only {}."},
    {"snow", "snow limit", "%", "the display's share of the port, against what the others leave it",
     "The display needs {} of the memory's time, but those who go before it leave only {}."},
    {"dac", "DAC", "MHz", "the pixel clock",
     "The pixel clock is {}, but the DAC converts at only {}."},
    {"monitor_max_line", "monitor's top line rate", "kHz", "the mode's rate, against the monitor's",
     "The line rate is {}, but the monitor follows at most {}."},
    {"monitor_max_field", "monitor's top field rate", "Hz",
     "the mode's rate, against the monitor's",
     "The field rate is {}, but the monitor follows at most {}."},
    {"monitor_min_line", "monitor's lowest line rate", "kHz",
     "the monitor's rate, against the mode's",
     "The monitor needs a line rate of at least {}, but the mode has {}."},
    {"monitor_min_field", "monitor's lowest field rate", "Hz",
     "the monitor's rate, against the mode's",
     "The monitor needs a field rate of at least {}, but the mode has {}."},
});

const LimitText& limit_text(std::string_view name) {
    const auto text = std::ranges::find(limit_texts, name, &LimitText::name);
    if (text != limit_texts.end()) return *text;
    std::vector<std::string_view> names;
    std::ranges::transform(limit_texts, std::back_inserter(names), &LimitText::name);
    throw InputError(fmt::format("unknown limit '{}'; there are {}", name, fmt::join(names, ", ")));
}

std::vector<Limit> broken_in(const Feasibility& verdict) {
    std::vector<Limit> broken = verdict.limits;
    std::erase_if(broken, [](const Limit& limit) { return limit.ok || limit.moot; });
    return broken;
}

std::vector<std::string> reasons_for(const Feasibility& verdict) {
    std::vector<std::string> reasons;
    for (const Limit& limit : broken_in(verdict))
        reasons.push_back(fmt::format(fmt::runtime(limit_text(limit.name).why_broken),
                                      amount_text(limit.needed, limit.unit),
                                      amount_text(limit.available, limit.unit)));
    return reasons;
}

}  // namespace

BudgetVerdict::BudgetVerdict(const MachineConfig& config, const Budget& budget)
    : is_trouble(needs_remedy(budget) || budget.is_ever_tight()) {
    const Feasibility& drawing = budget.while_drawing;
    if (!budget.feasible) {
        answer = fmt::format("The design {}.", works_or_fails(budget));
        reasons = reasons_for(budget);
        if (budget.best_case && budget.best_case->feasible)
            reasons.push_back(fmt::format(
                "That is for the busiest picture. With the plainest, and drawing idle, it {}.",
                works_or_fails(*budget.best_case)));
    } else if (budget.band && !drawing.feasible) {
        answer = fmt::format("The design works only while each band is drawn in {}.",
                             time_text(budget.band->time));
        reasons = {"With a longer display list it FAILS. A run shows what yours takes."};
    } else if (!drawing.feasible) {
        answer = fmt::format("The design {} with drawing at full load.", works_or_fails(drawing));
        reasons = reasons_for(drawing);
        reasons.push_back(
            fmt::format("Full load means that drawing asks for the memory all the time. With "
                        "drawing idle, it {}.",
                        works_or_fails(budget)));
    } else if (budget.is_ever_tight()) {
        answer =
            budget.is_tight
                ? "The design is TIGHT."
                : "The design is TIGHT with drawing at full load, and works with drawing idle.";
        reasons = {
            "It fits an ideal memory controller, but not the slowest real one that we have "
            "measured.",
            way_to_find_out(config)};
    } else {
        answer = "The design works.";
    }
}

bool needs_remedy(const Budget& budget) {
    return budget.band ? !budget.feasible : !budget.always_works();
}

std::string works_or_fails(const Feasibility& verdict) {
    if (verdict.is_tight) return "is TIGHT";
    if (verdict.feasible) return "works";
    std::vector<std::string_view> labels;
    for (const Limit& limit : broken_in(verdict)) labels.push_back(limit_label(limit.name));
    return fmt::format("FAILS on the {}", fmt::join(labels, " and the "));
}

std::string broken_limits(const Feasibility& verdict) {
    std::vector<std::string> broken;
    for (const Limit& limit : broken_in(verdict))
        broken.push_back(fmt::format("the {} (needs {}, has {})", limit_label(limit.name),
                                     amount_text(limit.needed, limit.unit),
                                     amount_text(limit.available, limit.unit)));
    return fmt::format("{}", fmt::join(broken, " and "));
}

std::string headroom_text(const Feasibility& verdict) {
    return fmt::format("{:.0f}%", std::floor(100 * verdict.headroom.value_or(0)));
}

std::string way_to_find_out(const MachineConfig& config) {
    if (config.memory.kind == MemoryKind::sdram && !config.memory.fixed_chip)
        return "To find out, simulate your controller: 'rasterlab measure dump.vcd --save-machine "
               "board.toml'.";
    return "To find out, try the mode on the board while it draws. Boards can tear at these "
           "clocks.";
}

std::string_view limit_label(std::string_view name) {
    return limit_text(name).label;
}

std::string_view limit_unit(std::string_view name) {
    return limit_text(name).unit;
}

std::string_view limit_meaning(std::string_view name) {
    return limit_text(name).meaning;
}

std::string amount_text(double value, std::string_view unit) {
    if (unit == "words" && value == 1) return "1 word";
    return fmt::format("{} {}", plain_number(value, 5), unit == "us" ? "µs" : unit);
}

}  // namespace rasterlab
