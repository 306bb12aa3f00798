// What the display processor is wired to. `Machine` is the implementation; the tests hold a
// second, slow one behind the same interface.
//
// Each call takes `work`: processor time spent since the previous call. Writes are posted: the
// processor goes on while its last write is in flight, and stalls if it gets to the next access
// first. A read waits for its data.
#pragma once

#include <span>

#include "color/dac.hpp"
#include "drawing/counters.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

class Hardware {
public:
    Hardware() = default;
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;
    virtual ~Hardware() = default;

    // Coordinates are inside the buffer, and spans are not empty.

    /// Single pixels, in order.
    virtual void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                              const Paint& paint) = 0;
    virtual void write_spans(std::span<const SolidSpan> spans, const Paint& paint) = 0;
    virtual void write_span(Duration work, const SpanWrite& span) = 0;
    /// Reads the words that hold `planes`; the other planes of `pixels` come back as 0.
    virtual void read_span(Duration work, Surface surface, Point start, Pixel planes,
                           std::span<Pixel> pixels) = 0;
    /// Returns when the write in flight has landed.
    virtual void finish(Duration work) = 0;

    // These follow a `finish`.

    virtual void write_table(Pixel index, DacCodes codes) = 0;
    /// The pixel of the buffer that is shown top left, from the next line fetched.
    virtual void scroll(Point origin) = 0;
    virtual void wait_vblank() = 0;
    virtual void wait_line(int row) = 0;
    virtual void swap() = 0;
    /// The row of the line that the beam is on, or -1 in vertical blanking.
    [[nodiscard]] virtual int beam_row() const = 0;

    /// A pixel of the buffer being drawn, at no cost: for checks, not for drawing.
    [[nodiscard]] virtual Pixel peek(Point pixel) const = 0;
    [[nodiscard]] virtual const ProcessorCounters& processor_totals() const = 0;
};

}  // namespace rasterlab
