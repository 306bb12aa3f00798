// A whole machine: frame buffer, timed memory, scan-out, lookup table and DAC, with a socket for
// the display processor. The CRT is separate and is fed from `scanout()`.
//
// At one instant, things happen in this order: a word is read by the display; a write lands; the
// processor changes a register or the table; a pixel leaves the DAC; refresh, then the display,
// then drawing get the port.
#pragma once

#include <optional>

#include "display/scanout.hpp"
#include "machine/hardware.hpp"
#include "machine/memory_system.hpp"
#include "time/fiber.hpp"

namespace rasterlab {

class Machine final : public Hardware {
public:
    /// Throws InputError for a machine that is too large to simulate.
    explicit Machine(MachineConfig config);

    /// `firmware` runs from reset, on a stack of its own, and uses this machine as `Hardware`.
    void boot(std::function<void()> firmware);
    /// Runs up to `time`, or to where `stop_at` says. How a run is cut up changes nothing.
    void run_until(Instant time);
    /// For an observer or the firmware: ends the current `run_until` at `time`, which is not
    /// before anything that has taken effect.
    void stop_at(Instant time);
    /// For the firmware, after a `finish`: ends the current `run_until` here and now.
    void pause();

    void start_output(OutputLevel level) { scanout_.start_output(level); }
    void set_observer(Observer* observer);

    [[nodiscard]] Instant now() const { return now_; }
    /// The processor's own time; ahead of `now()` while it is suspended in mid-step.
    [[nodiscard]] Instant processor_time() const { return timeline_.now; }
    [[nodiscard]] Instant frame_end() const { return beam().frame_start(frames_.frames + 1); }
    [[nodiscard]] const MachineConfig& config() const { return config_; }
    /// Null if the memory is granted a burst at a time; then an observer is told of each.
    [[nodiscard]] const BusPlan* plan() const { return system_->plan(); }
    [[nodiscard]] const FetchRules& fetch_rules() const { return rules_; }
    [[nodiscard]] const Beam& beam() const { return rules_.beam; }
    [[nodiscard]] const FrameBuffer& memory() const { return memory_; }
    [[nodiscard]] const Scanout& scanout() const { return scanout_; }
    [[nodiscard]] const FrameCounters& frame_counters() const { return frames_; }
    /// As of `now()`.
    [[nodiscard]] ProcessorCounters processor_counters() const { return timeline_.totals_at(now_); }
    /// False if the display leaves no gap long enough for a drawing cycle.
    [[nodiscard]] bool has_drawing_slot() const { return system_->has_drawing_slot(now_); }

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void finish(Duration work) override;
    void write_table(Pixel index, DacCodes codes) override;
    void scroll(Point origin) override;
    void wait_vblank() override;
    void wait_line(int row) override;
    void swap() override;
    [[nodiscard]] int beam_row() const override;
    [[nodiscard]] Pixel peek(Point pixel) const override { return memory_.drawn().at(pixel); }
    [[nodiscard]] const ProcessorCounters& processor_totals() const override {
        return timeline_.totals;
    }

private:
    void idle_until(Instant time);
    void end_frame();

    MachineConfig config_;
    FrameBuffer memory_;
    Timeline timeline_;
    std::unique_ptr<MemorySystem> system_;
    const FetchRules& rules_;
    DrawingPort& port_;
    Scanout scanout_;
    Observer* observer_ = nullptr;

    Instant now_;
    Instant stop_;
    FrameCounters frames_;
    int last_awaited_row_ = -1;
    Instant last_awaited_line_ = never;
    std::optional<Fiber> firmware_;  ///< last, so that it unwinds while the rest still stands
};

}  // namespace rasterlab
