#include "plan/planned_fetch.hpp"

namespace rasterlab {

FetchedBurst fetched_by_plan(const FetchRules& rules, const Burst& burst) {
    const Instant start{burst.start};
    return {burst.scan,
            burst.first_word,
            burst.words,
            {start + rules.word_done(burst.words, rules.shape.streams - 1, 0),
             start + rules.burst_time(burst.words), rules.word_step, 1, burst.words}};
}

PlannedFetch::PlannedFetch(const MachineConfig& config, const BusPlan& plan)
    : Fetch(config, plan.rules, 0),
      plan_(plan),
      late_(whole(), plan.beam().scans(), config.memory),
      snow_(plan),
      tears_(plan) {
    for (std::size_t field = 0; field < plan.beam().fields().size(); ++field)
        late_.set_course(field, plan.rules.courses[field]);
    for (const Burst& burst : plan.bursts)
        late_.note(to_size(plan.beam().field_of(burst.scan)), fetched_by_plan(plan.rules, burst));
    late_.pass(Instant{plan.period()});
    late_pixels_per_frame_ = count_underflow(0);
}

std::int64_t PlannedFetch::end_frame(std::int64_t frame) {
    snow_.forget_before(frame);
    return snow_.of_frame(frame) != nullptr ? count_underflow(frame) : late_pixels_per_frame_;
}

std::optional<std::int64_t> PlannedFetch::fifo_least_words() const {
    if (whole().serial) return std::nullopt;
    if (late_pixels_per_frame_ > 0) return 0;
    std::optional<std::int64_t> least;
    for (const Burst& burst : plan_.bursts)
        least = fifo_level(plan_.rules.course_on(burst.scan), fetched_by_plan(plan_.rules, burst),
                           least);
    return least;
}

void PlannedFetch::start_pixels(FetchedLines& lines, std::int64_t frame) {
    lines_ = &lines;
    next_ = {frame, 0};
    if (!plan_.bursts.empty()) find_next_line();
}

void PlannedFetch::find_next_line() {
    for (;; ++next_.scan) {
        if (next_.scan == int_size(plan_.scans)) next_ = {next_.frame + 1, 0};
        if (plan_.scans[to_size(next_.scan)].bursts > 0) break;
    }
    next_line_at_ =
        plan_.beam().frame_start(next_.frame) + plan_.scans[to_size(next_.scan)].first_done;
}

void PlannedFetch::advance(Instant time) {
    for (;;) {
        if (row_being_read_ >= 0) {
            if (raced_) copy_words_read_by(time);
            if (time >= plan_.beam().frame_start(reading_at_.frame) +
                            plan_.scans[to_size(reading_at_.scan)].last_done)
                row_being_read_ = -1;
        }
        if (time < next_line_at_) return;
        take_lines_read_by(time);
        begin_line();
    }
}

/// Those of the cursor's frame after which another has been begun, so that no write can race them.
void PlannedFetch::take_lines_read_by(Instant time) {
    const Duration offset = time - plan_.beam().frame_start(next_.frame);
    const int width = whole().width;
    int scan = next_.scan;
    for (const int last = int_size(plan_.scans) - 1; scan < last; ++scan) {
        const ScanFetch& following = plan_.scans[to_size(scan) + 1];
        if (following.bursts == 0 || following.first_done > offset) break;
        lines_->begin_line(next_.frame, scan, origin_of(plan_.rules.course_on(scan), scan), width);
    }
    next_.scan = scan;
}

void PlannedFetch::begin_line() {
    const Point origin = origin_of(plan_.rules.course_on(next_.scan), next_.scan);
    reading_at_ = next_;
    row_being_read_ = origin.y;
    raced_ = false;
    lines_->begin_line(next_.frame, next_.scan, origin, whole().width);
    ++next_.scan;
    find_next_line();
}

void PlannedFetch::race(int row, Instant time) {
    advance(time);
    if (row != row_being_read_ || raced_) return;
    raced_ = true;
    copied_until_ = time;
    raced_burst_ = plan_.scans[to_size(reading_at_.scan)].first_burst;
    lines_->mark_raced(time);
}

void PlannedFetch::copy_words_read_by(Instant time) {
    const FetchRules& rules = plan_.rules;
    const ScanFetch& fetch = plan_.scans[to_size(reading_at_.scan)];
    const Instant frame_start = plan_.beam().frame_start(reading_at_.frame);
    for (; raced_burst_ < fetch.first_burst + fetch.bursts; ++raced_burst_) {
        const Burst& burst = plan_.bursts[to_size(raced_burst_)];
        const Instant start = frame_start + burst.start;
        if (start > time) break;
        for (int stream = 0; stream < rules.shape.streams; ++stream) {
            for (int i = 0; i < burst.words; ++i) {
                const Instant done = start + rules.word_done(burst.words, stream, i);
                if (done > time) break;
                if (done > copied_until_) lines_->copy_word_again(stream, burst.first_word + i);
            }
        }
        if (start + rules.burst_time(burst.words) > time) break;
    }
    copied_until_ = std::max(copied_until_, time);
}

}  // namespace rasterlab
