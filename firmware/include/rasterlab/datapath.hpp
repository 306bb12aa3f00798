// All that a firmware instruction sees of the machine. Public API.
//
// Clipping, the pattern, blending, the raster op, the plane mask, word packing and timing happen in
// here. An instruction's cost is the steps that it spends and the memory cycles that its calls
// cause.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>

#include "rasterlab/fragment.hpp"
#include "rasterlab/geometry.hpp"
#include "rasterlab/step.hpp"
#include "rasterlab/style.hpp"
#include "rasterlab/time.hpp"

namespace rasterlab {

/// Use it, but do not derive from it: releases add members.
class Datapath {
public:
    Datapath(const Datapath&) = delete;
    Datapath& operator=(const Datapath&) = delete;
    virtual ~Datapath() = default;

    /// The number of the window IDs, as a layer. The picture is 0, and the overlays are 1 to 3.
    static constexpr int window_ids = -1;

    /// The layer being drawn.
    [[nodiscard]] virtual int layer() const = 0;
    [[nodiscard]] virtual bool has_layer(int number) const = 0;
    /// Until this instruction ends, all calls go to that layer. The program's clip holds on the
    /// program's layer; on any other, the clip is all of it. Throws Fault if there is no such
    /// layer.
    virtual void select_layer(int number) = 0;

    /// The buffer being drawn, off-screen rows included.
    [[nodiscard]] virtual Rect bounds() const = 0;
    /// What shows of it: `WIDTH` by `HEIGHT`, or all of a layer over the picture.
    [[nodiscard]] virtual Rect picture() const = 0;
    /// Lies within `bounds()`. Writes are clipped anyway; ask in order to skip needless work.
    [[nodiscard]] Rect clip() const { return clip_; }
    [[nodiscard]] virtual int planes() const = 0;
    [[nodiscard]] virtual Pixel color() const = 0;
    [[nodiscard]] virtual Pixel background() const = 0;
    /// `weight` / `whole` of the way from the background to the colour, for each gun's planes.
    [[nodiscard]] virtual Pixel mixed(int weight, int whole) const = 0;
    [[nodiscard]] virtual const Style& style() const = 0;

    /// Of the current font. A character that it lacks gets a stand-in, or else null.
    [[nodiscard]] virtual const Glyph* glyph(char32_t character) const = 0;
    [[nodiscard]] virtual int font_ascent() const = 0;
    [[nodiscard]] virtual int font_descent() const = 0;

    /// Pays for processor work, at the machine's price for that kind of step.
    void spend(Step step, std::int64_t times = 1) {
        add_work(times * step_times_[static_cast<std::size_t>(step)]);
    }
    void spend(Cycles cycles) { add_work(cycles.count * cycle_time_); }
    [[nodiscard]] Cycles price_of(Step step) const {
        return {step_times_[static_cast<std::size_t>(step)] / cycle_time_};
    }
    /// For the profile, which reports the most entries that an instruction's stack has held.
    void note_stack_depth(std::int64_t entries) {
        deepest_stack_ = std::max(deepest_stack_, entries);
    }

    /// One pixel in the current colour.
    virtual void write_pixel(Point pixel) = 0;
    virtual void write_pixel(Point pixel, Pixel value) = 0;
    /// A pixel of which the current colour covers `weight` / `whole`. Under `blend` the rest keeps
    /// what is there, and otherwise it is the background.
    virtual void write_partly(Point pixel, int weight, int whole) = 0;
    /// For each in turn, spends a `step` and writes it in the current colour.
    virtual void write_pixels(std::span<const Point> pixels, Step step) = 0;
    /// `width` pixels to the right, in the current colour and pattern, a word at a time.
    virtual void write_span(Point start, int width) = 0;
    /// `width` pixels to the right in one value, whatever the pattern.
    virtual void write_solid(Point start, int width, Pixel value) = 0;
    /// The current colour wherever `bits` is not 0.
    virtual void write_mask(Point start, std::span<const std::uint8_t> bits) = 0;
    void write_values(Point start, std::span<const Pixel> values) {
        write_values(start, values, {});
    }
    /// Leaves a pixel alone if its flag in `opaque` is 0. That is empty, or as long as `values`.
    virtual void write_values(Point start, std::span<const Pixel> values,
                              std::span<const std::uint8_t> opaque) = 0;

