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
#include "drawing/fragments.hpp"
#include "surfaces/patterns.hpp"

namespace rasterlab {

class Hardware {
public:
    Hardware() = default;
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;
    virtual ~Hardware() = default;

    // Coordinates are inside the selected layer's buffer, or its map if it has cells. Spans are not
    // empty, and layers, tiles and sprites exist.

    /// Single pixels, in order.
    virtual void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                              const Paint& paint) = 0;
    virtual void write_spans(std::span<const SolidSpan> spans, const Paint& paint) = 0;
    virtual void write_span(Duration work, const SpanWrite& span) = 0;
    /// Reads the words that hold `planes`; the other planes of `pixels` come back as 0.
    virtual void read_span(Duration work, Surface surface, Point start, Pixel planes,
                           std::span<Pixel> pixels) = 0;
    virtual void write_fragments(Duration work, const FragmentSpan& fragments) = 0;
    /// The accesses of storing a texture, at an address among the textures. Waits for them.
    virtual void write_texture(Duration work, std::int64_t address, std::int64_t words) = 0;
    /// After a triangle's last access, and with engines after any instruction's.
    virtual void end_primitive(Duration work, PrimitiveKind kind) = 0;
    /// The accesses of storing a tile or a sprite, if it lies in the memory. It changes no pixel.
    virtual void write_pattern(Duration work, PatternKind kind, int number) = 0;
    /// With bands, after an instruction's last access. Gives whether it drew, and so is in the
    /// list.
    virtual bool list_instruction(Duration decoding) = 0;
    /// Returns when the write in flight has landed.
    virtual void finish(Duration work) = 0;

    // These follow a `finish`.

    /// Waits until the engines have done all that they were given. So do the waits and `swap`.
    virtual void drain() = 0;
    virtual void select_layer(int layer) = 0;
    /// Whose buffer of the picture is drawn: 0 for the left eye's.
    virtual void select_eye(int eye) = 0;
    virtual void write_table(Pixel window, Pixel index, DacCodes codes) = 0;
    /// The pixel of the selected layer that is shown at its top left, from the next line fetched.
    virtual void scroll(Point origin) = 0;
    /// Where an overlay's top left shows, from the next field whose fetch begins.
    virtual void place_layer(int layer, Point position) = 0;
    /// Cells of one row that have been written show from now on.
    virtual void show_cells(Point first, int count) = 0;
    virtual void set_tile(int number, Pattern pattern) = 0;
    virtual void set_sprite(int number, Sprite sprite) = 0;
    virtual void wait_vblank() = 0;
    virtual void wait_line(int row) = 0;
    virtual void swap() = 0;
    /// With bands, as the program stops: its list shows from the next frame whose first band has
    /// not been begun.
    virtual void end_list() = 0;
    /// The row of the line that the beam is on, or -1 in vertical blanking.
    [[nodiscard]] virtual int beam_row() const = 0;

    /// A pixel of the selected layer's buffer being drawn, at no cost: for checks, not for drawing.
    [[nodiscard]] virtual Pixel peek(Point pixel) const = 0;
    /// Likewise of the picture or z, for fragments, whose reads are paid for with their writes.
    virtual void peek_span(Surface surface, Point start, std::span<Pixel> pixels) const = 0;
    [[nodiscard]] virtual const ProcessorCounters& processor_totals() const = 0;
};

}  // namespace rasterlab
