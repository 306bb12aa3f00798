// Drawing by stages and engines; docs/rasterizer.md has the rules. Pixels change in the list's
// order, as the processor comes to them, so the picture never depends on the engines. What they
// decide is how long the processor waits.
//
// engine_port.cpp deals a primitive's accesses out to jobs, and engine_port_handover.cpp passes
// those on.
#pragma once

#include "display/display_sources.hpp"
#include "drawing/drawing_port.hpp"
#include "engines/edge_stage.hpp"
#include "engines/tile_visits.hpp"

namespace rasterlab {

class EnginePort final : public DrawingPort {
public:
    /// The arguments but `sources` must outlive this.
    EnginePort(const MachineConfig& config, EngineMemory banks, const DisplaySources& sources,
               FrameBuffer& memory, Timeline& timeline);

    /// Makes the controller's decisions that fall before `time`, if there is a controller.
    void advance(Instant time);
    void select_layer(int layer) override;
    void write_span(const SpanWrite& span) override;
    void write_fragments(const FragmentSpan& fragments) override;
    void move_texture_words(std::int64_t address, std::int64_t words, Direction direction) override;
    void work_before(Duration work, int row) override;
    void end_primitive(Duration work, PrimitiveKind kind) override;
    void drain() override;
    [[nodiscard]] RasterizerCounters rasterizer_counters(Instant time) const override;
    [[nodiscard]] ProcessorCounters processor_counters(Instant time) const override;

    [[nodiscard]] bool has_slot() const { return pool_.has_gap(); }
    /// The mean of all banks.
    [[nodiscard]] Duration drawing_time(Instant time) const { return pool_.times_by(time).memory; }

private:
    /// What is known of the primitive in hand.
    struct Primitive {
        Duration set_up{};     ///< before its first access
        Duration edge_work{};  ///< after that, and not yet in any job
        Rect box{};
        std::int64_t spans = 0;
        std::int64_t fragments = 0;
    };

    void store_words(std::int64_t address, int words) override;
    void read_words(const SpanWrite& span) override;
    void note_span(Point start, int width);
    void deal_out(const SpanWrite& span, Direction direction);
    void deal_out_shares(const SpanWrite& span, Direction direction, bool draws);
    void deal_out_shading(const FragmentSpan& fragments);
    void commit(const SpanWrite& span);
    /// Calls `visit(job, first, count, step)` for each job that has pixels of the span: `count` of
    /// them from its `first`, `step` apart.
    template <typename Visit>
    void for_each_share(Point start, int width, const Visit& visit);
    EngineJob& job_at(Point pixel);
    EngineJob& job(int number);
    [[nodiscard]] int region_of(Point pixel) const;

    void take_tiles(PrimitiveKind kind);
    void count_pixels(const SpanWrite& span);

    void hand_over_interleaved(PrimitiveKind kind);
    void hand_over_in_turn(PrimitiveKind kind);
    void put_in_buckets(PrimitiveKind kind);
    void draw_regions();
    /// Gives `time()` once that cannot change any more.
    template <typename Time>
    Instant find_out(const Time& time);
    template <typename Time>
    void wait_until(const Time& time);
    void add_to(EngineJob& own, const SpanWrite& span, Direction direction) {
        writer_.add(own, span, extent_of(span.surface), buffer_of(span.surface), direction);
    }

    RasterizerConfig keys_;
    Duration sort_price_;
    Duration bucket_price_;
    DisplaySources sources_;
    Point size_;     ///< of the largest layer
    Point spacing_;  ///< of a bank's pixels
    int regions_across_;
    Divisor region_width_{keys_.region_width};
    Divisor region_height_{keys_.region_height};
    JobWriter writer_;
    EnginePool pool_;
    EdgeStage edges_;
    std::optional<TileVisits> tiles_;  ///< in lock step

    bool has_cache_ = config_.has_pixel_cache();

    Primitive primitive_;
    DealtPrimitive dealt_;  ///< with a job for each engine or region, or one that any may get
    std::vector<std::uint8_t> thinned_coverage_;

    int next_in_turn_ = 0;
    int bucketed_ = 0;
    std::int64_t accesses_before_buckets_ = 0;  ///< see `JobWriter::accesses_listed`
};

}  // namespace rasterlab
