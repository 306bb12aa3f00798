#include "measure/controller_fit.hpp"

#include <functional>

#include "measure/burst_pairs.hpp"
#include "measure/refresh_pace.hpp"

namespace rasterlab {
namespace {

/// For clocks that a waveform does not show. The controllers that we have measured need less.
constexpr Clocks cautious_extra{6};
constexpr Clocks cautious_return{12};
/// No controller adds so many clocks to one step.
constexpr Clocks surely_idle{32};
/// A habit counts if the controller has it at least this often.
constexpr double habit_share = 0.2;

using PairFilter = std::function<bool(const BurstPair&)>;

class ControllerFit {
public:
    ControllerFit(const PinTraffic& traffic, MemoryConfig chip)
        : traffic_(traffic),
          bursts_(traffic.bursts),
          memory_(std::move(chip)),
          pairs_(pairs_in(bursts_)) {}

    std::vector<MeasuredKey> keys() {
        constexpr std::string_view inside = "the arbiter is inside the design";
        if (!find_usual_pairs())
            return {{"memory.controller", "ideal",
                     "there are too few reads, so the budget still assumes an ideal one"},
                    {"memory.arbitration", "priority", inside}};
        keys_.push_back({"memory.controller", "measured"});
        fit_page_policy();
        fit_address_map();
        allow_for_light_load();
        fit_reads();
        fit_burst_words();
        fit_single_writes();
        fit_extra("memory.miss_clocks", memory_.miss_clocks, "too few bursts open a row",
                  [](const BurstPair& pair) {
                      return pair.only_reads() && pair.next_found != PinBurst::Row::open;
                  });
        fit_extra("memory.turn_clocks", memory_.turn_clocks, "there are too few writes",
                  [](const BurstPair& pair) { return pair.turns(); });
        fit_refresh();
        keys_.push_back({"memory.arbitration", "priority", inside});
        keys_.push_back({"memory.early_clocks", likely_early_clocks().count, inside});
        keys_.push_back({"memory.fifo_words", std::max(memory_.fifo_words, memory_.burst_words),
                         "the FIFO is inside the design"});
        return keys_;
    }

private:
    /// A controller that hardly rests between bursts must choose each early, and one that opens
    /// rows ahead has a queue of them. With a limit on reads in flight, that is as long as a read
    /// takes to return, and a pause.
    [[nodiscard]] Clocks likely_early_clocks() const {
        constexpr Clocks longest_queue{48};
        constexpr int many_chances = 50;
        if (memory_.reads_in_flight > 1) return usual_stride_ + memory_.read_pause();
        if (reopens_ || memory_.reads_in_flight > 0 || memory_.overhead >= memory_.cas_latency())
            return {};
        int chances = 0;
        for (const auto& [pair, seen] : pairs_)
            chances +=
                pair.next_found != PinBurst::Row::open && !pair.is_in_same_bank ? seen.times : 0;
        if (chances >= many_chances && std::ranges::none_of(bursts_, &PinBurst::was_prepared))
            return memory_.cas_latency();
        return std::min(longest_queue, Clocks{3 * usual_stride_.count});
    }

    /// A controller that opens a row for each burst has handed over its `words` when it begins the
    /// next, and at worst all at once. The rest is for a FIFO between two clocks.
    [[nodiscard]] Clocks likely_return_clocks(int words) const {
        constexpr Clocks crossing{4};
        if (!reopens_) return cautious_return;
        return std::min(cautious_return, Clocks{(words - 1) / memory_.data_rate} + crossing);
    }

    /// The display's own bursts: reads that go on where the last one ended. With bursts as long as
    /// a row there are none, and any reads must do. Where a write follows each, that is the slower
    /// case.
    bool find_usual_pairs() {
        constexpr int few = 4;
        return choose_usual_among(
                   [](const BurstPair& pair) { return pair.only_reads() && pair.goes_on; },
                   std::max(few, int_size(bursts_) / 20)) ||
               choose_usual_among(&BurstPair::only_reads, few) ||
               choose_usual_among(
                   [](const BurstPair& pair) { return pair.direction == Direction::read; }, few);
    }

