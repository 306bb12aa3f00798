#include "budget/fetch_model.hpp"
#include "controller/policy.hpp"

#include <limits>
#include <ranges>

namespace rasterlab {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr int lines_solved = 3;

}  // namespace

/// A clock that stands still during refresh, so that fetch has the port whenever it runs.
/// Zero is the first pixel of a line.
struct FetchModel::ServiceClock {
    explicit ServiceClock(const FetchRules& rules) {
        const VideoTiming& timing = rules.beam.timing();
        const double cycle = in_seconds(rules.cycle);
        const double per_line = static_cast<double>(rules.refreshes) / timing.lines_per_frame();
        line = mean_line = in_seconds(timing.line_time());
        if (rules.interleaved) {
            blocking = 2 * cycle;  // waiting for a slot; refresh uses the others
        } else if (rules.refresh_in_blanking) {
            mean_line -= per_line * cycle;
            line -= std::ceil(per_line) * cycle;
            rounding = per_line == std::ceil(per_line) ? 0 : cycle;
        } else if (rules.refreshes > 0) {
            rate = 1 - per_line * cycle / line;
            line = mean_line = line * rate;
            blocking = cycle * rate;
        }
        pixel = in_seconds(timing.pixel_time()) * rate;
    }

    /// How far fetch can fall behind within `lines` that each need `work`. Even if it keeps up on
    /// average, it loses ground in a run of lines that all have the extra refresh.
    [[nodiscard]] double drift(double work, int lines) const {
        if (work <= line || lines <= 0) return 0;
        const double limit = work >= mean_line ? (work - mean_line) * lines + rounding
                                               : rounding * (work - line) / (mean_line - line);
        return std::min((work - line) * lines, limit);
    }

    double rate = 1;  ///< against real time, under the picture
    double pixel = 0;
    double line = 0;  ///< with as many refreshes as a line can have
    double mean_line = 0;
    double blocking = 0;  ///< the longest that a request can wait for something else
    double rounding = 0;  ///< what refresh can take from many lines beyond its mean
};

FetchModel::FetchModel(const MachineConfig& config)
    : rules_(config),
      fifo_words_(config.memory.fifo_words),
      keeps_picture_time_(!rules_.interleaved && Policy::of(config, rules_)->keeps_time()) {
    const LineShape& shape = rules_.shape;
    const auto x_of = [&](int word) { return shape.ticks_to_word(word); };
    const int per_line = shape.line_words;
    for (int word = 0; word < per_line;) {
        const int words = shape.burst_at(word);
        const int end = word + words;
        const int first_column_end =
            std::min(end, (shape.column_of_word(word) + 1) * shape.column_words);
        const int leaving = rules_.shape.serial ? word : end - 1 - fifo_words_;
        const double work = in_seconds(shape.streams * rules_.stream_stride(words));
        bursts_.push_back(
            {end, work,
             in_seconds(rules_.word_done(words, shape.streams - 1, first_column_end - 1 - word)),
             in_seconds(rules_.burst_time(words)), x_of(word), x_of(end - 1),
             static_cast<int>(floor_div(leaving, per_line)), x_of(wrap(leaving, per_line))});
        line_work_ += work;
        word = end;
    }
}

/// How many words have left the FIFO at `time`, counted from the start of line zero.
std::int64_t FetchModel::words_due_by(const ServiceClock& clock, double time) const {
    const LineShape& shape = rules_.shape;
    const double line = std::floor(time / clock.line);
    const double columns =
        std::floor((time - line * clock.line) / (clock.pixel * shape.column_ticks())) + 1;
    const double words =
        (line * shape.columns + std::min<double>(columns, shape.columns)) * shape.column_words;
    return static_cast<std::int64_t>(std::max(words, -1e15));
}

