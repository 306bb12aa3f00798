// The reference model, behind the interface that the display processor is wired to. This is what
// does not depend on how the memory is shared; `PlanMachine`, `BurstMachine` and `BandMachine`
// add that.
#pragma once

#include "machine/frame_counters.hpp"
#include "machine/hardware.hpp"
#include "reference/screen.hpp"

namespace rasterlab::reference {

class ReferenceMachine : public Hardware {
public:
    // It has no fragments and no engines.
    void write_fragments(Duration /*work*/, const FragmentSpan& /*fragments*/) override {
        std::abort();
    }
    void write_texture(Duration /*work*/, std::int64_t /*address*/,
                       std::int64_t /*words*/) override {
        std::abort();
    }
    void end_primitive(Duration /*work*/, PrimitiveKind /*kind*/) override { std::abort(); }
    void drain() override { std::abort(); }
    void peek_span(Surface /*surface*/, Point /*start*/,
                   std::span<Pixel> /*pixels*/) const override {
        std::abort();
    }

    [[nodiscard]] Instant now() const { return now_; }
    [[nodiscard]] Duration period() const { return raster_.period; }
    /// After the program: lets the display go on to the end of that many frames.
    virtual FrameCounters finish_frames(std::int64_t frames) = 0;
    [[nodiscard]] const std::vector<Grid<DacCodes>>& frames() const { return screen_.frames; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] const Screen& screen() const { return screen_; }

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void finish(Duration work) override;
    void write_table(Pixel window, Pixel index, DacCodes codes) override;
    /// Of a tile with a memory of its own.
    void write_pattern(Duration work, PatternKind /*kind*/, int /*number*/) override {
        spend(work);
    }
    /// Only a machine with bands has a list.
    bool list_instruction(Duration /*decoding*/) override { return false; }
    void end_list() override {}
    void select_layer(int layer) override { selected_ = layer; }
    void place_layer(int layer, Point position) override;
    void show_cells(Point first, int count) override;
    void set_tile(int number, Pattern pattern) override;
    void set_sprite(int number, Sprite sprite) override;
    void scroll(Point origin) override;
    void wait_vblank() override;
    void wait_line(int row) override;
    void swap() override;
    [[nodiscard]] int beam_row() const override;
    [[nodiscard]] Pixel peek(Point pixel) const override {
        return scene_.pixel(selected_, bank_of(Surface::picture), pixel);
    }
    [[nodiscard]] const ProcessorCounters& processor_totals() const override { return totals_; }

protected:
    /// `config` must outlive this.
    explicit ReferenceMachine(const MachineConfig& config);

    /// What a span does to one word.
    struct Reach {
        bool touched = false;
        bool whole = true;        ///< every pixel of the word is covered
        bool needs_read = false;  ///< for the raster op, or as the write mask cannot spare enough
    };

    virtual void write_words(const SpanWrite& span, int stream) = 0;
    virtual void read_words(const SpanWrite& span, int stream) = 0;
    /// Waits for the access in flight.
    virtual void stall() = 0;
    /// Does all that comes before a change of a register at `time`.
    virtual void run_display_to(Instant time) = 0;
    /// A row of pixels of that bank changes, at the time to which the display has been run.
    virtual void note_write(std::size_t bank, int y) = 0;

    [[nodiscard]] std::size_t bank_of(Surface surface) const;
    /// Calls `note_write` unless the span is of cells, which show later.
    void note_landing(const SpanWrite& span);
    [[nodiscard]] Reach reach_of(const SpanWrite& span, int stream, int word) const;
    /// The same for the whole pixel that a word is a part of, if that is wider than a word.
    [[nodiscard]] Reach wide_reach_of(const SpanWrite& span, int stream, int word) const;
    void change_word(const SpanWrite& span, int stream, int word);
    void spend(Duration work);

    const MachineConfig& config_;
    Raster raster_;
    Scene scene_;
    Screen screen_;
    Instant now_;
    ProcessorCounters totals_;
    int selected_ = 0;
    bool in_line_ = false;  ///< the span being written is a pixel of a line or curve

private:
    void note_cell_row(std::size_t bank, int layer, int row);
    [[nodiscard]] Instant next_time_at(Duration offset) const;

    Instant last_changeover_;
    int awaited_row_ = -1;
    Instant awaited_line_ = never;
};

}  // namespace rasterlab::reference