    /// False if fewer than `enough` pairs count.
    bool choose_usual_among(const PairFilter& counts, int enough) {
        int all = 0;
        int in_open_row = 0;
        std::map<int, int> by_words;
        for (const auto& [pair, seen] : pairs_) {
            if (!counts(pair)) continue;
            all += seen.times;
            in_open_row += pair.next_found == PinBurst::Row::open ? seen.times : 0;
            by_words[pair.words] += seen.times;
        }
        if (all < enough) return false;
        usual_words_ = std::ranges::max_element(by_words, {}, [](const auto& one) {
                           return one.second;
                       })->first;
        reopens_ = all - in_open_row >= habit_share * all;
        // Kinds that differ only in how the row was found stand for each other.
        for (const auto& [pair, seen] : pairs_) {
            if (!counts(pair) || pair.words != usual_words_ ||
                (pair.next_found != PinBurst::Row::open) != reopens_ ||
                (usual_ && seen.least >= usual_stride_))
                continue;
            usual_ = pair;
            usual_->next_direction = Direction::read;
            usual_stride_ = seen.least;
        }
        return usual_.has_value();
    }

    void fit_page_policy() {
        const auto automatic = std::ranges::count(bursts_, true, &PinBurst::has_auto_precharge);
        const char* name = "open";
        if (reopens_) {
            const bool is_automatic =
                2 * automatic > std::ssize(bursts_) && memory_.command_words != 0;
            memory_.page_policy = is_automatic ? PagePolicy::auto_precharge : PagePolicy::closed;
            name = is_automatic ? "auto-precharge" : "closed";
        }
        keys_.push_back({"memory.page_policy", name});
    }

    /// Where the reads go on after the end of a row.
    void fit_address_map() {
        int next_bank = 0;
        int next_row = 0;
        const PinBurst* last = nullptr;
        for (const PinBurst& burst : bursts_) {
            if (!burst.reads()) continue;
            if (last != nullptr && burst.column == 0) {
                const bool wraps = burst.bank == 0 && burst.row == last->row + 1;
                next_bank += (burst.bank == last->bank + 1 && burst.row == last->row) ||
                                     (wraps && last->bank == memory_.banks - 1)
                                 ? 1
                                 : 0;
                next_row += burst.bank == last->bank && burst.row == last->row + 1 ? 1 : 0;
            }
            if (burst.column + burst.words >= memory_.row_words) last = &burst;
        }
        keys_.push_back({"memory.address_map",
                         next_bank > next_row ? "row-bank-column" : "bank-row-column",
                         next_bank + next_row == 0 ? "no reads run over the end of a row" : ""});
    }

    /// Raises `clocks`, which is a member of `memory_`, until our device takes `stride` for the
    /// pair.
    void raise(Clocks& clocks, const BurstPair& pair, Clocks stride) const {
        while (clocks < max_extra_clocks && pair.stride_on(memory_) < stride) ++clocks.count;
    }

    /// Where the display's reads wait for each other, their least time comes again and again. Under
    /// a light load they never do, and the reads of other clients must show the controller's pace.
    void allow_for_light_load() {
        constexpr int often = 4;
        const auto is_alike = [&](const BurstPair& pair) {
            return pair.only_reads() && (pair.next_found != PinBurst::Row::open) == reopens_;
        };
        int all = 0;
        int waiting = 0;
        for (const auto& [pair, seen] : pairs_) {
            if (!is_alike(pair) || !pair.goes_on) continue;
            all += seen.times;
            waiting += seen.least == usual_stride_ ? seen.times_least : 0;
        }
        if (!usual_) return;
        Clocks least = surely_idle;
        for (const auto& [pair, seen] : pairs_) {
            if (!is_alike(pair) || seen.times_least < often) continue;
            memory_.overhead = {};
            raise(memory_.overhead, pair,
                  std::min(seen.least, pair.stride_on(memory_) + surely_idle));
            least = std::min(least, memory_.overhead);
        }
        // A client's own next request can take a clock longer than one that waits.
        memory_.overhead = least + Clocks{1};
        const Clocks by_others = usual_->stride_on(memory_);
        // A display that asks only when it has its last words is no slower than this.
        const Clocks slowest = by_others + memory_.cas_latency() + cautious_return;
        if (least < surely_idle && (waiting < all / 20 || usual_stride_ > slowest))
            usual_stride_ = std::min(usual_stride_, by_others);
        memory_.overhead = {};
        if (joins_requests()) usual_stride_ = usual_->stride_on(memory_);
    }

    /// Requests that follow each other with no clock between them look like one longer burst.
    [[nodiscard]] bool joins_requests() const {
        constexpr int often = 4;
        int joined = 0;
        for (const auto& [pair, seen] : pairs_) {
            if (pair.only_reads() && pair.goes_on && pair.words > usual_words_ &&
                pair.words % usual_words_ == 0)
                joined += seen.times;
        }
        return !reopens_ && joined >= often;
    }