FetchDemand FetchModel::solve_field(const FetchRules& rules, std::size_t index,
                                    bool size_fifo) const {
    const ServiceClock clock(rules);
    const Beam::Field& field = rules.beam.fields()[index];
    const double lead_before_request =
        rules.shape.serial ? in_seconds(rules.least_lead) * clock.rate : 0;
    // Each word is on time to the picosecond, and the beam's times are rounded to one.
    const double tolerance = 0.5e-12;
    const int solved = std::min(field.scans, lines_solved);
    const int skipped = field.scans - solved;

    const Duration last_line = rules.beam.pixel_due(field.end_scan() - 1, 0);
    const double close =
        (solved - 1) * clock.line + in_seconds(rules.windows[index].close - last_line) * clock.rate;
    // Refresh can delay a burst but not interrupt it, so its words arrive in real time.
    double latest = close - bursts_.back().last_done * clock.rate + bursts_.back().work;
    double slack = unbounded;
    FetchDemand demand;
    for (int line = solved - 1; line >= 0; --line) {
        for (const auto& burst : std::views::reverse(bursts_)) {
            const double own = line * clock.line +
                               std::min(burst.first_x * clock.pixel - burst.first_done * clock.rate,
                                        burst.last_x * clock.pixel - burst.last_done * clock.rate);
            latest = std::min(own, latest - burst.work);
            // The lines that fill a deep FIFO are fetched unasked, so they add no shortfall.
            const double start =
                latest - clock.blocking + tolerance -
                clock.drift(line_work_, skipped + std::min(0, line + burst.request_line));
            if (size_fifo && !rules.shape.serial) {
                const std::int64_t held = std::int64_t{line} * rules.shape.line_words +
                                          burst.end_word - words_due_by(clock, start);
                demand.fifo_words_needed = std::max(demand.fifo_words_needed, held);
            }
            const double request = (line + burst.request_line) * clock.line +
                                   burst.request_x * clock.pixel - lead_before_request;
            slack = std::min(slack, start - request);
        }
    }
    demand.transfer_lead = rules.least_lead;
    demand.transfer_lead_needed = rules.least_lead - Seconds{slack / clock.rate};

    // However deep the FIFO, fetch cannot begin before the blanking does.
    const Duration first_pixel = rules.beam.pixel_due(field.first_scan, 0);
    const Duration earliest =
        std::min(rules.windows[index].open, rules.beam.line_start(field.blanking_line));
    const double lead =
        in_seconds(first_pixel - earliest) * clock.rate -
        (rules.shape.serial
             ? 0
             : (field.first_line - field.blanking_line +
                1) * (in_seconds(rules.beam.timing().line_time()) * clock.rate - clock.mean_line) +
                   clock.rounding);
    const double start_slack =
        latest - clock.blocking + tolerance - clock.drift(line_work_, skipped) + lead;
    demand.port_available =
        rules.beam.line_start(field.end_line()) - rules.beam.line_start(field.blanking_line);
    demand.port_needed =
        Seconds{line_work_ * field.scans} +
        (rules.interleaved ? 0 : share(rules.refreshes * rules.cycle, rules.beam.frame_period())) *
            demand.port_available;
    if (start_slack < 0 && !rules.shape.serial)
        demand.port_needed =
            std::max(demand.port_needed, demand.port_available - Seconds{start_slack});
    demand.slack = Seconds{std::min(slack, start_slack)};
    if (rules.shape.serial)
        demand.transfer_lead_needed = rules.least_lead - demand.slack / clock.rate;
    return demand;
}

FetchDemand FetchModel::solve(const FetchRules& rules, bool size_fifo) const {
    FetchDemand worst = solve_field(rules, 0, size_fifo);
    if (rules.beam.fields().size() == 2) worst.include(solve_field(rules, 1, size_fifo));
    return worst;
}

FetchDemand FetchModel::demand(const FetchRules& rules) const {
    return solve(rules, true);
}

