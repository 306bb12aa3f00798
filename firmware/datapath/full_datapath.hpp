// The datapath: the drawing state, and the calls that send spans down the pixel path.
#pragma once

#include "datapath/write_queue.hpp"
#include "geometry/geometry_state.hpp"

namespace rasterlab {

/// Throws Fault unless the machine has that layer. The message begins with `who`.
void require_layer(const char* who, const Datapath& datapath, int number);

/// Beside the public interface, it has what the processor and the instructions that set state need.
class FullDatapath final : public Datapath {
public:
    /// As they were set, which a layer with more planes shows more of.
    struct Colors {
        Pixel color = ~Pixel{0};
        Pixel background = 0;
        Pixel plane_mask = ~Pixel{0};
    };

    FullDatapath(const MachineConfig& config, Hardware& hardware);

    using Datapath::copy_span;
    using Datapath::write_fragments;
    using Datapath::write_values;
    [[nodiscard]] int layer() const override;
    [[nodiscard]] bool has_layer(int number) const override;
    void select_layer(int number) override;
    [[nodiscard]] Rect bounds() const override { return layer_.bounds(); }
    [[nodiscard]] Rect picture() const override;
    [[nodiscard]] int planes() const override { return layer_.planes; }
    [[nodiscard]] Pixel color() const override { return state.color; }
    [[nodiscard]] Pixel background() const override { return state.background; }
    [[nodiscard]] Pixel mixed(int weight, int whole) const override;
    [[nodiscard]] const Style& style() const override { return state; }
    [[nodiscard]] const Glyph* glyph(char32_t code) const override {
        return font().glyph_for(code);
    }
    [[nodiscard]] int font_ascent() const override { return font().ascent; }
    [[nodiscard]] int font_descent() const override { return font().descent; }
    void write_pixel(Point pixel) override { queue_.add_pixel(pixel); }
    void write_pixel(Point pixel, Pixel value) override { queue_.add_span(pixel, 1, value); }
    void write_pixels(std::span<const Point> pixels, Step step) override;
    void write_partly(Point pixel, int weight, int whole) override;
    void write_span(Point start, int width) override;
    void write_mask(Point start, std::span<const std::uint8_t> bits) override;
    void write_solid(Point at, int width, Pixel value) override {
        queue_.add_span(at, width, value);
    }
    void write_values(Point start, std::span<const Pixel> values,
                      std::span<const std::uint8_t> opaque) override;
    [[nodiscard]] int depth_bits() const override { return config().framebuffer.depth_bits; }
    [[nodiscard]] Fragment fragment_of(Pixel value) const override;
    void write_fragments(Point start, int width, const Fragment& first, const Fragment& across,
                         const Fragment& down) override;
    void end_triangle() override { end_primitive(PrimitiveKind::triangle); }
    Pixel read_pixel(Point pixel) override;
    void read_span(Point start, std::span<Pixel> pixels) override;
    void read_depths(Point start, std::span<Pixel> depths) override;
    [[nodiscard]] int pixels_per_word() const override { return layer_.layout.pixels_per_column(); }
    void copy_span(Point from, Point to, int width, std::optional<Pixel> transparent) override;
    void clear_scratch(Point start, int width) override { write_scratch(start, width, 0, op_copy); }
    void invert_scratch(Point start, int width) override { write_scratch(start, width, 1, op_xor); }
    void read_scratch(Point start, std::span<Pixel> bits) override;
    void change_each_pixel_once() override;

    // For the processor.

    /// At the machine's prices, where it has any.
    void price(std::span<const InstructionSet::OwnStep> steps);
    /// The most entries that this instruction's stack has held.
    [[nodiscard]] std::int64_t deepest_stack() const { return deepest_stack_; }
    void forget_stack_depth() { deepest_stack_ = 0; }
    /// The lowest and highest of the values that `write_partly` has mixed since the last call.
    std::optional<std::pair<Pixel, Pixel>> take_mixed_values() {
        return std::exchange(mixed_values_, {});
    }
    /// `decoding` is the time that the instruction's words take to read.
    void begin_instruction(Duration decoding) { decoding_ = decoding; }
    /// Hands on what the instruction drew. Throws the Fault that its last writes may still hold.
    void complete();
    /// Waits for the last write, and forgets what was for this instruction only.
    void end_instruction();
    void end_program();
    /// With bands: whether a program that stops leaves its list unshown, for the next to add to.
    void keep_list_open(bool keeps) { keeps_list_open_ = keeps; }
    [[nodiscard]] Duration time_for(Step step) const { return context_.time_for(step); }
    [[nodiscard]] Duration cycle_time() const { return cycle_time_; }
    [[nodiscard]] const ProcessorCounters& totals() const { return totals_; }

    // For the instructions that set state.

    [[nodiscard]] const MachineConfig& config() const { return context_.config; }
    [[nodiscard]] const DrawnLayer& drawn_layer() const { return layer_; }
    /// Lasts beyond the instruction. The layer must exist. The clip becomes all of it.
    void set_layer(int number);
    void set_clip(Rect box) { clip_ = intersect(box, bounds()); }
    void set_colors(const Colors& colors);
    [[nodiscard]] const Colors& colors() const { return colors_; }
    /// What has been drawn since the last call is one primitive.
    void end_primitive(PrimitiveKind kind);
    void swap();
    /// For an access that bypasses the pixel path. Give that access `take_work()`.
    [[nodiscard]] Hardware& hardware() const { return context_.hardware; }
    /// Sends the queued writes, and gives the processor's work since the last access.
    Duration take_work() { return flushed().take_work(); }
    /// The hardware, once all that was asked of it so far is done.
    Hardware& settled();

    DrawState state;
    GeometryState geometry;

private:
    [[nodiscard]] const Font& font() const { return state.font ? *state.font : builtin_font(); }
    SpanContext& flushed() {
        queue_.flush();
        return context_;
    }
    void let_time_pass() override { settled(); }
    void read_inside(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels);
    void write_scratch(Point start, int width, Pixel bit, BooleanOp op);
    void list_in_bands(Duration decoding);

    const ProcessorCounters& totals_;
    DrawnLayer layer_;
    Colors colors_;
    SpanContext context_;
    WriteQueue queue_{context_};
    Duration decoding_{};
    std::optional<std::pair<Pixel, Pixel>> mixed_values_;
    /// The layer and clip that the program had, once an instruction has called `select_layer`.
    std::optional<std::pair<int, Rect>> program_choice_;
    bool has_engines_ = config().rasterizer.has_engines();
    bool tells_primitives_ = has_engines_ || config().has_primitive_processors();
    int listed_ = 0;  ///< with bands, instructions since the last swap
    bool keeps_list_open_ = false;
};

}  // namespace rasterlab
