#include "debugger/burst_log.hpp"

#include <algorithm>

#include "surfaces/run_code.hpp"

namespace rasterlab {
namespace {

/// Bounds the memory for a machine with an absurd number of bursts in a frame.
constexpr std::size_t most_bursts_kept = 4'000'000;

}  // namespace

void BurstLog::note(BusOwner owner, const Access& access, const Service& service, int instruction) {
    // Some of `overhead` may come after the row is open.
    const Instant latest = service.issued - service.use.turnaround - service.use.opening;
    const Instant opening_from = service.use.overhead > service.issued - service.start
                                     ? std::max(service.start, latest)
                                     : service.start + service.use.overhead;
    // With closed pages, some of `opening` comes after the data.
    const Instant opening_until =
        service.row_miss
            ? std::min(opening_from + service.use.opening, service.issued - service.use.turnaround)
            : opening_from;
    // A display that has its own times can be granted a burst that lies ahead of a guest's.
    auto place = grants_.end();
    while (place != grants_.begin() && place[-1].start > service.start) --place;
    grants_.insert(place, {service.start, service.until, opening_from, opening_until, access,
                           instruction, owner, service.row_miss});
    while (grants_.size() > most_bursts_kept ||
           (grants_.size() > 1 && grants_.front().until < a_frame_ago())) {
        complete_from_ = grants_.front().until;
        grants_.pop_front();
    }
}

/// A row is read as it is when its first burst is granted, which is now.
void BurstLog::note_runs(const Arrival& arrival) {
    const MachineConfig& config = machine_.config();
    const FetchedBurst& burst = arrival.burst;
    const RunCode code(config);
    if (burst.first_word == 0) {
        const Point scroll = machine_.scanout().scroll();
        const int y = machine_.beam().row_of(burst.scan) / config.video.scale_y + scroll.y;
        std::vector<Pixel> row(to_size(config.buffer_width()));
        machine_.memory().shown().read({0, y % config.buffer_rows()}, ~Pixel{0}, row);
        std::ranges::rotate(row, row.begin() + scroll.x);
        run_starts_.clear();
        code.for_each_run(std::span<const Pixel>(row).first(to_size(config.picture_width())),
                          [&](int x) { run_starts_.push_back(x); });
    }
    const Course& course = machine_.fetch_rules().course_on(burst.scan);
    const Instant start = machine_.beam().frame_start(arrival.frame);
    for (int i = 0; i < burst.words; ++i) {
        const int run = (burst.first_word + i) / code.words_per_run() * code.runs_per_word();
        const Duration arrives = burst.times.of(i).time_since_epoch();
        const Duration due = course.column_due(course.line_on(burst.scan), 0) +
                             config.timing.pixel_clock.edge(
                                 std::int64_t{run_starts_.at(to_size(run))} * config.video.scale_x);
        run_words_.push_back({start + arrives, start + due, arrives > course.column_due(0, 0)});
    }
    while (!run_words_.empty() && std::max(run_words_.front().arrives, run_words_.front().due) <
                                      std::max(a_frame_ago(), complete_from_))
        run_words_.pop_front();
}

void BurstLog::note(const Arrival& arrival) {
    if (machine_.config().framebuffer.kind == LayerKind::runs) {
        note_runs(arrival);
        return;
    }
    const auto end_of = [&](const Arrival& one) {
        return machine_.beam().frame_start(one.frame) + one.burst.times.end.time_since_epoch();
    };
    arrivals_.push_back(arrival);
    // The FIFO's level follows from the last arrival, so one from before that time stays.
    while (arrivals_.size() > 1 && end_of(arrivals_[1]) < std::max(a_frame_ago(), complete_from_))
        arrivals_.pop_front();
}

const BurstLog::Grant* BurstLog::grant_at(Instant time, Duration tick) const {
    const auto next = std::ranges::upper_bound(grants_, time, {}, &Grant::start);
    if (next == grants_.begin()) return nullptr;
    const Grant& last = *(next - 1);
    return last.until > time || last.start > time - tick ? &last : nullptr;
}

}  // namespace rasterlab
