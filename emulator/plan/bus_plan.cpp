#include "plan/bus_plan.hpp"

#include "controller/run_size.hpp"

namespace rasterlab {
namespace {

/// Plays the display controller through one frame.
class Planner {
public:
    explicit Planner(BusPlan& plan)
        : plan_(plan),
          rules_(plan.rules),
          end_(rules_.origin() + plan.period()),
          fetch_free_(rules_.origin()),
          refresh_free_(rules_.origin()) {}

    void run() {
        plan_.scans.resize(to_size(rules_.beam.scans()));
        for (std::size_t i = 0; i < rules_.beam.fields().size(); ++i) fetch_field(i);
        while (refreshes_done_ < rules_.refreshes) refresh();
    }

    std::vector<Reservation> fetch_cycles;
    std::vector<Reservation> refresh_cycles;

private:
    void fetch_field(std::size_t index) {
        const Beam::Field& field = rules_.beam.fields()[index];
        for (int scan = field.first_scan; scan < field.end_scan(); ++scan) {
            for (int word = 0; word < rules_.shape.line_words;) {
                const int words = rules_.shape.burst_at(word);
                const Duration start =
                    grant(rules_.courses[index].request_time(scan - field.first_scan, word));
                if (start + rules_.burst_time(words) > rules_.windows[index].close) return;
                record({start, scan, word, words});
                word += words;
            }
        }
    }

    /// When a burst that is asked for at `request` starts: after the refreshes asked for by then.
    Duration grant(Duration request) {
        if (rules_.interleaved) return next_slot(std::max(request, fetch_free_), {});
        while (refreshes_done_ < rules_.refreshes &&
               refresh_request() <= std::max(request, port_free()))
            refresh();
        return std::max(request, port_free());
    }

    [[nodiscard]] Duration port_free() const { return std::max(fetch_free_, refresh_free_); }

    /// The first even slot (`phase` zero) or odd slot (`phase` a cycle) at or after `time`.
    [[nodiscard]] Duration next_slot(Duration time, Duration phase) const {
        const Duration first = rules_.origin() + phase;
        return first +
               ceil_div((time - first).count(), 2 * rules_.cycle.count()) * 2 * rules_.cycle;
    }

    [[nodiscard]] Duration refresh_request() const {
        return rules_.refresh_request(refreshes_done_);
    }

    void refresh() {
        const Duration start =
            rules_.interleaved ? next_slot(std::max(refresh_request(), refresh_free_), rules_.cycle)
                               : std::max(refresh_request(), port_free());
        ++refreshes_done_;
        if (start + rules_.cycle > end_) return;
        refresh_free_ = start + rules_.cycle;
        refresh_cycles.push_back({start, refresh_free_, BusOwner::refresh});
    }

    void record(const Burst& burst) {
        fetch_free_ = burst.start + rules_.burst_time(burst.words);
        ScanFetch& fetch = plan_.scans[to_size(burst.scan)];
        if (fetch.bursts++ == 0) {
            fetch.first_burst = int_size(plan_.bursts);
            fetch.first_done = burst.start + rules_.cycle;
        }
        fetch.last_done = fetch_free_;
        plan_.bursts.push_back(burst);
        fetch_cycles.push_back({burst.start, fetch_free_, BusOwner::scanout});
    }

    BusPlan& plan_;
    const FetchRules& rules_;
    Duration end_;
    Duration fetch_free_;
    Duration refresh_free_;
    std::int64_t refreshes_done_ = 0;
};

std::vector<Reservation> even_slots(const FetchRules& rules) {
    const Duration end = rules.origin() + rules.beam.frame_period();
    std::vector<Reservation> slots;
    for (Duration start = rules.origin(); start < end; start += 2 * rules.cycle) {
        slots.push_back({start, std::min(start + rules.cycle, end), BusOwner::scanout});
    }
    return slots;
}

/// Adds the times at which the beam is on. Those beyond the plan's end wrap to its start.
void hold_while_visible(const FetchRules& rules, std::vector<Reservation>& held) {
    const Beam& beam = rules.beam;
    const Duration end = rules.origin() + beam.frame_period();
    for (int scan = 0; scan < beam.scans(); ++scan) {
        const Duration on = beam.pixel_due(scan, 0);
        const Duration off = beam.pixel_due(scan, beam.timing().width());
        if (on < end) held.push_back({on, std::min(off, end), BusOwner::scanout});
        if (off > end) {
            held.push_back({std::max(on, end) - beam.frame_period(), off - beam.frame_period(),
                            BusOwner::scanout});
        }
    }
    std::ranges::sort(held, {}, &Reservation::start);
}

/// Both lists in one, in order. `held` may overlap itself and the refreshes, which win.
std::vector<Reservation> merged(const std::vector<Reservation>& held,
                                const std::vector<Reservation>& refreshes) {
    std::vector<Reservation> all;
    all.reserve(held.size() + refreshes.size());
    const auto append = [&](Reservation next) {
        if (!all.empty()) next.start = std::max(next.start, all.back().end);
        if (next.start >= next.end) return;
        if (!all.empty() && all.back().end == next.start && all.back().owner == next.owner) {
            all.back().end = next.end;
        } else {
            all.push_back(next);
        }
    };
    auto refresh = refreshes.begin();
    for (const Reservation& hold : held) {
        for (; refresh != refreshes.end() && refresh->start < hold.end; ++refresh) {
            append({hold.start, refresh->start, hold.owner});
            append(*refresh);
        }
        append(hold);
    }
    std::for_each(refresh, refreshes.end(), append);
    return all;
}

}  // namespace

BusPlan::BusPlan(const MachineConfig& config) : rules(config) {
    check_run_size(config);
    Planner planner(*this);
    planner.run();
    std::vector<Reservation> held =
        rules.interleaved ? even_slots(rules) : std::move(planner.fetch_cycles);
    if (config.memory.arbitration == Arbitration::blanking) hold_while_visible(rules, held);
    reservations = merged(held, planner.refresh_cycles);
    for (const Reservation& reservation : reservations) {
        (reservation.owner == BusOwner::refresh ? refresh_time : scanout_time) +=
            reservation.end - reservation.start;
    }
}

}  // namespace rasterlab
