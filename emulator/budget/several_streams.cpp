#include "budget/several_streams.hpp"

#include <cmath>

namespace rasterlab {

/// A stream against the beam of one field.
class SeveralStreams::TimedLoad {
public:
    TimedLoad(const StreamLoad& load, const FetchRules& rules, int lines)
        : load_(load),
          line_(load.line),
          line_time_(rules.beam.timing().line_time() * line_.repeats),
          column_time_(rules.beam.timing().pixel_time() * line_.column_ticks()),
          early_(std::max(Seconds{}, line_.columns * column_time_ - line_time_)),
          lines_(lines) {
        const VideoTiming& timing = rules.beam.timing();
        if (load.kind == StreamLoad::Kind::fifo) {
            least_lead_ = time_of_words(line_.fifo_words - line_.burst_words + 2);
        } else {
            least_lead_ = load.kind == StreamLoad::Kind::serial
                              ? Seconds{rules.transfer_lead}
                              : timing.pixel_time() * timing.horizontal.blanking();
        }
    }

    [[nodiscard]] const StreamLoad& load() const { return load_; }
    /// No turn is due sooner than this after it is asked for.
    [[nodiscard]] Seconds least_lead() const { return least_lead_; }
    /// The stretches, less whole lines, within which a line's first column and its last can be due.
    [[nodiscard]] std::array<Seconds, 2> line_ends() const {
        return {line_time_ - early_,
                std::max(Seconds{}, (line_.columns - 1) * column_time_ - early_)};
    }

    /// Of the turns that are asked for and due within any `stretch`, if that is at least the lead.
    [[nodiscard]] Seconds work_within(Seconds stretch) const {
        if (load_.kind != StreamLoad::Kind::fifo) return work_due_within(stretch - least_lead_);
        return work_of(words_due_within(stretch) - line_.fifo_words + 2 * line_.burst_words - 2,
                       stretch);
    }
    /// Of those that are due within it.
    [[nodiscard]] Seconds work_due_within(Seconds stretch) const {
        return work_of(words_due_within(stretch) + line_.burst_words - 1, stretch);
    }
    [[nodiscard]] Seconds work_of_field() const {
        return lines_ * (line_.line_words * load_.pace.word + load_.pace.line);
    }
    /// From the end of all that work until the words of its last turn are where they must be.
    [[nodiscard]] Seconds tail() const {
        if (!load_.trickles) return load_.latency;
        if (line_.serial) return load_.latency - load_.pace.turn;
        const int later_words = std::max(0, line_.burst_words - line_.column_words);
        return load_.latency - load_.pace.word -
               later_words * std::min(load_.pace.word, column_time_ / line_.column_words);
    }

private:
    [[nodiscard]] double words_due_within(Seconds stretch) const {
        stretch += early_ + beam_rounding;
        const double lines = std::floor(stretch / line_time_);
        const double columns = 1 + (stretch - lines * line_time_) / column_time_;
        return std::min(1.0 * lines_ * line_.line_words,
                        lines * line_.line_words +
                            std::min<double>(line_.line_words, columns * line_.column_words));
    }
    /// The shortest stretch in which so many can be due.
    [[nodiscard]] Seconds time_of_words(int words) const {
        if (words > std::int64_t{lines_} * line_.line_words) return Seconds::max();
        const int last = std::max(0, words - 1);
        const int lines = last / line_.line_words;
        return std::max(Seconds{},
                        lines * line_time_ +
                            line_.column_of_word(last % line_.line_words) * column_time_ - early_);
    }
    [[nodiscard]] Seconds work_of(double words, Seconds stretch) const {
        const double lines = std::min<double>(lines_, std::floor(stretch / line_time_) + 2);
        return std::max<double>(words, line_.burst_words) * load_.pace.word +
               lines * load_.pace.line;
    }

