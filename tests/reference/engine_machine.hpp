// A machine whose processor hands its primitives to stages and engines.
#pragma once

#include "reference/bus.hpp"
#include "reference/engine.hpp"
#include "reference/reference_machine.hpp"

namespace rasterlab::reference {

class EngineMachine final : public ReferenceMachine {
public:
    explicit EngineMachine(const MachineConfig& config);

    FrameCounters finish_frames(std::int64_t frames) override;

    void write_span(Duration work, const SpanWrite& span) override;
    void read_span(Duration work, Surface surface, Point start, Pixel planes,
                   std::span<Pixel> pixels) override;
    void write_fragments(Duration work, const FragmentSpan& fragments) override;
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;
    void end_primitive(Duration work, PrimitiveKind kind) override;
    void drain() override;
    void write_pattern(Duration work, PatternKind kind, int number) override;
    void select_layer(int layer) override;

    /// Whether a full FIFO has held the processor up.
    [[nodiscard]] bool has_backed_up() const { return has_backed_up_; }

private:
    // `write_words` and `read_words` only change pixels and note the access: the engines make the
    // cycles.
    void write_words(const SpanWrite& span, int stream) override;
    void read_words(const SpanWrite& span, int stream) override;
    void read_texels(const FragmentSpan& fragments) override;
    void stall() override {}
    void run_display_to(Instant time) override;
    void note_write(std::size_t bank, int y) override { bus_.note_write(bank, y, now_); }

    void begin_stroke(Duration work, Point start, int width);
    void note_pass(const SpanWrite& span, bool writes);
    /// Steps the machine until `time()` cannot change any more, and gives it.
    Instant find_out(const std::function<Instant()>& time);
    void wait_until(const std::function<Instant()>& time);
    void wait_for_room(const std::function<Instant()>& time);
    [[nodiscard]] Instant room_for(const std::map<std::size_t, Job>& jobs) const;
    void pass_edge_work_on();
    void store_in_all_banks(Duration work, Burst first, int words);
    [[nodiscard]] Point largest_layer() const {
        return {scene_.banks.back().wiring().width, scene_.banks.back().rows()};
    }
    [[nodiscard]] Job new_job(int pitch) {
        return {config_, scene_, bus_.addresses, pitch, totals_};
    }

    [[nodiscard]] std::map<std::size_t, Job> interleaved_jobs(const Primitive& primitive);
    // `tail` is the work after the last access.
    void interleave(const Primitive& primitive, Duration tail);
    void deal(const Primitive& primitive, Duration tail, PrimitiveKind kind);
    void sort_into_regions(const Primitive& primitive, Duration tail, PrimitiveKind kind);
    void count_visits(const Primitive& primitive, Point tile);

    const RasterizerConfig& keys_;
    std::deque<Engine> engines_;
    Bus bus_;
    Primitive open_;

    struct InEdgeStage {
        std::map<std::size_t, Job> jobs;
        Duration work;
        Instant given;
        bool is_begun = false;
    };
    std::deque<InEdgeStage> in_edge_stage_;
    JobQueue edge_queue_;
    Instant edges_free_from_;
    std::size_t next_renderer_ = 0;
    std::map<std::pair<int, int>, Job> regions_;  ///< by row and column
    int bucketed_ = 0;
    bool has_backed_up_ = false;
};

}  // namespace rasterlab::reference
