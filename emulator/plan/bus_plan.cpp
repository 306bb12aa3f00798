#include "plan/bus_plan.hpp"

#include "controller/controller.hpp"
#include "controller/run_size.hpp"

namespace rasterlab {
namespace {

/// A steady display that asks the controller for one frame's bursts, and notes what all get.
class FrameRecorder final : public DisplayClient, public BusWatcher {
public:
    explicit FrameRecorder(BusPlan& plan) : plan_(plan), rules_(plan.rules) {
        plan.scans.resize(to_size(plan.beam().scans()));
        std::size_t bursts = 0;
        for (int word = 0; word < rules_.shape.line_words; word += rules_.shape.burst_at(word))
            bursts += plan.scans.size();
        plan.bursts.reserve(bursts);
        reads.reserve(bursts * to_size(rules_.shape.streams));
        refreshes.reserve(to_size(rules_.refreshes));
        ask();
    }

    void take_turn(Instant now, Controller& controller) override {
        const LineShape& shape = rules_.shape;
        const Duration start = now.time_since_epoch();
        const int words = shape.burst_at(word_);
        ScanFetch& fetch = plan_.scans[to_size(scan_)];
        if (fetch.bursts++ == 0) {
            fetch.first_burst = int_size(plan_.bursts);
            fetch.first_done = start + rules_.cycle;
        }
        for (int stream = 0; stream < shape.streams; ++stream)
            fetch.last_done =
                controller.read_for_display({.words = shape.serial ? 1 : words, .alone = true})
                    .words.end.time_since_epoch();
        plan_.bursts.emplace_back(start, scan_, word_, words);
        word_ += words;
        if (word_ == shape.line_words) {
            word_ = 0;
            ++scan_;
        }
        ask();
    }

    bool drop_if_late(Instant start) override {
        if (wants_at() == never || start <= latest_start_) return false;
        scan_ = plan_.beam().fields()[to_size(plan_.beam().field_of(scan_))].end_scan();
        word_ = 0;
        ask();
        return true;
    }

    void on_burst(BusOwner owner, const Access& /*access*/, const Service& service) override {
        (owner == BusOwner::refresh ? refreshes : reads)
            .emplace_back(service.start.time_since_epoch(), service.until.time_since_epoch(),
                          owner);
    }

    std::vector<Reservation> reads;
    std::vector<Reservation> refreshes;

private:
    void ask() {
        if (scan_ == plan_.beam().scans()) {
            want_at(never);
            return;
        }
        const Course& course = rules_.course_on(scan_);
        want_at(Instant{course.request_time(course.line_on(scan_), word_)});
        latest_start_ =
            Instant{course.window().close} - rules_.burst_time(rules_.shape.burst_at(word_));
    }

    BusPlan& plan_;
    const FetchRules& rules_;
    int scan_ = 0;
    int word_ = 0;
    Instant latest_start_;  ///< of the burst that has been asked for
};

/// Both lists in one, in order. `held` may overlap itself and the refreshes, which win.
std::vector<Reservation> merged(const std::vector<Reservation>& held,
                                const std::vector<Reservation>& refreshes) {
    std::vector<Reservation> all;
    all.reserve(held.size() + refreshes.size());
    const auto append = [&](Duration start, Duration end, BusOwner owner) {
        if (!all.empty()) start = std::max(start, all.back().end);
        if (start >= end) return;
        if (all.empty() || all.back().end != start || all.back().owner != owner)
            all.emplace_back(start, end, owner);
        all.back().end = end;
    };
    auto refresh = refreshes.begin();
    for (const Reservation& hold : held) {
        for (; refresh != refreshes.end() && refresh->start < hold.end; ++refresh) {
            append(hold.start, refresh->start, hold.owner);
            append(refresh->start, refresh->end, refresh->owner);
        }
        append(hold.start, hold.end, hold.owner);
    }
    for (; refresh != refreshes.end(); ++refresh)
        append(refresh->start, refresh->end, refresh->owner);
    return all;
}

}  // namespace

BusPlan::BusPlan(const MachineConfig& config) : rules(config), makes_snow(config.makes_snow()) {
    check_run_size(config);
    const Instant start{rules.origin()};
    FrameRecorder recorder(*this);
    Controller controller(config, rules, MemoryMap(config), recorder);
    controller.set_watcher(&recorder);
    controller.advance(start + period());

    std::vector<Reservation>& held = recorder.reads;
    const std::ptrdiff_t reads = std::ssize(held);
    controller.for_each_kept({start, start + period()}, [&](Interval kept) {
        held.push_back(
            {kept.start.time_since_epoch(), kept.end.time_since_epoch(), BusOwner::scanout});
    });
    std::ranges::inplace_merge(held, held.begin() + reads, {}, &Reservation::start);
    reservations = merged(held, recorder.refreshes);
    Duration all{};
    Duration of_refresh{};
    for (const auto [from, to, owner] : reservations) {
        all += to - from;
        of_refresh += owner == BusOwner::refresh ? to - from : Duration{};
    }
    refresh_time = of_refresh;
    scanout_time = all - of_refresh;
}

}  // namespace rasterlab
