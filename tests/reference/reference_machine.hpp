// The reference model, behind the interface that the display processor is wired to. This is what
// does not depend on how the memory is shared; `PlanMachine`, `EngineMachine`, `BurstMachine` and
// `BandMachine` add that.
#pragma once

#include "machine/frame_counters.hpp"
#include "machine/hardware.hpp"
#include "reference/screen.hpp"
#include "reference/word_accesses.hpp"

namespace rasterlab::reference {

/// What a run has had, for a test to count.
struct FragmentsMet {
    bool hidden_pixel = false;
    bool depth_write = false;
    bool texel = false;
    bool wide_texel = false;
    bool color_read = false;
    bool processor_read = false;
};

class ReferenceMachine : public Hardware {
public:
    [[nodiscard]] Instant now() const { return now_; }
    [[nodiscard]] Duration period() const { return raster_.period; }
    /// After the program: lets the display go on to the end of that many frames.
    virtual FrameCounters finish_frames(std::int64_t frames) = 0;
    [[nodiscard]] const std::vector<Grid<DacCodes>>& frames() const { return screen_.frames; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] const Screen& screen() const { return screen_; }
    /// Once the frames are finished.
    [[nodiscard]] const RasterizerCounters& rasterizer() const { return rasterizer_; }
    [[nodiscard]] const FragmentsMet& fragments_met() const { return met_; }

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void write_fragments(Duration work, const FragmentSpan& fragments) override;
    void end_primitive(Duration work, PrimitiveKind kind) override;
    void finish(Duration work) override;
    /// Without engines, nothing is left to wait for after a `finish`.
    void drain() override {}
    void write_table(Pixel window, Pixel index, DacCodes codes) override;
    /// Of a tile with a memory of its own.
    void write_pattern(Duration work, PatternKind /*kind*/, int /*number*/) override {
        spend(work);
    }
    /// Only a machine with bands has a list.
    bool list_instruction(Duration /*decoding*/) override { return false; }
    void end_list() override {}
    void select_layer(int layer) override { selected_ = layer; }
    void select_eye(int eye) override {
        scene_.layer(0).eye_banks = to_size(eye) * to_size(config_.layer(0).buffers);
    }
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
    void peek_span(Surface surface, Point start, std::span<Pixel> pixels) const override;
    [[nodiscard]] const ProcessorCounters& processor_totals() const override { return totals_; }

protected:
    /// `config` must outlive this.
    explicit ReferenceMachine(const MachineConfig& config);

    virtual void write_words(const SpanWrite& span, int stream) = 0;
    virtual void read_words(const SpanWrite& span, int stream) = 0;
    virtual void read_texels(const FragmentSpan& fragments) = 0;
    /// Waits for the access in flight.
    virtual void stall() = 0;
    /// Does all that comes before a change of a register at `time`.
    virtual void run_display_to(Instant time) = 0;
    /// A row of pixels of that bank changes, at the time to which the display has been run.
    virtual void note_write(std::size_t bank, int y) = 0;

    [[nodiscard]] std::size_t bank_of(Surface surface) const;
    /// Calls `note_write` unless the span is of cells, which show later.
    void note_landing(const SpanWrite& span);
    /// What a span does to a word, or to the whole pixel that it is a part of if that is wider.
    [[nodiscard]] Reach wide_reach_of(const SpanWrite& span, int stream, int word) const;
    void change_word(const SpanWrite& span, int stream, int word);
    void spend(Duration work);
    void write_streams(const SpanWrite& span);
    void read_streams(const SpanWrite& span);
    /// All accesses of a span of fragments, in their order.
    void access_fragments(const FragmentSpan& fragments);

    const MachineConfig& config_;
    Raster raster_;
    Scene scene_;
    Screen screen_;
    Instant now_;
    bool reads_ahead_ = false;  ///< the next read may be asked for before this one's data is there
    ProcessorCounters totals_;
    RasterizerCounters rasterizer_;
    int selected_ = 0;
    bool in_line_ = false;  ///< the span being written is a pixel of a line or curve

private:
    void note_cell_row(std::size_t bank, int layer, int row);
    [[nodiscard]] Instant next_time_at(Duration offset) const;

    FragmentsMet met_;
    Instant last_changeover_;
    int awaited_row_ = -1;
    Instant awaited_line_ = never;
};

}  // namespace rasterlab::reference
