#include "debugger/fifo_levels.hpp"

#include <algorithm>
#include <limits>
#include <ranges>

#include "debugger/bus_map.hpp"
#include "plan/planned_fetch.hpp"

namespace rasterlab {

FifoLevels::FifoLevels(const Session& session)
    : machine_(session.machine()),
      log_(session.bursts()),
      first_planned_frame_(std::max<std::int64_t>(0, machine_.frame_counters().frames - 1)) {}

std::size_t FifoLevels::arrivals() const {
    // The last frame, this one, and the next, whose fetch may have begun.
    constexpr std::size_t planned_frames = 3;
    const BusPlan* plan = machine_.plan();
    return plan != nullptr ? planned_frames * plan->bursts.size() : log_.arrivals().size();
}

BurstLog::Arrival FifoLevels::arrival(std::size_t index) const {
    const BusPlan* plan = machine_.plan();
    if (plan == nullptr) return log_.arrivals()[index];
    return {first_planned_frame_ + static_cast<std::int64_t>(index / plan->bursts.size()),
            fetched_by_plan(plan->rules, plan->bursts[index % plan->bursts.size()])};
}

Instant FifoLevels::time_of(const BurstLog::Arrival& arrival, int word) const {
    return machine_.beam().frame_start(arrival.frame) +
           arrival.burst.times.of(word).time_since_epoch();
}

std::size_t FifoLevels::arrivals_begun_by(Instant time) const {
    const auto indices = std::views::iota(0, static_cast<int>(arrivals()));
    const auto has_begun = [&](int index) { return time_of(arrival(to_size(index)), 0) <= time; };
    return to_size(std::ranges::partition_point(indices, has_begun) - indices.begin());
}

int FifoLevels::run_words_by(Instant time, Instant BurstLog::RunWord::* event) const {
    const auto& words = log_.run_words();
    return static_cast<int>(std::ranges::upper_bound(words, time, {}, event) - words.begin());
}

std::optional<int> FifoLevels::at(Point point) const {
    const Instant time = last_time_at(machine_, point);
    if (!has_fifo() || time < log_.complete_from()) return std::nullopt;
    if (!log_.run_words().empty())
        return std::max(0, run_words_by(time, &BurstLog::RunWord::arrives) -
                               run_words_by(time, &BurstLog::RunWord::due));
    const std::size_t begun = arrivals_begun_by(time);
    if (begun == 0) return 0;
    const BurstLog::Arrival latest = arrival(begun - 1);
    int words = latest.burst.words;
    while (time_of(latest, words - 1) > time) --words;

    const FetchRules& rules = machine_.fetch_rules();
    const Course& course = rules.course_on(latest.burst.scan);
    const std::int64_t come =
        std::int64_t{course.line_on(latest.burst.scan)} * course.shape().line_words +
        latest.burst.first_word + words;
    const std::int64_t gone =
        course.words_due_before(time + Duration{1} - rules.beam.frame_start(latest.frame));
    return static_cast<int>(std::max<std::int64_t>(0, come - gone));
}

int FifoLevels::tightest_line() const {
    const Beam& beam = machine_.beam();
    std::pair tightest{std::numeric_limits<std::int64_t>::max(), beam.line_of(0)};
    const auto& words = log_.run_words();
    for (int come = 0, gone = 0; come < int_size(words); ++come) {
        const BurstLog::RunWord& word = words[to_size(come)];
        while (gone < come && words[to_size(gone)].due < word.arrives) ++gone;
        if (!word.after_first_pixel || come - gone > tightest.first ||
            word.arrives > machine_.now() || word.arrives < machine_.now() - beam.frame_period())
            continue;
        const Duration offset = word.arrives - beam.frame_start(beam.frame_at(word.arrives));
        tightest = std::min(tightest, {come - gone, beam.position_at(offset).y});
    }
    const std::size_t end = arrivals_begun_by(machine_.now());
    for (std::size_t i = arrivals_begun_by(machine_.now() - beam.frame_period()); i < end; ++i) {
        const FetchedBurst burst = arrival(i).burst;
        const auto level = fifo_level(machine_.fetch_rules().course_on(burst.scan), burst);
        if (!level || *level > tightest.first) continue;
        const Duration offset = std::clamp(burst.times.first.time_since_epoch(), Duration{},
                                           beam.frame_period() - Duration{1});
        tightest = std::min(tightest, {*level, beam.position_at(offset).y});
    }
    return tightest.second;
}

}  // namespace rasterlab