Seconds FetchModel::margin() const {
    if (rules_.interleaved) return 2 * rules_.cycle;
    if (rules_.refreshes == 0) return Duration{2};
    const std::int64_t lumped =
        rules_.refresh_in_blanking
            ? ceil_div(rules_.refreshes, rules_.beam.timing().lines_per_frame())
            : 0;
    const int lines_ahead = rules_.shape.serial ? 0 : fifo_words_ / rules_.shape.line_words;
    return (lumped * (lines_solved + lines_ahead) + 2) * rules_.cycle;
}

double FetchModel::refresh_share() const {
    return share(rules_.refreshes * rules_.cycle, rules_.beam.frame_period());
}

/// In the steady state: the fetch that spills from a visible line into the blanking after it.
double FetchModel::work_in_horizontal_blanking() const {
    const ServiceClock clock(rules_);
    const double visible = rules_.shape.ticks() * clock.pixel;
    const double lead = rules_.shape.serial ? in_seconds(rules_.least_lead) * clock.rate : 0;
    const int watched = bursts_.back().request_line + 2;
    const double from = watched * clock.mean_line + visible;
    const double to = (watched + 1) * clock.mean_line;
    double free = -unbounded;
    double inside = 0;
    for (int line = 0; line <= 4; ++line) {
        for (const LineBurst& burst : bursts_) {
            const double start = std::max(free, (line + burst.request_line) * clock.mean_line +
                                                    burst.request_x * clock.pixel - lead);
            free = start + burst.work;
            inside += std::max(0.0, std::min(free, to) - std::max(start, from));
        }
    }
    return inside;
}

double FetchModel::field_scanout_time(std::size_t index) const {
    const ServiceClock clock(rules_);
    const Beam::Field& field = rules_.beam.fields()[index];
    const int per_line = rules_.shape.line_words;
    const double visible = rules_.shape.ticks() * clock.pixel;
    const double work = line_work_ * field.scans;

    // Before the picture, the bursts that fit in the FIFO; the next waits for room.
    const int whole_lines = rules_.shape.serial ? 0 : std::min(fifo_words_ / per_line, field.scans);
    double prefetch = whole_lines * line_work_;
    double first_request = 0;
    for (const LineBurst& burst : bursts_) {
        if (rules_.shape.serial ? &burst != bursts_.data()
                                : whole_lines + burst.request_line >= 0) {
            first_request = rules_.shape.serial ? 0 : burst.request_x * clock.pixel;
            break;
        }
        prefetch += burst.work;
    }
    const double lead =
        in_seconds(rules_.beam.pixel_due(field.first_scan, 0) - rules_.windows[index].open) *
        (1 - refresh_share());
    const double picture = (field.scans - 1) * clock.mean_line + visible;
    if (!keeps_picture_time_) {
        return std::min({work, lead + picture, prefetch + picture - first_request});
    }
    // Until the FIFO has filled, fetch takes each horizontal blanking whole.
    const double spare = clock.mean_line - line_work_;
    const double until_full = spare > 0 ? std::max(0.0, prefetch - lead) / spare : unbounded;
    const double busy_lines =
        std::clamp(std::min(until_full, (work - std::min(prefetch, lead)) / clock.mean_line), 0.0,
                   field.scans - 1.0);
    const double refilling_lines = std::max(0.0, field.scans - 1 - whole_lines - busy_lines);
    const double in_blanking =
        busy_lines * (clock.mean_line - visible) + refilling_lines * work_in_horizontal_blanking();
    const double held = field.scans * visible + std::min({work, prefetch, lead}) + in_blanking;
    return std::min(held, (field.end_line() - field.blanking_line) * clock.mean_line);
}

double FetchModel::scanout_share() const {
    if (rules_.interleaved) return 0.5;
    double time = 0;
    for (std::size_t i = 0; i < rules_.beam.fields().size(); ++i) time += field_scanout_time(i);
    return std::min(time / in_seconds(rules_.beam.frame_period()), 1 - refresh_share());
}

}  // namespace rasterlab
