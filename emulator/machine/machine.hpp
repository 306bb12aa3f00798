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
    /// Called as each frame ends: its pixels are out, and it is not counted yet.
    void set_frame_hook(std::function<void()> hook) { frame_hook_ = std::move(hook); }
    /// For the firmware, after a `finish`: puts out the pixels that are due before its time.
    void catch_up_display();
    /// For the firmware, after a `finish`: a frame that ends at this very instant ends first.
    void let_frame_end();
    /// Before the run: the picture's buffer on show, to be filled at no cost.
    [[nodiscard]] PixelStore& picture_at_reset() { return memory_.layer(0).shown(); }

    [[nodiscard]] Instant now() const { return now_; }
    /// The processor's own time; ahead of `now()` while it is suspended in mid-step.
    [[nodiscard]] Instant processor_time() const { return timeline_.now; }
    /// When the processor's doings so far have all taken effect.
    [[nodiscard]] Instant settled_time() const { return std::max(timeline_.now, flip_time_); }
    [[nodiscard]] Instant frame_end() const { return beam().frame_start(frames_.frames + 1); }
    [[nodiscard]] const MachineConfig& config() const { return config_; }
    /// Null if the controller makes each decision anew; then an observer is told of each.
    [[nodiscard]] const BusPlan* plan() const { return system_->plan(); }
    /// What a plan gives to the display and refresh, or else what the arbitration keeps from the
    /// guests.
    void for_each_reserved(Interval time, const MemorySystem::VisitReserved& visit) const {
        system_->for_each_reserved(time, visit);
    }
    /// Of the latest frame that has been begun; none unless it draws in bands.
    [[nodiscard]] std::span<const BandFetch::Band> bands() const { return system_->bands(); }
    [[nodiscard]] const FetchRules& fetch_rules() const { return rules_; }
    [[nodiscard]] const Beam& beam() const { return rules_.beam; }
    [[nodiscard]] const FrameBuffer& memory() const { return memory_; }
    [[nodiscard]] const Scanout& scanout() const { return scanout_; }
    [[nodiscard]] const FrameCounters& frame_counters() const { return frames_; }
    /// As of `now()`.
    [[nodiscard]] ProcessorCounters processor_counters() const {
        return port_.processor_counters(now_);
    }
    /// The same, with all that has been handed to engines, finished or not.
    [[nodiscard]] ProcessorCounters counters_handed_on() const { return timeline_.totals_at(now_); }
    [[nodiscard]] RasterizerCounters rasterizer_counters() const {
        return port_.rasterizer_counters(now_);
    }
    /// False if the display leaves no gap long enough for a drawing cycle.
    [[nodiscard]] bool has_drawing_slot() const { return system_->has_drawing_slot(now_); }

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void write_fragments(Duration work, const FragmentSpan& fragments) override;
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;
    void end_primitive(Duration work, PrimitiveKind kind) override {
        port_.end_primitive(work, kind);
    }
    void drain() override { port_.drain(); }
    void write_pattern(Duration work, PatternKind kind, int number) override;
    bool list_instruction(Duration decoding) override { return port_.list_instruction(decoding); }
    void finish(Duration work) override;
    void select_layer(int layer) override { port_.select_layer(layer); }
    void select_eye(int eye) override { memory_.layer(0).select_eye(eye); }
    void write_table(Pixel window, Pixel index, DacCodes codes) override;
    void scroll(Point origin) override;
    void place_layer(int layer, Point position) override;
    void show_cells(Point first, int count) override;
    void set_tile(int number, Pattern pattern) override;
    void set_sprite(int number, Sprite sprite) override;
    void wait_vblank() override;
    void wait_line(int row) override;
    void swap() override;
    void end_list() override;
    [[nodiscard]] int beam_row() const override;
    [[nodiscard]] Pixel peek(Point pixel) const override {
        return memory_.layer(memory_.selected()).drawn().at(pixel);
    }
    void peek_span(Surface surface, Point start, std::span<Pixel> pixels) const override {
        (surface == Surface::depth ? memory_.depth() : memory_.layer(memory_.selected()).drawn())
            .read(start, ~Pixel{0}, pixels);
    }
    [[nodiscard]] const ProcessorCounters& processor_totals() const override {
        return timeline_.totals;
    }

private:
    struct Changeover {
        Instant flip;
        Instant blanking;
    };

    void idle_until(Instant time);
    void end_frame();
    void show_cell(int layer, int buffer, Point place);
    [[nodiscard]] Changeover next_changeover() const;
    /// Puts the drawn buffer in line, to be shown at `time`.
    void flip_at(Instant time);
    void flip();

    MachineConfig config_;
    FrameBuffer memory_;
    Timeline timeline_;
    std::unique_ptr<MemorySystem> system_;
    const FetchRules& rules_;
    DrawingPort& port_;
    Scanout scanout_;
    Observer* observer_ = nullptr;
    std::function<void()> frame_hook_;

    Instant now_;
    Instant stop_;
    FrameCounters frames_;
    Instant flip_time_;  ///< the latest
    bool flip_is_due_ = false;
    Instant last_cell_change_;
    int last_awaited_row_ = -1;
    Instant last_awaited_line_ = never;
    std::optional<Fiber> firmware_;  ///< last, so that it unwinds while the rest still stands
};

}  // namespace rasterlab
