// A machine with a controller of bursts. Its processor is the sequencer's client for drawing.
#pragma once

#include <functional>

#include "reference/host.hpp"
#include "reference/reference_machine.hpp"
#include "reference/sequencer.hpp"

namespace rasterlab::reference {

/// Thrown through the processor when a burst still waits at the end of that many frames. The
/// machine stands there, and can finish them.
struct Overdue {
    std::int64_t frames;
};

class BurstMachine final : public ReferenceMachine {
public:
    explicit BurstMachine(const MachineConfig& config);

    FrameCounters finish_frames(std::int64_t frames) override;

    [[nodiscard]] const DisplayStream& stream() const { return stream_; }
    [[nodiscard]] const Sequencer& sequencer() const { return sequencer_; }
    [[nodiscard]] const Host& host() const { return host_; }

private:
    /// The burst that the processor has handed over.
    struct Request final : Client {
        [[nodiscard]] Instant asks_at() const override { return waits ? asked : never; }
        [[nodiscard]] Burst wanted() const override { return rest; }
        void take(Instant /*grant*/, const Served& served) override {
            rest.column += int_size(served.arrivals);
            rest.words -= int_size(served.arrivals);
            last = served;
            waits = false;
        }

        Instant asked;
        bool waits = false;
        Burst rest;
        Served last;  ///< its latest part
    };

    void write_words(const SpanWrite& span, int stream) override;
    void read_words(const SpanWrite& span, int stream) override;
    void stall() override;
    void run_display_to(Instant time) override;
    [[nodiscard]] Duration fetch_begins(std::size_t field) const override {
        return timetable_.windows[field].start;
    }

    /// What a span does to the pixel that a word is a part of, if that is wider than a word.
    [[nodiscard]] Reach wide_reach_of(const SpanWrite& span, int stream, int word) const;
    /// The longest burst from `word` on, of words that are alike.
    [[nodiscard]] Burst burst_from(const SpanWrite& span, int stream, int word, bool writes) const;
    /// Calls `granted` with the number of each word in the burst.
    void hand_over(Step step, const Burst& burst, const std::function<void(int)>& granted);
    void read(Step step, Burst burst);

    Addresses addresses_;
    Timetable timetable_;
    DisplayStream stream_;
    Host host_;
    Request request_;
    Sequencer sequencer_;
};

}  // namespace rasterlab::reference