    const StreamLoad& load_;
    const LineShape& line_;
    Seconds line_time_;
    Seconds column_time_;
    Seconds early_;  ///< by which a line's first column follows the last one sooner than others do
    int lines_;
    Seconds least_lead_{};
};

/// Finds the stretch with the least time to spare.
class SeveralStreams::StretchSearch {
public:
    StretchSearch(const SeveralStreams& model, const FetchRules& rules, std::size_t field)
        : model_(model),
          line_time_(rules.beam.timing().line_time() * rules.shape.repeats),
          lines_(rules.courses[field].lines()) {
        for (const StreamLoad& load : model.loads_) {
            loads_.emplace_back(load, rules, lines_);
            longest_turn_ = std::max(longest_turn_, load.longest_turn);
        }
        const RefreshLoad refresh(rules, model.refresh_,
                                  std::max(longest_turn_, model.guests_first_) + model.lead_in_);
        refresh_ = refresh.at_once;
        slowdown_ = slowdown_for(refresh.share);
        const Beam::Field& own = rules.beam.fields()[field];
        const FetchWindow& window = rules.windows[field];
        lead_ = rules.beam.pixel_due(own.first_scan, 0) - window.open;
        // Without blanking, the next field's fetch begins before this one's pixels are all due.
        cut_short_ =
            std::max(Duration{}, rules.beam.pixel_due(own.end_scan() - 1, rules.shape.ticks() - 1) -
                                     window.close);
    }

    /// Of the stretches that begin with the field's fetch.
    [[nodiscard]] Seconds spare_at_start() const {
        return least_over_stretches([&](Seconds after_first_pixel) {
            Seconds work = std::max(longest_turn_, model_.guests_first_);
            Seconds tail = -Seconds::max();
            for (const TimedLoad& load : loads_) {
                work += load.work_due_within(after_first_pixel);
                tail = std::max(tail, load.tail());
            }
            return lead_ + after_first_pixel - time_for(work + tail);
        });
    }
    /// Of those that begin later. Without FIFOs, as if these never had to ask.
    [[nodiscard]] Seconds spare_later(bool with_fifos) const {
        return least_over_stretches([&](Seconds stretch) {
            Seconds work{};
            Seconds in_flight = model_.guests_first_;
            Seconds tail = -Seconds::max();
            for (const TimedLoad& load : loads_) {
                if (stretch >= load.least_lead() &&
                    (with_fifos || load.load().kind != StreamLoad::Kind::fifo)) {
                    work += load.work_within(stretch);
                    tail = std::max(tail, load.tail());
                } else {
                    in_flight = std::max(in_flight, load.load().longest_turn);
                }
            }
            return work == Seconds::zero() ? Seconds::max()
                                           : stretch - time_for(in_flight + work + tail);
        });
    }

    [[nodiscard]] Seconds work_of_field() const {
        Seconds work{};
        for (const TimedLoad& load : loads_) work += load.work_of_field();
        return work * slowdown_;
    }
    [[nodiscard]] Seconds lead() const { return lead_; }
    /// Of the picture's stream. A turn of another may be in flight, and more go first only if their
    /// words can be due sooner.
    [[nodiscard]] LongestWait longest_wait() const {
        const Seconds lead = std::min(loads_.front().least_lead(), lines_ * line_time_);
        Seconds in_flight = model_.guests_first_;
        Seconds sooner{};
        for (const TimedLoad& load : std::span(loads_).subspan(1)) {
            if (load.least_lead() <= lead) {
                sooner += load.load().longest_turn;
            } else {
                in_flight = std::max(in_flight, load.load().longest_turn);
            }
        }
        const StreamLoad& own = model_.loads_.front();
        return {(in_flight + sooner) * slowdown_, model_.lead_in_ * slowdown_, refresh_ * slowdown_,
                own.latency * slowdown_, work_of_field() / (1.0 * lines_ * own.line.line_words)};
    }

private:
    [[nodiscard]] Seconds time_for(Seconds work) const {
        return (work + model_.lead_in_ + refresh_) * slowdown_ + beam_rounding + cut_short_;
    }

    /// Work is linear in the stretch but where a stream joins in, where a line begins or ends, and
    /// where the field does.
    template <typename Spare>
    [[nodiscard]] Seconds least_over_stretches(const Spare& spare) const {
        std::vector<double> near_lines{0, lines_ - 2.0};
        std::vector<Seconds> phases{{}};
        Seconds least = Seconds::max();
        for (const TimedLoad& load : loads_) {
            for (const Seconds end : load.line_ends()) phases.push_back(end);
            if (load.least_lead() == Seconds::max()) continue;
            least = std::min(least, spare(load.least_lead()));
            near_lines.push_back(std::floor(load.least_lead() / line_time_));
            if (load.load().kind == StreamLoad::Kind::fifo) continue;
            phases.push_back(load.least_lead());
            for (const Seconds end : load.line_ends()) phases.push_back(load.least_lead() + end);
        }
        for (const double near : near_lines) {
            for (int line = 0; line < 3; ++line) {
                for (const Seconds phase : phases)
                    least = std::min(least, spare(std::max(0.0, near + line) * line_time_ + phase));
            }
        }
        return least;
    }

