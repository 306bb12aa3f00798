// A machine whose processor is the sequencer's client for drawing, in bursts or in single cycles.
#pragma once

#include <functional>

#include "reference/bus.hpp"
#include "reference/reference_machine.hpp"
#include "reference/transfers.hpp"

namespace rasterlab::reference {

class BurstMachine final : public ReferenceMachine {
public:
    explicit BurstMachine(const MachineConfig& config);

    FrameCounters finish_frames(std::int64_t frames) override;
    void write_pattern(Duration work, PatternKind kind, int number) override;

    [[nodiscard]] const Streams& streams() const { return bus_.streams; }
    [[nodiscard]] const Sequencer& sequencer() const { return bus_.sequencer; }
    [[nodiscard]] const Host& host() const { return bus_.host; }
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;

private:
    /// The burst that the processor has handed over.
    struct Request final : Client {
        [[nodiscard]] Instant asks_at() const override { return waits ? asked : never; }
        [[nodiscard]] Burst wanted() const override { return rest; }
        void take(Instant /*grant*/, const Served& served) override {
            rest.column += int_size(served.arrivals) * block_words;
            rest.words -= int_size(served.arrivals);
            last = served;
            waits = false;
        }

        Instant asked;
        bool waits = false;
        Burst rest;
        int block_words = 1;
        Served last;  ///< its latest part
    };

    void write_words(const SpanWrite& span, int stream) override;
    void read_words(const SpanWrite& span, int stream) override;
    void read_texels(const FragmentSpan& fragments) override;
    void stall() override;
    void run_display_to(Instant time) override;
    void note_write(std::size_t bank, int y) override;

    [[nodiscard]] std::vector<Transfer> transfers_of(const SpanWrite& span, int stream,
                                                     bool writes) const;
    /// Returns when some of the request has been granted. It does not wait for the access before.
    void ask();
    /// Calls `granted` with the number of each word in the burst.
    void hand_over(Step step, const Burst& burst, const std::function<void(int)>& granted);
    void read(Step step, Burst burst);
    /// Words that follow each other in the memory. Calls `at_last` as the last is granted.
    void move_words(Step step, Burst first, int words, const std::function<void()>& at_last);
    /// Changes the pixels that end in a word which has been written.
    void land(const SpanWrite& span, int stream, int word);

    [[nodiscard]] bool holds_runs(Surface surface) const;
    void read_runs(const SpanWrite& span);
    void rewrite_runs(const SpanWrite& span);

    bool in_cycles_;
    Request request_;
    Waits waited_;  ///< by what is in flight
    Bus bus_;
};

}  // namespace rasterlab::reference
