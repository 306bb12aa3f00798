// The whole reference model, behind the interface that the display processor is wired to.
#pragma once

#include "machine/frame_counters.hpp"
#include "machine/hardware.hpp"
#include "reference/display.hpp"
#include "reference/port.hpp"

namespace rasterlab::reference {

/// Thrown through the processor when the display leaves drawing no slot.
struct Starved {};

class ReferenceMachine final : public Hardware {
public:
    /// `config` must outlive this.
    explicit ReferenceMachine(const MachineConfig& config);

    [[nodiscard]] Instant now() const { return now_; }
    [[nodiscard]] Duration period() const { return raster_.period; }
    /// After the program: lets the display go on to the end of that many frames.
    FrameCounters finish_frames(std::int64_t frames);
    [[nodiscard]] const std::vector<Grid<DacCodes>>& frames() const { return display_.frames; }
    [[nodiscard]] Pixel shown_pixel(Point at) const { return display_.shown->pixel(at); }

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
    [[nodiscard]] Pixel peek(Point pixel) const override { return banks_[drawn_].pixel(pixel); }
    [[nodiscard]] const ProcessorCounters& processor_totals() const override { return totals_; }

private:
    /// What a span does to one word.
    struct Reach {
        bool touched = false;
        bool whole = true;         ///< every pixel of the word is covered
        bool splits_lane = false;  ///< some unit of the write mask is partly written
    };

    [[nodiscard]] std::size_t bank_of(Surface surface) const {
        return surface == Surface::scratch ? 2 : drawn_;
    }
    [[nodiscard]] Reach reach_of(const SpanWrite& span, int stream, int word) const;
    [[nodiscard]] bool starts_block(const SpanWrite& span, int stream, int word) const;
    void spend(Duration work);
    void stall();
    void cycle(const SpanWrite& span, int stream, int word);
    void change_word(const SpanWrite& span, int stream, int word);
    [[nodiscard]] Instant next_time_at(Duration offset) const;

    const MachineConfig& config_;
    Raster raster_;
    std::vector<WordMemory> banks_;  ///< two buffers and the scratch plane
    Controller controller_;
    Port port_;
    Display display_;
    std::size_t drawn_;

    Instant now_;
    Port::Cycle in_flight_{};
    ProcessorCounters totals_;
    int awaited_row_ = -1;
    Instant awaited_line_ = never;
};

}  // namespace rasterlab::reference