    /// A rest between reads in an open row is a limit on reads in flight, unless shorter bursts
    /// have it too. A controller that adds clocks to each burst may not be able to make them
    /// longer.
    void fit_reads() {
        const int command_words = std::max(1, memory_.command_words);
        const Clocks rest = usual_stride_ - Clocks{usual_words_ / memory_.data_rate};
        int longest = 0;
        int most_commands = 0;
        for (const PinBurst& burst : bursts_) {
            if (!burst.reads() || burst.words <= longest) continue;
            longest = burst.words;
            most_commands = burst.commands;
        }
        const Clocks others{(most_commands - 1) * command_words / memory_.data_rate};
        const Clocks returns = rest + others - memory_.cas_latency();
        const bool is_limited = !reopens_ && rest > Clocks{} && longest == usual_words_ &&
                                most_commands * command_words == longest && returns >= Clocks{} &&
                                most_commands <= max_reads_in_flight && returns <= max_extra_clocks;
        if (is_limited) {
            memory_.reads_in_flight = most_commands;
            memory_.return_clocks = returns;
        }
        if (usual_) raise(memory_.overhead, *usual_, usual_stride_);
        has_cost_per_burst_ = reopens_ || memory_.overhead > Clocks{};
        keys_.push_back({"memory.reads_in_flight", memory_.reads_in_flight});
        keys_.push_back(
            {"memory.return_clocks", (is_limited ? returns : likely_return_clocks(longest)).count,
             is_limited ? "" : "the way from the pins to the FIFO is inside the design"});
        keys_.push_back({"memory.overhead_clocks", memory_.overhead.count});
        keys_.push_back({"memory.max_burst_words", has_cost_per_burst_ ? longest : 0});
    }

    /// Others get in between the display's reads only where its requests end.
    void fit_burst_words() {
        std::map<int, int> lengths;
        int all = 0;
        std::array<const PinBurst*, max_banks> last_in_bank{};
        int length = 0;  // since the last break; 0 if that is not known
        for (std::size_t i = 1; i < bursts_.size(); ++i) {
            const PinBurst& burst = bursts_[i];
            const PinBurst*& last = last_in_bank[to_size(burst.bank % max_banks)];
            if (!burst.reads()) continue;
            if (last != nullptr && burst.goes_on_with(*last)) {
                const bool is_break =
                    burst.refreshes == 0 &&
                    (last != &bursts_[i - 1] || burst.first - last->first > usual_stride_);
                if (is_break && length > 0) {
                    ++lengths[length];
                    ++all;
                }
                length = is_break ? burst.words : length + (length > 0 ? burst.words : 0);
            } else if (burst.column == 0) {
                length = 0;
            }
            last = &burst;
        }
        const auto shortest = std::ranges::find_if(
            lengths, [&](const auto& one) { return one.second >= std::max(2, all / 10); });
        const bool is_seen = shortest != lengths.end() && !has_cost_per_burst_;
        memory_.burst_words = std::min(max_burst_words, is_seen ? shortest->first : usual_words_);
        keys_.push_back(
            {"memory.burst_words", memory_.burst_words,
             is_seen || has_cost_per_burst_ ? "" : "nothing comes between the display's reads"});
    }

    /// Some controllers read in bursts, but write word by word.
    void fit_single_writes() {
        std::optional<Clocks> least;
        bool all_are_single = usual_words_ > memory_.data_rate;
        for (const auto& [pair, seen] : pairs_) {
            if (pair.direction != Direction::write) continue;
            all_are_single = all_are_single && pair.words <= memory_.data_rate;
            least = std::min(seen.least, least.value_or(seen.least));
        }
        if (least && all_are_single)
            memory_.write_word_clocks = std::clamp(*least - Clocks{1}, {}, max_extra_clocks);
        if (!least && traffic_.writes_single_words)
            memory_.write_word_clocks =
                std::clamp(usual_stride_ - Clocks{usual_words_}, {}, max_extra_clocks);
        keys_.push_back({"memory.write_word_clocks", memory_.write_word_clocks.count,
                         least ? "" : "there are too few writes"});
    }

