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
    void write_pattern(Duration work, PatternKind kind, int number) override;

    [[nodiscard]] const Streams& streams() const { return streams_; }
    [[nodiscard]] const Sequencer& sequencer() const { return sequencer_; }
    [[nodiscard]] const Host& host() const { return host_; }
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;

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
    void read_texels(const FragmentSpan& fragments) override;
    void stall() override;
    void run_display_to(Instant time) override;
    void note_write(std::size_t bank, int y) override;

    /// The longest burst from `word` on, of words that are alike.
    [[nodiscard]] Burst burst_from(const SpanWrite& span, int stream, int word, bool writes) const;
    /// Calls `granted` with the number of each word in the burst.
    void hand_over(Step step, const Burst& burst, const std::function<void(int)>& granted);
    void read(Step step, Burst burst);
    [[nodiscard]] int longest_burst() const;
    /// Words that follow each other in the memory. Calls `at_last` as the last is granted.
    void move_words(Step step, Burst first, int words, const std::function<void()>& at_last);
    /// Changes the pixels that end in a word which has been written.
    void land(const SpanWrite& span, int stream, int word);

    [[nodiscard]] bool holds_runs(Surface surface) const;
    void read_runs(const SpanWrite& span);
    void rewrite_runs(const SpanWrite& span);

    Addresses addresses_;
    Timetable timetable_;
    Streams streams_;
    Host host_;
    Request request_;
    Sequencer sequencer_;
};

}  // namespace rasterlab::reference
