#include "datapath/full_datapath.hpp"

#include <fmt/format.h>

#include "datapath/pixel_path.hpp"
#include "datapath/span_sources.hpp"
#include "datapath/stages/clip.hpp"
#include "datapath/stages/once.hpp"
#include "datapath/stages/raster_op.hpp"
#include "program/tile_shapes.hpp"

namespace rasterlab {

void require_layer(const char* who, const Datapath& datapath, int number) {
    if (datapath.has_layer(number)) return;
    if (number == Datapath::window_ids)
        throw Fault(
            fmt::format("{}: this machine has no window IDs; set framebuffer.window_bits", who));
    if (number < 0 || number > overlay_count)
        throw Fault(
            fmt::format("{}: the layer is {}, outside -1 to {}", who, number, overlay_count));
    throw Fault(fmt::format("{0}: this machine has no layer {1}; set layer{1}.kind", who, number));
}

FullDatapath::FullDatapath(const MachineConfig& config, Hardware& hardware)
    : totals_(hardware.processor_totals()),
      layer_(config, 0),
      context_{config, hardware, state, layer_, clip_, step_times_, work_} {
    static_assert(step_kinds <= std::tuple_size_v<decltype(step_times_)>);
    cycle_time_ = Frequency::from_mhz(config.processor.clock_mhz).edge(1);
    std::ranges::transform(config.processor.cycles, step_times_.begin(),
                           [&](int cycles) { return cycles * cycle_time_; });
    clip_ = layer_.bounds();
    set_colors({});
    if (config.has_cells()) load_builtin_tiles(config.framebuffer, hardware);
}

void FullDatapath::price(std::span<const InstructionSet::OwnStep> steps) {
    for (const auto& [name, usual, step] : steps) {
        const auto given = config().processor.own_cycles.find(name);
        step_times_[static_cast<std::size_t>(step)] =
            (given != config().processor.own_cycles.end() ? given->second : usual.count) *
            cycle_time_;
    }
}

int FullDatapath::layer() const {
    return layer_.number == window_layer ? window_ids : layer_.number;
}

bool FullDatapath::has_layer(int number) const {
    if (number == window_ids) return config().framebuffer.window_bits > 0;
    return number >= 0 && number <= overlay_count && config().layer(number).exists();
}

void FullDatapath::select_layer(int number) {
    require_layer("select_layer", *this, number);
    if (number == layer()) return;
    complete();  // a primitive lies on one layer
    if (!program_choice_) program_choice_ = {layer(), clip_};
    set_layer(number);
    if (number == program_choice_->first) clip_ = program_choice_->second;
}

void FullDatapath::set_layer(int number) {
    if (number == window_ids) number = window_layer;
    settled().select_layer(number);
    layer_ = DrawnLayer(config(), number);
    clip_ = bounds();
    set_colors(colors_);
}

Rect FullDatapath::picture() const {
    if (layer_.number != 0 && layer_.number != window_layer) return bounds();
    return {0, 0, config().picture_width(), config().picture_height()};
}

void FullDatapath::set_colors(const Colors& colors) {
    colors_ = colors;
    state.color = colors.color & layer_.all_planes();
    state.background = colors.background & layer_.all_planes();
    state.plane_mask = colors.plane_mask & layer_.all_planes();
}

Pixel FullDatapath::mixed(int weight, int whole) const {
    if (whole <= 0 || weight < 0 || weight > whole)
        throw Fault(fmt::format("colours cannot be mixed by {} of {}", weight, whole));
    Pixel result = 0;
    for (const ColorWiring::Field& field : layer_.wiring.fields) {
        const std::int64_t sum = std::int64_t{field.of(state.color)} * weight +
                                 std::int64_t{field.of(state.background)} * (whole - weight);
        result |= static_cast<Pixel>((sum + whole / 2) / whole) << field.shift;
    }
    return result;
}

Fragment FullDatapath::fragment_of(Pixel value) const {
    Fragment fragment{.q = 1};
    for (std::size_t i = 0; i < layer_.channels.count(); ++i)
        fragment.channels[i] = layer_.channels.of(value, i);
    return fragment;
}

void FullDatapath::write_pixels(std::span<const Point> pixels, Step step) {
    if (pixels.empty() || queue_.write_at_once(pixels, time_for(step))) return;
    for (const Point pixel : pixels) {
        spend(step);
        queue_.add_pixel(pixel);
    }
}

void FullDatapath::write_partly(Point pixel, int weight, int whole) {
    const Pixel with_background = mixed(weight, whole);
    Pixel other = state.background;
    if (state.blend == Compose::off) {
        write_pixel(pixel, with_background);
    } else if (clip_.contains(pixel)) {
        layer_.require_pixels();
        other = pass_partly(flushed(), pixel, weight, whole);
    }
    if (weight == whole || !clip_.contains(pixel)) return;
    const auto [low, high] = mixed_values_.value_or(std::pair{state.color, state.color});
    mixed_values_ = {std::min(low, other), std::max(high, other)};
}

void FullDatapath::write_span(Point start, int width) {
    if (state.pattern) {
        write_patterned(flushed(), start, width);
    } else {
        queue_.add_span(start, width, state.color);
    }
}

void FullDatapath::write_mask(Point start, std::span<const std::uint8_t> bits) {
    const Paint paint = paint_of(state, state.color);
    pass_span(flushed(), {Surface::picture, start, int_size(bits), paint, nullptr, bits.data()});
}

void FullDatapath::write_values(Point start, std::span<const Pixel> values,
                                std::span<const std::uint8_t> opaque) {
    if (!opaque.empty() && opaque.size() != values.size())
        throw Fault(fmt::format("there are {} flags for {} values", opaque.size(), values.size()));
    pass_span(flushed(), {Surface::picture, start, int_size(values), paint_of(state, 0),
                          values.data(), opaque.empty() ? nullptr : opaque.data()});
}

void FullDatapath::write_fragments(Point start, int width, const Fragment& first,
                                   const Fragment& across, const Fragment& down) {
    pass_fragments(flushed(), start, width, first, across, down);
}

void FullDatapath::copy_span(Point from, Point to, int width, std::optional<Pixel> transparent) {
    copy_pixels(flushed(), from, to, width, transparent);
}

void FullDatapath::change_each_pixel_once() {
    begin_marks(flushed());
}

Pixel FullDatapath::read_pixel(Point pixel) {
    Pixel value = 0;
    read_span(pixel, {&value, 1});
    return value;
}

void FullDatapath::read_span(Point start, std::span<Pixel> pixels) {
    layer_.require_pixels();
    layer_.require_frame_buffer("reading a pixel");
    read_inside(Surface::picture, start, layer_.all_planes(), pixels);
}

void FullDatapath::read_depths(Point start, std::span<Pixel> depths) {
    if (depth_bits() == 0)
        throw Fault("reading z: this machine has no z-buffer; set framebuffer.depth_bits");
    if (layer_.number != 0)
        throw Fault("reading z: only the picture has a z-buffer; select layer 0");
    layer_.require_frame_buffer("reading z");
    read_inside(Surface::depth, start, low_bits(depth_bits()), depths);
}

void FullDatapath::read_scratch(Point start, std::span<Pixel> bits) {
    layer_.require_frame_buffer("the scratch plane");
    read_inside(Surface::scratch, start, 1, bits);
}

void FullDatapath::read_inside(Surface surface, Point start, Pixel planes,
                               std::span<Pixel> pixels) {
    const Rect inside = visible_part(start, std::ssize(pixels), bounds());
    if (inside.width < std::ssize(pixels)) std::ranges::fill(pixels, 0U);
    if (inside.empty()) return;
    hardware().read_span(take_work(), surface, {inside.x, inside.y}, planes,
                         pixels.subspan(to_size(inside.x - start.x), to_size(inside.width)));
}

void FullDatapath::write_scratch(Point start, int width, Pixel bit, BooleanOp op) {
    layer_.require_frame_buffer("the scratch plane");
    SpanWrite span{Surface::scratch, start, width, {bit, op, 1}};
    if (clip_span(span, bounds())) hardware().write_span(take_work(), span);
}

Hardware& FullDatapath::settled() {
    hardware().finish(take_work());
    return hardware();
}

void FullDatapath::end_primitive(PrimitiveKind kind) {
    if (kind != PrimitiveKind::triangle && !tells_primitives_) return;
    hardware().end_primitive(take_work(), kind);
    // A band finds a triangle in its bucket as the words of `triangle`.
    constexpr int triangle_words = 14;
    if (kind == PrimitiveKind::triangle) list_in_bands(triangle_words * time_for(Step::decode));
}

void FullDatapath::complete() {
    queue_.flush();
    end_primitive(PrimitiveKind::other);
    list_in_bands(decoding_);
}

void FullDatapath::end_instruction() {
    if (layer_.has_cells()) queue_.drop_pixels();  // of an instruction that then failed
    settled();
    if (context_.once) forget_marks(context_);
    if (!program_choice_) return;
    set_layer(program_choice_->first);
    clip_ = std::exchange(program_choice_, {})->second;
}

void FullDatapath::list_in_bands(Duration decoding) {
    if (layer_.kind != LayerKind::bands || !hardware().list_instruction(decoding)) return;
    if (++listed_ <= max_listed_instructions) return;
    throw Fault(
        fmt::format("the list of a frame holds at most {} instructions that draw; 'swap' "
                    "shows it, and begins the next",
                    max_listed_instructions));
}

void FullDatapath::swap() {
    listed_ = 0;
    settled().swap();
}

void FullDatapath::end_program() {
    if (has_engines_) settled().drain();
    if (!keeps_list_open_ && std::exchange(listed_, 0) > 0) settled().end_list();
}

}  // namespace rasterlab
