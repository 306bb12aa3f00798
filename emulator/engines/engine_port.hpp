// Drawing by stages and engines; docs/rasterizer.md has the rules. Pixels change in the list's
// order, as the processor comes to them, so the picture never depends on the engines. What they
// decide is how long the processor waits.
//
// engine_port.cpp deals a primitive's accesses out to jobs, and engine_port_handover.cpp passes
// those on.
#pragma once

#include "drawing/drawing_port.hpp"
#include "engines/bank_rules.hpp"
#include "engines/tile_visits.hpp"
#include "plan/planned_fetch.hpp"

namespace rasterlab {

class EnginePort final : public DrawingPort {
public:
    EnginePort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
               PlannedFetch& fetch, Timeline& timeline);

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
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

    void perform(const SpanWrite& /*span*/, WordRun /*run*/) override {}
    void read_words(const SpanWrite& span) override;
    void note_span(Point start, int width);
    void deal_out(const SpanWrite& span, Direction direction);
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
    void hand_to_engines(Instant time, PrimitiveKind kind);
    void hand_over_interleaved(PrimitiveKind kind);
    void hand_over_in_turn(PrimitiveKind kind);
    void put_in_buckets(PrimitiveKind kind);
    void draw_regions();
    void wait_until(Instant time);

    RasterizerConfig config_;
    Duration sort_price_;
    Duration bucket_price_;
    PlannedFetch& fetch_;
    Point spacing_;  ///< of a bank's pixels
    int regions_across_;
    BankRules banks_;
    EnginePool pool_;
    std::optional<TileVisits> tiles_;  ///< in lock step

    Primitive primitive_;
    std::vector<EngineJob> jobs_;  ///< for each engine or region, or one that any may get
    std::vector<int> jobs_begun_;
    std::vector<std::uint8_t> thinned_coverage_;

    JobQueue edge_queue_;
    Instant edge_free_;
    int next_in_turn_ = 0;
    int bucketed_ = 0;
    std::int64_t rows_before_buckets_ = 0;  ///< see `BankRules::rows_listed`
};

}  // namespace rasterlab