    /// The bits of a pixel in the z-buffer, or 0 if there is none.
    [[nodiscard]] virtual int depth_bits() const = 0;
    /// A pixel's value taken apart, to be interpolated. Its z is 0.
    [[nodiscard]] virtual Fragment fragment_of(Pixel value) const = 0;
    /// `width` pixels to the right, through the depth test, the texture, blending and the dither.
    /// They begin with `first`, and change by `across` with each. `down` only chooses a mip-map's
    /// level.
    virtual void write_fragments(Point start, int width, const Fragment& first,
                                 const Fragment& across, const Fragment& down) = 0;
    void write_fragments(Point start, int width, const Fragment& first, const Fragment& across) {
        write_fragments(start, width, first, across, {});
    }
    /// After a triangle's last span. It is counted, and handed to the engines if there are any.
    virtual void end_triangle() = 0;

    /// Reads ignore the clip. Outside `bounds()` they give 0 and cost nothing.
    virtual Pixel read_pixel(Point pixel) = 0;
    virtual void read_span(Point start, std::span<Pixel> pixels) = 0;
    /// The z of pixels. Throws Fault without a z-buffer, on a layer other than 0, or with bands.
    virtual void read_depths(Point start, std::span<Pixel> depths) = 0;
    Pixel read_depth(Point pixel) {
        Pixel depth = 0;
        read_depths(pixel, {&depth, 1});
        return depth;
    }
    /// A read of the colour of up to this many pixels, from a multiple of it, costs the same.
    [[nodiscard]] virtual int pixels_per_word() const = 0;
    /// Copies through the blit buffer; the two spans may overlap.
    void copy_span(Point from, Point to, int width) { copy_span(from, to, width, std::nullopt); }
    virtual void copy_span(Point from, Point to, int width, std::optional<Pixel> transparent) = 0;

    /// The scratch plane is one more plane within `bounds()`, which is never shown and has no clip.
    virtual void clear_scratch(Point start, int width) = 0;
    virtual void invert_scratch(Point start, int width) = 0;
    virtual void read_scratch(Point start, std::span<Pixel> bits) = 0;

    /// Until this instruction ends, a second write to a pixel is dropped. For shapes that may
    /// touch themselves, which would otherwise have holes under `rop xor`.
    virtual void change_each_pixel_once() = 0;

    /// This machine's one object of your type `State`, made as `State{}` at its first use after
    /// reset. All instructions that name the type share it. Using it takes no time.
    template <typename State>
    [[nodiscard]] State& own_state() {
        static_assert(std::is_class_v<State> && !std::is_const_v<State>,
                      "own_state needs a struct of your own, without const: its type is its name");
        static_assert(std::is_default_constructible_v<State>,
                      "own_state makes the state as State{}: give each member its value at reset");
        static char name_of_type = 0;  // only its address is used
        std::shared_ptr<void>& state = own_states_[&name_of_type];
        if (state == nullptr) state = std::make_shared<State>();
        return *static_cast<State*>(state.get());
    }

protected:
    Datapath() = default;

    Rect clip_;
    Duration work_{};  ///< of the processor, since its last access
    Duration cycle_time_{};
    std::int64_t deepest_stack_ = 0;
    std::array<Duration, 256> step_times_{};

private:
    virtual void let_time_pass() = 0;

    // Work reaches the machine with the next access. A loop that makes none must be stoppable too.
    void add_work(Duration work) {
        work_ += work;
        if (work_ > std::chrono::milliseconds{100}) [[unlikely]]
            let_time_pass();
    }

    std::map<const void*, std::shared_ptr<void>> own_states_;
};

}  // namespace rasterlab