    /// A kind of pair may never have been seen without idle time. So kinds with the same directions
    /// and the same need of a row form a group, for which the quickest of them speaks.
    void fit_extra(const char* key, Clocks& clocks, std::string_view not_measured,
                   const PairFilter& counts) {
        std::map<std::pair<Direction, bool>, SeenStrides> groups;
        for (const auto& [pair, seen] : pairs_) {
            if (!counts(pair)) continue;
            clocks = {};
            raise(clocks, pair, std::min(seen.least, pair.stride_on(memory_) + surely_idle));
            SeenStrides& group =
                groups
                    .try_emplace({pair.direction, pair.next_found != PinBurst::Row::open},
                                 SeenStrides{clocks})
                    .first->second;
            group = {std::min(group.least, clocks), group.times + seen.times};
        }
        std::erase_if(groups, [&](const auto& group) {
            return group.second.times < 3 || group.second.least >= surely_idle;
        });
        clocks = groups.empty() ? cautious_extra : Clocks{};
        for (const auto& [kind, group] : groups) clocks = std::max(clocks, group.least);
        keys_.push_back({key, clocks.count, groups.empty() ? not_measured : ""});
    }

    /// A controller that refreshes before each burst may need its timer only while it is idle.
    [[nodiscard]] bool rests_timer_when_busy() const {
        if (!traffic_.refreshes_before_each_burst) return false;
        Clocks busy{};
        int refreshes = 0;
        for (std::size_t i = 1; i < bursts_.size(); ++i) {
            const Clocks stride = bursts_[i].first - bursts_[i - 1].first;
            if (stride > usual_stride_ + memory_.in_clocks(memory_.rfc) + surely_idle) continue;
            busy = busy + stride;
            refreshes += bursts_[i].refreshes;
        }
        constexpr int far_more = 3;
        return busy * memory_.clock_period() >=
               far_more * std::max(1, refreshes) * memory_.refresh_interval;
    }

    /// The times before and after a refresh are taken apart, as each alone is more often the least.
    void fit_refresh() {
        std::optional<Clocks> before;
        std::optional<Clocks> after;
        for (std::size_t i = 1; i < bursts_.size(); ++i) {
            const PinBurst& next = bursts_[i];
            if (next.refreshes != 1 ||
                next.first - next.last_refresh > memory_.in_clocks(memory_.rfc) + surely_idle)
                continue;
            const Clocks wait = next.refresh_start - bursts_[i - 1].done;
            if (bursts_[i - 1].reads() && wait < surely_idle)
                before = std::min(wait, before.value_or(wait));
            after = std::min(next.first - next.refresh_start,
                             after.value_or(next.first - next.refresh_start));
        }
        const std::optional<RefreshPace> pace = pace_of_refreshes(traffic_.refreshes);
        constexpr std::string_view too_few = "there are too few refreshes";
        const bool is_seen = pace && before && after && usual_;
        if (is_seen) {
            // Least times flatter a little, and this keeps the budget below what controllers reach.
            constexpr Clocks margin{2};
            BurstPair pair = *usual_;
            pair.has_refresh = true;
            raise(memory_.refresh_clocks, pair,
                  Clocks{pair.words / memory_.data_rate} + *before + *after + margin);
            const Clocks each = pair.stride_on(memory_) - usual_->stride_on(memory_);
            memory_.refresh_clocks = std::min(
                max_extra_clocks, memory_.refresh_clocks + Clocks{(pace->group - 1) * each.count});
            memory_.refresh_interval =
                std::max(pace->interval * memory_.clock_period(), 4 * memory_.longest_step());
            if (rests_timer_when_busy()) {
                memory_.refresh_clocks = {};
                memory_.refresh_interval = {};
            }
        }
        keys_.push_back({"memory.refresh_clocks",
                         (is_seen ? memory_.refresh_clocks : cautious_extra).count,
                         is_seen ? "" : too_few});
        keys_.push_back(
            {"memory.refresh_us", in_us(memory_.refresh_interval), is_seen ? "" : too_few});
    }

    const PinTraffic& traffic_;
    const std::vector<PinBurst>& bursts_;
    MemoryConfig memory_;
    std::map<BurstPair, SeenStrides> pairs_;
    std::optional<BurstPair> usual_;
    Clocks usual_stride_;
    int usual_words_ = 0;
    bool reopens_ = false;  ///< a row, between reads that follow each other
    bool has_cost_per_burst_ = false;
    std::vector<MeasuredKey> keys_;
};

}  // namespace

std::vector<MeasuredKey> fit_controller(const PinTraffic& traffic, MemoryConfig chip) {
    return ControllerFit(traffic, std::move(chip)).keys();
}

}  // namespace rasterlab
