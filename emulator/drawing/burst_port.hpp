// Drawing as a client of a `BurstController`. The processor hands over a burst when the one before
// has ended. It waits for a read, and goes on after a write, except under `slots`.
#pragma once

#include "display/burst_fetch.hpp"
#include "drawing/drawing_port.hpp"

namespace rasterlab {

class BurstPort final : public DrawingPort {
public:
    BurstPort(const MachineConfig& config, const MemoryMap& map, BurstController& controller,
              BurstFetch& fetch, FrameBuffer& memory, Timeline& timeline);

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(const SpanWrite& span) override;

private:
    /// Some words of a line of one stream.
    struct Words {
        std::int64_t line_address;
        int first;
        int count;
    };

    void perform(const SpanWrite& span, WordRun run) override;
    void move(const SpanWrite& span, const WordRun& run, Words words, Direction direction,
              Duration price);
    BurstController::Granted wait_for_grant(const Access& access);

    const MemoryMap& map_;
    BurstController& controller_;
    BurstFetch& fetch_;
    int longest_burst_;
    bool posts_writes_;
    bool reads_pixels_first_;
    // The processor's work for a word; see `Step`.
    Duration fill_price_{};
    Duration read_price_{};
    Duration modify_price_{};
    Duration store_price_{};
};

}  // namespace rasterlab
