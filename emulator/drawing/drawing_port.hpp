// Turns the processor's reads and writes into accesses of the memory, and commits each at its time.
// A `MemoryPort` makes them itself, a `BandPort` lists them, and an `EnginePort` hands them on.
#pragma once

#include "device/access.hpp"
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
                              const Paint& paint);
    virtual void write_spans(std::span<const SolidSpan> spans, const Paint& paint);
    virtual void write_span(const SpanWrite& span) = 0;
    void read_span(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels);
    virtual void write_fragments(const FragmentSpan& fragments);
    /// The processor waits for them all.
    virtual void move_texture_words(std::int64_t address, std::int64_t words,
                                    Direction direction) = 0;
    virtual void end_primitive(Duration work, PrimitiveKind kind);
    virtual void drain() {}
    void write_pattern(PatternKind kind, int number);
    virtual bool list_instruction(Duration /*decoding*/) { return false; }
    virtual void select_layer(int layer);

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
    friend class MemoryPort;
    friend class ControlledPort;
    friend class PlannedPort;
    friend class BandPort;
    friend class EnginePort;

    /// The arguments must outlive this.
    DrawingPort(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline);

    /// The rules of its surface are prepared.
    virtual void read_words(const SpanWrite& span) = 0;
    /// Words that hold no pixels of a surface. Without a memory they take no time.
    virtual void store_words(std::int64_t /*address*/, int /*words*/) {}

    [[nodiscard]] int buffer_of(Surface surface) const {
        if (surface == Surface::scratch || surface == Surface::depth) return 0;
        return memory_.layer(memory_.layer_of(surface)).drawn_index();
    }
    [[nodiscard]] const MemoryMap::Extent& extent_of(Surface surface) const {
        if (surface == Surface::depth) return map_.depth();
        return surface == Surface::scratch ? map_.scratch() : map_.layer(memory_.layer_of(surface));
    }
    [[nodiscard]] std::int64_t line_address(const SpanWrite& span, int stream = 0) const {
        return extent_of(span.surface).line_address(span.start.y, buffer_of(span.surface), stream);
    }
    [[nodiscard]] bool is_shown(Surface surface) const {
        return surface == Surface::picture && writes_show_;
    }
    /// The first pixel of `span` that does not lie wholly before `word`, or its end.
    [[nodiscard]] int x_at(const SpanWrite& span, int word) {
        return std::clamp(rules_.of(span.surface).layout().pixels_within(word), span.start.x,
                          span.start.x + span.width);
    }

    /// Changes the pixels from `left` up to `right`, and counts them.
    void store(const SpanWrite& span, const WordRun& run, int left, int right, Instant time);
    /// `access` has its times and counts. There must be an observer.
    void report(AccessRun access, const SpanWrite& span, const WordRun& run, int left, int right);

    const MachineConfig& config_;
    MemoryMap map_;
    FrameBuffer& memory_;
    Timeline& timeline_;
    Observer* observer_ = nullptr;
    SurfaceRules rules_;
    bool writes_show_;  ///< in the layer that is selected
    RasterizerCounters rasterizer_;
    bool another_read_follows_ = false;  ///< which need not wait for this one's data
};

}  // namespace rasterlab
