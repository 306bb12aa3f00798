#include "budget/worst_case.hpp"

#include <cmath>
#include <numeric>

#include "controller/host_traffic.hpp"

namespace rasterlab {
namespace {

/// A host that is served once in each of its intervals never has more requests waiting.
constexpr int most_host_backlog = 3;

/// The times of a line's words, from its first pixel. Words beyond the line are other lines'.
class LineClock {
public:
    explicit LineClock(const FetchRules& rules)
        : shape_(rules.shape),
          line_(rules.beam.timing().line_time() * shape_.repeats),
          column_(rules.beam.timing().pixel_time() * shape_.column_ticks()) {}

    [[nodiscard]] Seconds line() const { return line_; }
    [[nodiscard]] Seconds due(std::int64_t word) const {
        const int words = shape_.line_words;
        return static_cast<double>(floor_div(word, words)) * line_ +
               shape_.column_of_word(wrap(word, words)) * column_;
    }
    /// Counted from this line's first, so negative well before it.
    [[nodiscard]] std::int64_t words_due_by(Seconds time) const {
        const double lines = std::floor(time / line_);
        const double words =
            (std::floor((time - lines * line_) / column_) + 1) * shape_.column_words;
        return static_cast<std::int64_t>(std::max(
            lines * shape_.line_words + std::min<double>(words, shape_.line_words), -1e15));
    }

private:
    const LineShape& shape_;
    Seconds line_;
    Seconds column_;
};

}  // namespace

WorstCase::WorstCase(const MachineConfig& config, const GuestLoad& load) {
    const MemoryConfig& memory = config.memory;
    const LineShape line(config, 0);
    const BurstCosts costs(memory);
    asks_beyond_line_ = memory.kind == MemoryKind::sdram && memory.command_words == 0;
    // Where rows are wider than what shows, lines begin elsewhere than their length says.
    grain_ = config.framebuffer.offscreen_columns == 0 ? grain_of(line, memory) : 1;
    const BurstCosts::Shape whole = burst_shape(line, line.burst_words, grain_);
    const BurstCosts::Shape shortest = burst_shape(line, grain_, grain_);
    const Duration host = load.host;
    const Duration drawn = load.drawing;
    const auto sharing_with = [&](Policy::DisplayWait wait) {
        return Share{
            pace_of(costs, memory, line, grain_,
                    {wait.before_each_further, config.framebuffer.offscreen_columns > 0}),
            wait.before_first + (host + drawn > Duration::zero() ? load.early : Duration{})};
    };
    lead_in_ = costs.lead_in(host + drawn > Duration::zero());
    latency_ = costs.latency(whole) + (line.streams - 1) * costs.before_other_row(whole);
    if (refreshes_per_frame(config) > 0) {
        refresh_ = std::max(costs.refresh_after(whole), costs.refresh_after(shortest));
        reopening_ = std::max(Seconds{}, refresh_ - Seconds{costs.refresh_before_miss()});
    }
    longest_burst_ =
        std::max({host, drawn, line.streams * costs.before_anything(whole)}) + load.early;

    sharing_ = sharing_with(load.wait);
    const bool host_passes =
        load.wait.before_each_further != load.wait_without_host.before_each_further;
    // An early arbiter has chosen no more of the host's bursts than the host has asked for.
    const bool only_host_is_early = load.early > Duration::zero() &&
                                    load.wait.before_first == host && drawn == Duration::zero();
    if (host == Duration::zero() || (!host_passes && !only_host_is_early)) return;
    host_bursts_ =
        static_cast<int>(ceil_div(config.host.burst_words, Device::longest_burst(memory)));
    host_interval_ = host_interval(config);
    with_paced_host_ = sharing_with(load.wait_without_host);
    const auto lost_row = [&](BurstCosts::Shape shape) {
        return costs.before_anything(shape) - costs.before_same_row(shape);
    };
    with_paced_host_->host_request =
        host_bursts_ *
        (host +
         (drawn > Duration::zero() ? Duration{} : std::max(lost_row(whole), lost_row(shortest))));
    with_paced_host_->host_passes = host_passes;
    if (!host_passes) with_paced_host_->others = {};
}

WorstCase::Supply WorstCase::supply_of(const Share& sharing, const FetchRules& rules) const {
    const Pace& pace = sharing.pace;
    const RefreshLoad refresh(rules, refresh_, longest_burst_ + lead_in_);
    const double slowdown = slowdown_for(
        refresh.share +
        (sharing.host_request > Seconds::zero() ? sharing.host_request / host_interval_ : 0));
    // A host that cannot pass the display delays only the bursts that are asked for later.
    const double stretch = sharing.host_passes ? slowdown : slowdown_for(refresh.share);
    const int backlog = sharing.host_passes ? most_host_backlog : 1;
    return {{(sharing.others + backlog * sharing.host_request) * stretch,
             lead_in_ * stretch + beam_rounding, (refresh.at_once - reopening_) * stretch,
             latency_ * stretch, pace.word * slowdown},
            (pace.within_line + reopening_) * slowdown,
            (rules.shape.line_words * pace.word + pace.line) * slowdown,
            pace.turn * slowdown};
}

/// Whether a whole round of all clients, with its refreshes, is over before the host asks again.
bool WorstCase::host_never_queues(const FetchRules& rules) const {
    const Supply all = supply_of(sharing_, rules);
    return host_bursts_ *
               (all.turn + all.wait.refresh + all.wait.opening + all.after_first_burst) <=
           host_interval_;
}

/// Whether the memory has time for the host in each line, and is idle again before each field.
bool WorstCase::host_catches_up(const FetchRules& rules) const {
    const Supply paced = supply_of(*with_paced_host_, rules);
    const double slowdown = paced.wait.word_time / with_paced_host_->pace.word;
    const Seconds busy = paced.wait.total() * slowdown + paced.after_first_burst + paced.line_time;
    for (std::size_t i = 0; i < rules.beam.fields().size(); ++i) {
        const Duration blanking = rules.beam.line_start(rules.beam.fields()[i].blanking_line);
        if (rules.windows[i].open - blanking < busy) return false;
    }
    return paced.line_time <= LineClock(rules).line();
}

FetchDemand WorstCase::solve_field(const Supply& supply, const FetchRules& rules,
                                   std::size_t index) const {
    const Beam::Field& field = rules.beam.fields()[index];
    const LineShape& shape = rules.shape;
    const Course& course = rules.courses[index];
    const LineClock clock(rules);
    const int words = shape.line_words;
    const Seconds word_time = supply.wait.word_time;
    const Seconds gain_by_line = clock.line() - supply.line_time;
    const Seconds close = rules.windows[index].close - course.column_due(course.lines() - 1, 0);

    // The latest time at which the display may begin to ask at word `first`, with `lines` to
    // follow.
    const auto latest_from = [&](int first, int lines) {
        const auto later_word = [&](int word) {
            return clock.due(word) - (word - first) * word_time - supply.after_first_burst;
        };
        const auto column_with = [&](int word) {
            const int last = shape.last_word_of(shape.column_of_word(std::min(word, words - 1)));
            return later_word(last) +
                   (last < first + grain_ ? supply.after_first_burst : Seconds{});
        };
        // The last column may be short.
        const int last_whole = shape.last_word_of(std::max(0, shape.columns - 2));
        Seconds latest =
            std::min({column_with(first), column_with(first + grain_), column_with(words - 1),
                      column_with(std::max(first, last_whole))});
        const Seconds drift = std::min(Seconds{}, lines * gain_by_line);
        if (lines > 0)
            latest = std::min(latest, std::min({later_word(shape.last_word_of(0)),
                                                later_word(last_whole), later_word(words - 1)}) +
                                          (drift < Seconds::zero() ? drift : gain_by_line));
        // The last burst need only be granted before the window closes.
        latest = std::min(latest, close - (words - grain_ - first) * word_time + drift +
                                      supply.wait.latency - supply.after_first_burst);
        return latest - supply.wait.total();
    };

    FetchDemand demand;
    demand.slack = Seconds::max();
    // The lines that fill a deep FIFO are asked for as the window opens.
    const int prefetched =
        shape.serial ? 0 : std::max(0, shape.fifo_words - shape.burst_words) / words;
    for (int first = 0; first < words; first += grain_) {
        const Seconds latest = latest_from(first, std::max(0, course.lines() - 1 - prefetched));
        const int end = asks_beyond_line_ ? first + shape.burst_words
                                          : std::min(first + shape.burst_words, words);
        const Seconds asked = shape.serial ? clock.due(first) - Seconds{rules.least_lead}
                                           : clock.due(std::int64_t{end} - 1 - shape.fifo_words);
        demand.slack = std::min(demand.slack, latest - asked);
        demand.fifo_words_needed =
            std::max(demand.fifo_words_needed, end - clock.words_due_by(latest));
    }

    // As the window opens, the last field's last burst may still be in flight.
    const Duration first_pixel = rules.beam.pixel_due(field.first_scan, 0);
    const Duration open = rules.windows[index].open;
    const Duration blanking = rules.beam.line_start(field.blanking_line);
    const Seconds latest_start =
        first_pixel + latest_from(0, course.lines() - 1) -
        std::max<Seconds>(Seconds{}, longest_burst_ - std::max(Duration{}, open - blanking));
    const Seconds start_slack = latest_start - open;
    demand.slack = std::min(demand.slack, start_slack);
    demand.port_available = rules.beam.line_start(field.end_line()) - blanking;
    demand.port_needed = course.lines() * supply.line_time;
    // A deeper FIFO begins sooner: as the blanking does, or else up to a line before its pixels.
    const Duration earliest = std::min({open, blanking, first_pixel - rules.beam.line_start(1)});
    if (const Seconds at_best = latest_start - earliest;
        at_best < Seconds::zero() && !shape.serial) {
        demand.port_needed = std::max(demand.port_needed, demand.port_available - at_best);
    } else if (start_slack < Seconds::zero()) {
        demand.fifo_words_needed =
            std::max<std::int64_t>(demand.fifo_words_needed, shape.fifo_words + 1);
    }
    demand.transfer_lead = rules.least_lead;
    demand.transfer_lead_needed = rules.least_lead - demand.slack;
    return demand;
}

FetchDemand WorstCase::solve(const Share& sharing, const FetchRules& rules) const {
    const Supply supply = supply_of(sharing, rules);
    FetchDemand demand = solve_field(supply, rules, 0);
    if (rules.beam.fields().size() == 2 && rules.beam.fields()[1].scans > 0)
        demand.include(solve_field(supply, rules, 1));
    demand.longest_wait = supply.wait;
    return demand;
}

FetchDemand WorstCase::demand(const FetchRules& rules) const {
    const FetchDemand always_waiting = solve(sharing_, rules);
    if (!with_paced_host_ ||
        !(with_paced_host_->host_passes ? host_never_queues(rules) : host_catches_up(rules)))
        return always_waiting;
    // Both are bounds, so the better holds.
    const FetchDemand paced = solve(*with_paced_host_, rules);
    return paced.slack > always_waiting.slack ? paced : always_waiting;
}

}  // namespace rasterlab
