// A machine with no frame buffer: its processor sorts what it draws into a list for the engine.
#pragma once

#include <set>

#include "reference/band_engine.hpp"
#include "reference/reference_machine.hpp"

namespace rasterlab::reference {

/// The banks hold what each list would draw, which arithmetic raster ops read.
class BandMachine final : public ReferenceMachine {
public:
    explicit BandMachine(const MachineConfig& config);

    FrameCounters finish_frames(std::int64_t frames) override;

    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void write_fragments(Duration work, const FragmentSpan& fragments) override;
    void end_primitive(Duration work, PrimitiveKind kind) override {
        cleared_ = cleared_ || kind == PrimitiveKind::clear;
        ReferenceMachine::end_primitive(work, kind);
    }
    bool list_instruction(Duration decoding) override;
    void swap() override;
    void end_list() override;
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;

private:
    void write_words(const SpanWrite& span, int stream) override;
    void read_words(const SpanWrite& span, int stream) override;
    void read_texels(const FragmentSpan& fragments) override;
    void stall() override {}
    void run_display_to(Instant time) override { engine_.run_to(time); }
    /// The list on show is never written.
    void note_write(std::size_t /*bank*/, int /*y*/) override {}

    [[nodiscard]] bool has_processor(const Bucket& bucket) const {
        return !config_.has_primitive_processors() ||
               bucket.primitives < config_.rasterizer.primitive_processors;
    }
    void begin_list();
    Bucket& bucket_of(int y) { return list_[y / config_.framebuffer.band_rows]; }
    /// Books the work before an access in that row, and gives the processor's share.
    Duration book(Duration work, int y);
    /// Of a row of engines in lock step: those that a span reaches into.
    [[nodiscard]] int tiles_of(Point start, int width) const;
    void list_write(const SpanWrite& span);
    void book_words(int y, std::int64_t words);

    BandEngine engine_;
    BandList list_;
    bool cleared_ = false;
    std::set<int> touched_;  ///< the bands of the instruction in hand
};

}  // namespace rasterlab::reference