    const SeveralStreams& model_;
    Seconds line_time_;
    int lines_;
    std::vector<TimedLoad> loads_;
    Seconds longest_turn_{};
    Seconds refresh_{};
    double slowdown_ = 1;
    Seconds lead_{};
    Seconds cut_short_{};
};

SeveralStreams::SeveralStreams(const MachineConfig& config, const GuestLoad& guests,
                               Content content)
    : fifo_words_(config.memory.fifo_words) {
    const BurstCosts costs(config.memory);
    const Duration both = guests.host + guests.drawing;
    loads_ = stream_loads(config, costs, guests.wait.before_each_further, content);
    guests_first_ = guests.wait.before_first;
    lead_in_ = costs.lead_in(both > Duration::zero()) + guests.early;
    // Streams that count on their rows must each open one again, at first and after a refresh.
    Seconds reopening{};
    const bool keep_rows =
        streams_have_own_banks(config) && guests.wait.before_each_further == Duration::zero();
    for (const int words : {1, longest_burst_words(config)}) {
        if (keep_rows) {
            const Seconds miss =
                costs.before_other_row({words, 1}) - costs.before_same_row({words, 1});
            reopening = std::max(reopening, (int_size(loads_) - 1) * miss);
        }
        if (refreshes_per_frame(config) > 0)
            refresh_ = std::max<Seconds>(refresh_, costs.refresh_after({words, 1}));
    }
    lead_in_ += reopening;
    if (refreshes_per_frame(config) > 0) refresh_ += reopening;
}

FetchDemand SeveralStreams::demand(const FetchRules& rules) const {
    const auto has = [&](StreamLoad::Kind kind) {
        return std::ranges::count(loads_, kind, &StreamLoad::kind) > 0;
    };
    FetchDemand all;
    for (std::size_t index = 0; index < rules.beam.fields().size(); ++index) {
        const Beam::Field& field = rules.beam.fields()[index];
        if (field.scans == 0) continue;
        const StretchSearch stretches(*this, rules, index);
        const Seconds at_start = stretches.spare_at_start();
        const Seconds later = stretches.spare_later(true);
        const Seconds without_fifos = stretches.spare_later(false);
        const Duration blanking = rules.beam.line_start(field.blanking_line);
        const Seconds unused_blanking = std::max(Duration{}, rules.windows[index].open - blanking);

        FetchDemand demand;
        demand.slack = std::min(at_start, later);
        demand.port_available = rules.beam.line_start(field.end_line()) - blanking;
        demand.port_needed = stretches.work_of_field();
        // A deeper FIFO begins sooner, as long as there is blanking left.
        const bool could_start_sooner =
            !rules.shape.serial && at_start + unused_blanking >= Seconds::zero();
        if (at_start < Seconds::zero() && !could_start_sooner)
            demand.port_needed = std::max(demand.port_needed, demand.port_available - at_start);
        const bool fifo_is_short = (at_start < Seconds::zero() && could_start_sooner) ||
                                   (later < Seconds::zero() && later < without_fifos);
        demand.fifo_words_needed = std::int64_t{fifo_words_} * (fifo_is_short ? 2 : 1);
        if (has(StreamLoad::Kind::serial) || has(StreamLoad::Kind::sprites)) {
            const VideoTiming& timing = rules.beam.timing();
            demand.transfer_lead = has(StreamLoad::Kind::sprites)
                                       ? timing.pixel_time() * timing.horizontal.blanking()
                                       : Seconds{rules.transfer_lead};
            demand.transfer_lead_needed = demand.transfer_lead - without_fifos;
        }
        demand.longest_wait = stretches.longest_wait();
        if (index == 0) all = demand;
        all.include(demand);
    }
    return all;
}

}  // namespace rasterlab
