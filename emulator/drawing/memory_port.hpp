// Drawing by the processor itself, in bursts or in single cycles. It hands each over when the one
// before has ended. It waits for a read, and goes on after a write, except in slots.
//
// memory_port_runs.cpp has the accesses to a picture that is stored as runs.
#pragma once

#include "drawing/drawing_port.hpp"

namespace rasterlab {

class MemoryPort : public DrawingPort {
public:
    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_span(const SpanWrite& span) override;
    void move_texture_words(std::int64_t address, std::int64_t words, Direction direction) override;

private:
    friend class ControlledPort;
    friend class PlannedPort;

    MemoryPort(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline);

    /// Asks as soon as the processor and the access before allow, and adds the wait to the
    /// timeline's `in_flight`. `shown_row` is the row on show that the access changes, or -1. The
    /// grant
    /// holds until the next.
    virtual const Grant& wait_for_grant(const Access& access, int shown_row) = 0;
    /// That row of the selected layer is about to change. The write ends at `time`.
    virtual void before_write(int row, Instant time) = 0;

    void read_words(const SpanWrite& span) override { access(span, Purpose::read); }
    void store_words(std::int64_t address, int words) override;
    void access(const SpanWrite& span, Purpose purpose);
    [[nodiscard]] Duration price_of(const SpanWrite& span, RunKind kind, Direction direction) const;

    void perform_in_cycles(const SpanWrite& span, const WordRun& whole, std::int64_t line);
    void take_cycles(const SpanWrite& span, const WordRun& run, std::int64_t line,
                     bool processor_waits);
    void perform(const SpanWrite& span, const WordRun& whole);
    void move_burst(const SpanWrite& span, const WordRun& run, std::int64_t line,
                    Direction direction);
    /// Moves words that hold no pixels of a span. The last of them are granted, and not yet waited
    /// for.
    const Grant& move_up_to_last(std::int64_t address, int words, Direction direction);
    const Grant& take(Access access, int shown_row = -1);
    void wait_for_end(const Grant& grant, Direction direction);
    void change(const SpanWrite& span, const WordRun& run, int left, int right, Instant time);

    void read_runs(const SpanWrite& span);
    void rewrite_runs(const SpanWrite& span);

    bool in_cycles_;
    int longest_burst_;  ///< of single cycles, a row
    bool posts_writes_;
    // The processor's work for a word or a run; see `Step`.
    Duration fill_price_;
    Duration read_price_;
    Duration modify_price_;
    Duration merge_price_;
    Duration store_price_;
    Duration run_price_;
    PixelStore new_row_;  ///< of runs
};

}  // namespace rasterlab
