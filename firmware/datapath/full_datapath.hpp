#pragma once

#include "datapath/draw_state.hpp"
#include "machine/hardware.hpp"
#include "rasterlab/datapath.hpp"
#include "support/grid.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// The datapath, with what built-in instructions need beyond the public interface.
class FullDatapath final : public Datapath {
public:
    FullDatapath(const MachineConfig& config, Hardware& hardware);

    using Datapath::write_pixel;
    [[nodiscard]] Rect bounds() const override { return bounds_; }
    [[nodiscard]] int planes() const override { return config_.framebuffer.planes; }
    [[nodiscard]] Pixel color() const override { return state.color; }
    [[nodiscard]] Pixel background() const override { return state.background; }
    void write_pixel(Point pixel, Pixel value) override { write_solid(pixel, 1, value); }
    void write_span(Point start, int width) override;
    void write_mask(Point start, std::span<const std::uint8_t> bits) override;
    void write_values(Point start, std::span<const Pixel> values) override {
        write_values(start, values, nullptr);
    }
    Pixel read_pixel(Point pixel) override;
    void read_span(Point start, std::span<Pixel> pixels) override;
    void copy_span(Point from, Point to, int width) override;
    void change_each_pixel_once() override;

    /// `count` times: spends a `step`, and writes the pixel that `next()` gives, which must be
    /// within the clip. The same as a loop over `write_pixel`, but `next` keeps its state in
    /// registers.
    template <typename Next>
    void write_pixels(int count, Step step, Next next) {
        for (; count > 0 && (once_ || state.rop >= RasterOp::add); --count) {
            spend(step);
            write_pixel(next());
        }
        const Duration step_time = step_times_[static_cast<std::size_t>(step)];
        while (count > 0) {
            const Duration work = take_work() + step_time;
            const auto pixels =
                std::span(queued_pixels_).first(std::min(to_size(count), queue_length));
            for (Point& pixel : pixels) pixel = next();
            hardware_.write_pixels(work, pixels, step_time, paint_with(state.color));
            count -= int_size(pixels);
        }
    }
    /// A span that ignores the pattern.
    void write_solid(Point start, int width, Pixel value);
    /// `coverage`, if not null, has a flag for each value.
    void write_values(Point start, std::span<const Pixel> values, const std::uint8_t* coverage);

    /// The scratch plane has no clip; spans must be within the bounds.
    void write_scratch(Point start, int width, Pixel bit, BooleanOp op);
    void read_scratch(Point start, std::span<Pixel> bits);

    void set_clip(Rect box) { clip_ = intersect(box, bounds_); }
    /// The hardware, once all that was asked of it so far is done.
    Hardware& settled();
    /// Waits for the last write, and forgets what was for this instruction only.
    void end_instruction();

    [[nodiscard]] const MachineConfig& config() const { return config_; }
    [[nodiscard]] const WordLayout& layout() const { return layout_; }
    [[nodiscard]] Duration cycle_time() const { return cycle_time_; }
    [[nodiscard]] const ProcessorCounters& totals() const { return totals_; }

    DrawState state;
    /// The most entries that this instruction's stack has held.
    std::int64_t deepest_stack = 0;

private:
    void flush_spans();
    void flush_pixels() override;
    void let_time_pass() override { settled(); }
    void flush();
    void write_patterned(Point start, int width);
    Duration take_work();
    [[nodiscard]] Paint paint_with(Pixel value) const;
    void write_clipped(SpanWrite span);
    void write_unclipped(SpanWrite span);
    void drop_repeats(SpanWrite& span);
    void resolve_arithmetic(SpanWrite& span);

    const MachineConfig& config_;
    Hardware& hardware_;
    const ProcessorCounters& totals_;
    WordLayout layout_;
    Rect bounds_;

    // Solid spans are batched as single pixels are. Those queued here came before any such pixel.
    std::array<SolidSpan, 128> queued_spans_{};
    std::size_t spans_queued_ = 0;
    Paint span_paint_;

    bool once_ = false;
    Grid<std::uint8_t> changed_;  ///< in the processor's own memory, so free
    std::vector<Rect> changed_spans_;

    // Room for one row, for each step that rewrites a span.
    std::vector<Pixel> pattern_values_, copied_values_, arithmetic_values_;
    std::vector<std::uint8_t> pattern_coverage_, once_coverage_;
};

}  // namespace rasterlab
