// Turns the processor's reads and writes into accesses of the memory, and commits each at its
// time. `PlannedPort` fits cycles into a plan, `BurstPort` asks a controller for bursts, `BandPort`
// makes a list, and `EnginePort` hands primitives on.
#pragma once

#include <optional>

#include "drawing/fragments.hpp"
#include "drawing/observer.hpp"
#include "drawing/timeline.hpp"
#include "drawing/word_runs.hpp"
#include "surfaces/frame_buffer.hpp"

namespace rasterlab {

class DrawingPort {
public:
    DrawingPort(const DrawingPort&) = delete;
    DrawingPort& operator=(const DrawingPort&) = delete;
    virtual ~DrawingPort() = default;

    // As those of `Hardware`, where the work before a span has been done.
    virtual void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                              const Paint& paint) = 0;
    virtual void write_spans(std::span<const SolidSpan> spans, const Paint& paint) = 0;
    virtual void write_span(const SpanWrite& span) = 0;
    void read_span(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels);
    virtual void write_fragments(const FragmentSpan& fragments);
    /// The processor waits for them all.
    virtual void move_texture_words(std::int64_t address, std::int64_t words,
                                    Direction direction) = 0;
    virtual void end_primitive(Duration work, PrimitiveKind kind);
    virtual void drain() {}
    virtual void write_pattern(PatternKind /*kind*/, int /*number*/) {}
    virtual bool list_instruction(Duration /*decoding*/) { return false; }
    void select_layer(int layer);

    /// The processor's work before an access to `row`.
    virtual void work_before(Duration work, int /*row*/) { timeline_.work(work); }

    /// As of `time`, the current deadline.
    [[nodiscard]] virtual RasterizerCounters rasterizer_counters(Instant /*time*/) const {
        return rasterizer_;
    }
    /// Likewise. What still waits for an engine does not count.
    [[nodiscard]] virtual ProcessorCounters processor_counters(Instant time) const {
        return timeline_.totals_at(time);
    }
    void set_observer(Observer* observer) { observer_ = observer; }

private:
    friend class PlannedPort;
    friend class BurstPort;
    friend class BandPort;
    friend class EnginePort;

    DrawingPort(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline);

    virtual void perform(const SpanWrite& span, WordRun run) = 0;
    virtual void read_words(const SpanWrite& span) { access_by_runs(span, true); }

    [[nodiscard]] AccessRules& rules_for(Surface surface) {
        if (surface == Surface::picture) return picture_rules_;
        if (surface == Surface::depth) return depth_rules_;
        return surface == Surface::scratch ? scratch_rules_ : *layer_rules_[window_layer];
    }
    /// Tells a layer's buffers and the scratch plane apart.
    [[nodiscard]] int bank_of(Surface surface) const {
        if (surface == Surface::scratch) return AccessRules::scratch_bank;
        if (surface == Surface::depth) return AccessRules::depth_bank;
        return memory_.layer(memory_.layer_of(surface)).drawn_index();
    }
    [[nodiscard]] bool is_shown(Surface surface) const {
        return surface == Surface::picture && writes_show_;
    }
    /// The first pixel of `span` in or after `column`, or its end.
    [[nodiscard]] int x_at(const SpanWrite& span, int column) {
        return std::clamp(rules_for(span.surface).layout().first_pixel_of(column), span.start.x,
                          span.start.x + span.width);
    }

    void access_by_runs(const SpanWrite& span, bool reading);
    /// Changes the pixels from `left` up to `right`, and counts them.
    void store(const SpanWrite& span, const WordRun& run, int left, int right, Instant time);
    /// `access` has its times and counts. There must be an observer.
    void report(AccessRun access, const SpanWrite& span, const WordRun& run, int left, int right);

    FrameBuffer& memory_;
    Timeline& timeline_;
    Observer* observer_ = nullptr;
    AccessRules picture_rules_;  ///< these two of the layer that is selected
    bool writes_show_;
    AccessRules scratch_rules_;
    AccessRules depth_rules_;
    std::array<std::optional<AccessRules>, layer_count> layer_rules_;
    RasterizerCounters rasterizer_;
    bool another_read_follows_ = false;  ///< which need not wait for this one's data
};

}  // namespace rasterlab
