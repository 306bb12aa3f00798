// Drawing as a client of a `Controller`. The processor hands over a burst when the one before
// has ended. It waits for a read, and goes on after a write, except under `slots`.
//
// burst_port_runs.cpp has the accesses to a picture that is stored as runs.
#pragma once

#include "display/display_sources.hpp"
#include "drawing/drawing_port.hpp"
#include "surfaces/run_code.hpp"

namespace rasterlab {

class BurstPort final : public DrawingPort {
public:
    BurstPort(const MachineConfig& config, const MemoryMap& map, Controller& controller,
              const DisplaySources& sources, FrameBuffer& memory, Timeline& timeline);

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(const SpanWrite& span) override;
    void move_texture_words(std::int64_t address, std::int64_t words, Direction direction) override;
    void write_pattern(PatternKind kind, int number) override;

private:
    /// Some words of a line of one stream.
    struct Words {
        std::int64_t line_address;
        int first;
        int count;
    };
    enum class Purpose : std::uint8_t { read, write, write_after_reading };

    void read_words(const SpanWrite& span) override { access(span, Purpose::read); }
    void access(const SpanWrite& span, Purpose purpose);
    void perform(const SpanWrite& span, WordRun run) override;
    void perform_on(const SpanWrite& span, const WordRun& run, int first_word, int end_word);
    void move(const SpanWrite& span, const WordRun& run, Words words, Direction direction,
              Duration price);
    /// Moves words that hold no pixels of a span. The last burst is granted, and not yet ended.
    Service move_up_to_last(std::int64_t address, int words, Direction direction, Duration price);
    Controller::Granted wait_for_grant(Access access);
    void wait_for_end(const Service& service, Direction direction);
    void change(const SpanWrite& span, const WordRun& run, int left, int right, Instant time);
    [[nodiscard]] std::int64_t line_address(const SpanWrite& span, int stream) const;

    void read_runs(const SpanWrite& span);
    void rewrite_runs(const SpanWrite& span);

    const MachineConfig& config_;
    const MemoryMap& map_;
    Controller& controller_;
    DisplaySources sources_;
    int longest_burst_;
    bool posts_writes_;
    // The processor's work for a word or a run; see `Step`.
    Duration fill_price_{};
    Duration read_price_{};
    Duration modify_price_{};
    Duration merge_price_{};
    Duration store_price_{};
    Duration run_price_{};
    PixelStore new_row_;  ///< of runs
};

}  // namespace rasterlab
