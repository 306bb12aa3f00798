// The live statistics of a session, each figure with its explanation.
#pragma once

#include "budget/budget.hpp"
#include "debugger/session.hpp"
#include "reports/flicker_words.hpp"

namespace rasterlab {

struct Statistic {
    enum class Tone : std::uint8_t { plain, accent, warning };

    std::string name;
    std::string value;
    std::string help;  ///< what it is, and what it depends on
    Tone tone = Tone::plain;
    std::optional<Rgb> swatch{};    ///< its colour in the group's graph
    std::optional<double> gauge{};  ///< of a limit: what is needed, over what is available
};

/// A part of each frame's time.
struct TimeShare {
    const char* name;
    Rgb color;
    Duration (*time_in)(const History::Totals&);
    const char* help;
};

struct StatisticGroup {
    std::string heading;
    std::vector<Statistic> rows{};
    std::vector<TimeShare> graph{};
    std::vector<double> engine_loads{};
};

/// `budget` and `flicker` are those of the session's machine.
std::vector<StatisticGroup> live_statistics(const Session& session, const Budget& budget,
                                            const FlickerWords& flicker);

/// The first row of that name.
std::optional<Statistic> find_statistic(const std::vector<StatisticGroup>& groups,
                                        std::string_view name);

}  // namespace rasterlab
