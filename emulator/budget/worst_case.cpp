#include "budget/worst_case.hpp"

#include <numeric>

#include "controller/host_traffic.hpp"

namespace rasterlab {
namespace {

/// For the beam's times, which are rounded to a picosecond.
constexpr Seconds rounding{4e-12};
/// A host that is served once in each of its intervals never has more requests waiting.
constexpr int most_host_backlog = 3;

/// On VRAM a burst is one transfer.
BurstCosts::Shape shape_of(const FetchRules& rules, int words, int grain) {
    return {rules.vram ? 1 : words, grain};
}

Seconds refresh_interval_of(const FetchRules& rules) {
    return Seconds{rules.beam.frame_period()} / static_cast<double>(rules.refreshes) - rounding;
}

/// The times of a line's words, from its first pixel. Words beyond the line are other lines'.
class LineClock {
public:
    explicit LineClock(const FetchRules& rules)
        : layout_(rules.layout),
          line_(rules.beam.timing().line_time()),
          column_(rules.beam.timing().pixel_time() * layout_.pixels_per_column()) {}

    [[nodiscard]] Seconds line() const { return line_; }
    [[nodiscard]] Seconds due(std::int64_t word) const {
        const int words = layout_.words_per_line();
        return static_cast<double>(floor_div(word, words)) * line_ +
               layout_.column_of_word(wrap(word, words)) * column_;
    }
    /// Counted from this line's first, so negative well before it.
    [[nodiscard]] std::int64_t words_due_by(Seconds time) const {
        const double lines = std::floor(time / line_);
        const double columns =
            std::min<double>(std::floor((time - lines * line_) / column_) + 1, layout_.columns());
        return static_cast<std::int64_t>(
            std::max((lines * layout_.columns() + columns) * layout_.words_per_column(), -1e15));
    }

private:
    WordLayout layout_;
    Seconds line_;
    Seconds column_;
};

}  // namespace

WorstCase::WorstCase(const MachineConfig& config, Drawing drawing) {
    const FetchRules rules(config);
    const MemoryConfig& memory = config.memory;
    const BurstCosts costs(memory);
    const int longest = rules.burst_words;
    grain_ = std::gcd(std::gcd(rules.layout.words_per_line(), longest),
                      rules.vram ? longest : memory.row_words);
    const BurstCosts::Shape whole = shape_of(rules, longest, grain_);
    const BurstCosts::Shape shortest = shape_of(rules, grain_, grain_);

    Duration host{};
    if (config.host.present()) {
        const int words = std::min(config.host.burst_words, Device::longest_burst(memory));
        host = costs.guest({words, words});
        host_bursts_ = static_cast<int>(ceil_div(config.host.burst_words, words));
        host_interval_ = host_interval(config);
    }
    const int drawn_words = drawing_burst_words(config);
    const Duration drawn =
        drawing == Drawing::flat_out ? costs.guest({drawn_words, drawn_words}) : Duration{};

    lead_in_ = costs.lead_in(host + drawn > Duration::zero());
    latency_ = costs.latency(whole) + (rules.layout.streams() - 1) * costs.before_other_row(whole);
    if (rules.refreshes > 0)
        refresh_ = std::max(costs.refresh_after(whole), costs.refresh_after(shortest));
    longest_burst_ = std::max({host, drawn, rules.layout.streams() * costs.before_anything(whole)});

    const bool takes_turns = memory.arbitration == Arbitration::round_robin;
    pace_ = pace_with(costs, config, rules, takes_turns ? host + drawn : Duration{});
    if (memory.arbitration == Arbitration::priority) pace_.others = std::max(host, drawn);
    if (!takes_turns || !config.host.present()) return;
    with_paced_host_ = pace_with(costs, config, rules, drawn);
    const auto lost_row = [&](BurstCosts::Shape shape) {
        return costs.before_anything(shape) - costs.before_same_row(shape);
    };
    with_paced_host_->host_request =
        host_bursts_ *
        (host +
         (drawn > Duration::zero() ? Duration{} : std::max(lost_row(whole), lost_row(shortest))));
}

WorstCase::Pace WorstCase::pace_with(const BurstCosts& costs, const MachineConfig& config,
                                     const FetchRules& rules, Duration between_turns) const {
    const int streams = rules.layout.streams();
    const int words = rules.layout.words_per_line();
    const int longest = rules.burst_words;
    const int row = rules.vram ? longest : config.memory.row_words;
    const bool keeps_row = streams == 1 && between_turns == Duration::zero();
    const auto turn = [&](BurstCosts::Shape shape) -> Seconds {
        if (keeps_row) return costs.before_same_row(shape);
        return (streams - 1) * costs.before_other_row(shape) + between_turns +
               (between_turns > Duration::zero() ? costs.before_anything(shape)
                                                 : costs.before_other_row(shape));
    };
    const auto new_row = [&](BurstCosts::Shape shape) -> Seconds {
        return keeps_row ? costs.before_other_row(shape) - costs.before_same_row(shape)
                         : Duration{};
    };

    Pace pace;
    pace.others = between_turns;
    pace.turn = turn(shape_of(rules, longest, longest));
    pace.word = pace.turn / longest;
    // A short burst costs more than its words' share. That excess does not grow with its commands.
    Seconds excess{};
    Seconds miss = new_row(shape_of(rules, longest, longest));
    for (int length = grain_; length < longest && length <= grain_ * max_command_words;
         length += grain_) {
        excess = std::max(excess, turn(shape_of(rules, length, grain_)) - length * pace.word);
        miss = std::max(miss, new_row(shape_of(rules, length, grain_)));
    }
    const auto rows_in_line = static_cast<int>(words % row == 0 ? words / row : words / row + 2);
    const int short_bursts =
        (config.memory.is_clocked() ? 2 : 1) + (row % longest != 0 ? rows_in_line : 0);
    const Seconds misses = (rows_in_line - 1.0 * words / row) * miss;
    pace.word += miss / row;
    pace.line = short_bursts * excess + misses;
    pace.within_line = (short_bursts - 1) * excess + miss;
    return pace;
}

WorstCase::Supply WorstCase::supply_of(const Pace& pace, const FetchRules& rules) const {
    double taken = 0;
    Seconds refresh{};
    if (rules.refreshes > 0) {
        taken = refresh_ / refresh_interval_of(rules);
        // One may fall due at once, and more may have waited for the burst before.
        refresh = refresh_ + taken * (longest_burst_ + lead_in_);
    }
    if (pace.host_request > Seconds::zero()) taken += pace.host_request / host_interval_;
    constexpr double least_share = 1e-6;
    const double stretch = 1 / std::max(1 - taken, least_share);
    return {{(pace.others + most_host_backlog * pace.host_request) * stretch,
             (lead_in_ + pace.within_line) * stretch + rounding, refresh * stretch,
             latency_ * stretch, pace.word * stretch},
            (rules.layout.words_per_line() * pace.word + pace.line) * stretch,
            pace.turn * stretch};
}

/// Whether a whole round of all clients, with its refreshes, is over before the host asks again.
bool WorstCase::host_never_queues(const FetchRules& rules) const {
    const Supply all = supply_of(pace_, rules);
    return host_bursts_ * (all.turn + all.wait.refresh + all.wait.opening) <= host_interval_;
}

FetchDemand WorstCase::solve_field(const Supply& supply, const FetchRules& rules,
                                   std::size_t index) const {
    const Beam::Field& field = rules.beam.fields()[index];
    const WordLayout& layout = rules.layout;
    const LineClock clock(rules);
    const int words = layout.words_per_line();
    const Seconds word_time = supply.wait.word_time;
    const Seconds gain_by_line = clock.line() - supply.line_time;
    const Seconds close =
        rules.windows[index].close - rules.beam.pixel_due(field.end_scan() - 1, 0);

    // The latest time at which the display may begin to ask at word `first`, with `lines` to
    // follow.
    const auto latest_from = [&](int first, int lines) {
        const auto for_word = [&](int word) {
            return clock.due(word) - (word - first) * word_time;
        };
        const int column_end = layout.words_per_column() - 1;
        Seconds latest = std::min(for_word(first | column_end), for_word(words - 1));
        const Seconds drift = std::min(Seconds{}, lines * gain_by_line);
        if (lines > 0)
            latest = std::min(latest, std::min(for_word(column_end), for_word(words - 1)) +
                                          (drift < Seconds::zero() ? drift : gain_by_line));
        // The last burst need only be granted before the window closes.
        latest = std::min(
            latest, close - (words - grain_ - first) * word_time + drift + supply.wait.latency);
        return latest - supply.wait.total();
    };

    FetchDemand demand;
    demand.slack = Seconds::max();
    // The lines that fill a deep FIFO are asked for as the window opens.
    const int prefetched =
        rules.vram ? 0 : std::max(0, rules.fifo_words - rules.burst_words) / words;
    for (int first = 0; first < words; first += grain_) {
        const Seconds latest = latest_from(first, std::max(0, field.scans - 1 - prefetched));
        const int end = std::min(first + rules.burst_words, words);
        const Seconds asked = rules.vram ? clock.due(first) - Seconds{rules.least_lead}
                                         : clock.due(std::int64_t{end} - 1 - rules.fifo_words);
        demand.slack = std::min(demand.slack, latest - asked);
        demand.fifo_words_needed =
            std::max(demand.fifo_words_needed, end - clock.words_due_by(latest));
    }

    // As the window opens, the last field's last burst may still be in flight.
    const Duration first_pixel = rules.beam.pixel_due(field.first_scan, 0);
    const Duration open = rules.windows[index].open;
    const Duration blanking = rules.beam.line_start(field.blanking_line);
    const Seconds latest_start =
        first_pixel + latest_from(0, field.scans - 1) -
        std::max<Seconds>(Seconds{}, longest_burst_ - std::max(Duration{}, open - blanking));
    const Seconds start_slack = latest_start - open;
    demand.slack = std::min(demand.slack, start_slack);
    demand.port_available = rules.beam.line_start(field.end_line()) - blanking;
    demand.port_needed = field.scans * supply.line_time;
    if (const Seconds at_best = latest_start - std::min(open, blanking);
        at_best < Seconds::zero() && !rules.vram) {
        demand.port_needed = std::max(demand.port_needed, demand.port_available - at_best);
    } else if (start_slack < Seconds::zero()) {
        demand.fifo_words_needed =
            std::max<std::int64_t>(demand.fifo_words_needed, rules.fifo_words + 1);
    }
    demand.transfer_lead = rules.least_lead;
    demand.transfer_lead_needed = rules.least_lead - demand.slack;
    return demand;
}

FetchDemand WorstCase::solve(const Pace& pace, const FetchRules& rules) const {
    const Supply supply = supply_of(pace, rules);
    FetchDemand demand = solve_field(supply, rules, 0);
    if (rules.beam.fields().size() == 2 && rules.beam.fields()[1].scans > 0)
        demand.include(solve_field(supply, rules, 1));
    demand.longest_wait = supply.wait;
    return demand;
}

FetchDemand WorstCase::demand(const FetchRules& rules) const {
    const FetchDemand always_waiting = solve(pace_, rules);
    if (!with_paced_host_ || !host_never_queues(rules)) return always_waiting;
    // Both are bounds, so the better holds.
    const FetchDemand paced = solve(*with_paced_host_, rules);
    return paced.slack > always_waiting.slack ? paced : always_waiting;
}

}  // namespace rasterlab
