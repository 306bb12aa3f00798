#pragma once

#include <map>
#include <optional>

#include "datapath/draw_state.hpp"
#include "geometry/geometry_state.hpp"
#include "machine/hardware.hpp"
#include "rasterlab/datapath.hpp"
#include "support/grid.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// In the fault of whatever cannot be done in bands.
inline constexpr std::string_view needs_frame_buffer = "needs a frame buffer";

/// The part of a span within `box`. Users' instructions may pass anything, so nothing overflows.
inline Rect visible_part(Point start, std::int64_t width, Rect box) {
    const std::int64_t right = std::min<std::int64_t>(start.x + width, box.right());
    const int left = std::max(start.x, box.left());
    if (right <= left || start.y < box.top() || start.y >= box.bottom()) return {};
    return {left, start.y, static_cast<int>(right) - left, 1};
}

/// The datapath, with what the instructions that set its state need beyond the public interface.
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
    using Datapath::write_pixel;
    using Datapath::write_values;
    [[nodiscard]] Rect bounds() const override { return bounds_; }
    [[nodiscard]] Rect picture() const override;
    [[nodiscard]] int planes() const override { return layer_.planes; }
    [[nodiscard]] Pixel color() const override { return state.color; }
    [[nodiscard]] Pixel background() const override { return state.background; }
    [[nodiscard]] Pixel mixed(int weight, int whole) const override;
    [[nodiscard]] const Style& style() const override { return state; }
    [[nodiscard]] const Glyph* glyph(char32_t character) const override {
        return font().glyph_for(character);
    }
    [[nodiscard]] int font_ascent() const override { return font().ascent; }
    [[nodiscard]] int font_descent() const override { return font().descent; }
    void write_pixel(Point pixel, Pixel value) override { write_solid(pixel, 1, value); }
    void write_pixels(std::span<const Point> pixels, Step step) override;
    void write_span(Point start, int width) override;
    void write_mask(Point start, std::span<const std::uint8_t> bits) override;
    void write_solid(Point start, int width, Pixel value) override;
    void write_values(Point start, std::span<const Pixel> values,
                      std::span<const std::uint8_t> opaque) override;
    [[nodiscard]] int depth_bits() const override { return config_.framebuffer.depth_bits; }
    [[nodiscard]] Fragment fragment_of(Pixel value) const override;
    void write_fragments(Point start, int width, const Fragment& first, const Fragment& across,
                         const Fragment& down) override;
    void end_triangle() override { end_primitive(PrimitiveKind::triangle); }
    Pixel read_pixel(Point pixel) override;
    void read_span(Point start, std::span<Pixel> pixels) override;
    [[nodiscard]] int pixels_per_word() const override { return layout_.pixels_per_column(); }
    void copy_span(Point from, Point to, int width, std::optional<Pixel> transparent) override;
    void clear_scratch(Point start, int width) override {
        write_scratch(start, width, {0, op_copy, 1});
    }
    void invert_scratch(Point start, int width) override {
        write_scratch(start, width, {1, op_xor, 1});
    }
    void read_scratch(Point start, std::span<Pixel> bits) override;
    void change_each_pixel_once() override;

    /// At the machine's prices, where it has any.
    void price(std::span<const InstructionSet::OwnStep> steps);
    /// The most entries that this instruction's stack has held.
    [[nodiscard]] std::int64_t deepest_stack() const { return deepest_stack_; }
    void forget_stack_depth() { deepest_stack_ = 0; }

    /// The z-buffer has no clip, and must exist.
    void write_depths(Point start, int width, Pixel depth);
    /// What has been drawn since the last is one primitive. An instruction's end is one of no
    /// special kind.
    void end_primitive(PrimitiveKind kind);

    void set_clip(Rect box) { clip_ = intersect(box, bounds_); }
    void set_colors(const Colors& colors);
    [[nodiscard]] const Colors& colors() const { return colors_; }

    // Layers, window IDs, tiles and sprites must exist.
    void select_layer(int number);
    /// Nothing for any window.
    void set_window(std::optional<Pixel> id);
    void swap();
    /// Throws Fault if the picture is drawn in bands.
    void require_frame_buffer(std::string_view for_what) const;

    /// The hardware, once all that was asked of it so far is done.
    Hardware& settled();
    [[nodiscard]] Hardware& hardware() { return hardware_; }
    Duration take_work();
    /// Throws the Fault that an instruction's last writes may still hold.
    void complete(Duration decoding) {
        if (checks_writes_ || hands_on_) complete_with_checks(decoding);
    }
    /// Waits for the last write, and forgets what was for this instruction only.
    void end_instruction();
    void end_program();
    /// With bands: whether a program that stops leaves its list unshown, for the next to add to.
    void keep_list_open(bool keeps) { keeps_list_open_ = keeps; }

    [[nodiscard]] const MachineConfig& config() const { return config_; }
    /// These four of the layer that is selected.
    [[nodiscard]] int layer_number() const { return layer_number_; }
    [[nodiscard]] bool has_cells() const { return layer_.kind == LayerKind::cells; }
    [[nodiscard]] Pixel all_planes() const { return low_bits(layer_.planes); }
    [[nodiscard]] const WordLayout& layout() const { return layout_; }
    [[nodiscard]] std::optional<Pixel> window() const { return window_; }
    [[nodiscard]] Duration time_for(Step step) const {
        return step_times_[static_cast<std::size_t>(step)];
    }
    [[nodiscard]] Duration cycle_time() const { return cycle_time_; }
    [[nodiscard]] const ProcessorCounters& totals() const { return totals_; }

    DrawState state;
    GeometryState geometry;

private:
    [[nodiscard]] const Font& font() const { return state.font ? *state.font : builtin_font(); }
    void write_scratch(Point start, int width, const Paint& paint);
    void read_inside(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels);
    bool joins_queued_spans(Point start, int width, Pixel value);
    void write_solid_anew(Point start, int width, Pixel value);
    void flush_spans();
    /// Leaves the first `count` queued pixels that `keeps`, and gives how many they are.
    template <typename Keeps>
    std::size_t sift_pixels(std::size_t count, const Keeps& keeps);
    void flush_pixels() override;
    void let_time_pass() override { settled(); }
    void flush();
    void write_patterned(Point start, int width);
    [[nodiscard]] Paint paint_with(Pixel value) const;
    void write_clipped(SpanWrite span);
    void write_unclipped(SpanWrite span);
    void drop_repeats(SpanWrite& span);
    void resolve_arithmetic(SpanWrite& span);
    /// Whether a write must pass `write_unclipped`.
    [[nodiscard]] bool rewrites_spans() const {
        return once_ || state.rop >= RasterOp::add || state.blend != Compose::off || checks_writes_;
    }

    void require_pixels() const;
    void keep_to_window(SpanWrite& span);
    void complete_with_checks(Duration decoding);
    void list_in_bands(Duration decoding);

    /// The values of some fragments, of which the first is `skipped` pixels on.
    struct Slopes {
        const Fragment& first;
        const Fragment& across;
        const Fragment& down;
        double skipped;

        [[nodiscard]] double steps_to(std::size_t pixel) const {
            return skipped + static_cast<int>(pixel);
        }
    };
    void expect_fragments_below(Rect span);
    void shade(Point start, int pixels, const Slopes& slopes);
    /// Gives whether all pass.
    bool test_depths(FragmentSpan& fragments, const Slopes& slopes);
    [[nodiscard]] double rounding_at(Point pixel) const;
    void interpolate_colors(const SpanWrite& span, const Slopes& slopes);
    void map_texture(FragmentSpan& fragments, const Slopes& slopes);
    void write_blended(SpanWrite span);
    void write_passed(FragmentSpan& fragments);
    void combine_with_buffer(FragmentSpan& fragments);

    const MachineConfig& config_;
    Hardware& hardware_;
    const ProcessorCounters& totals_;
    int layer_number_ = 0;
    Layer layer_;
    WordLayout layout_;
    Channels channels_;
    ColorWiring wiring_;
    Rect bounds_;
    Colors colors_;
    std::optional<Pixel> window_;
    bool checks_writes_ = false;  ///< a window gates them, or the layer has no pixels
    /// To bands or engines, an instruction at a time.
    bool hands_on_ = config_.draws_in_bands() || config_.rasterizer.has_engines();
    std::vector<TexelRead> texel_reads_;
    int next_fragment_row_ = -1;
    int listed_ = 0;  ///< with bands, instructions since the last swap
    bool keeps_list_open_ = false;

    // Solid spans are batched as single pixels are. Those queued here came before any such pixel.
    std::array<SolidSpan, 128> queued_spans_{};
    std::size_t spans_queued_ = 0;
    Paint span_paint_;

    bool once_ = false;
    Grid<std::uint8_t> changed_;  ///< in the processor's own memory, so free
    std::vector<Rect> changed_spans_;

    // Room for one row, in whole blocks of pixels, for each step that rewrites a span.
    std::vector<Pixel> pattern_values_, copied_values_, arithmetic_values_, window_ids_;
    std::vector<Pixel> fresh_values_, fresh_depths_, old_values_;
    std::vector<std::uint8_t> pattern_coverage_, once_coverage_, window_coverage_, passed_,
        texel_alphas_, copied_coverage_;
};

}  // namespace rasterlab
