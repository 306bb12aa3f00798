#include "datapath/full_datapath.hpp"

#include <fmt/format.h>

#include <utility>

#include "datapath/tile_shapes.hpp"

namespace rasterlab {
FullDatapath::FullDatapath(const MachineConfig& config, Hardware& hardware)
    : config_(config),
      hardware_(hardware),
      totals_(hardware.processor_totals()),
      layer_(config.layer(0)),
      layout_(WordLayout::of_picture(config)),
      channels_(config, 0),
      wiring_(config),
      bounds_{0, 0, layer_.width, layer_.rows},
      checks_writes_(has_cells()),
      pattern_values_(to_size(WordLayout::of_scratch(config).width() + pixel_block)),
      copied_values_(pattern_values_),
      arithmetic_values_(pattern_values_),
      window_ids_(pattern_values_),
      fresh_values_(pattern_values_),
      fresh_depths_(pattern_values_),
      old_values_(pattern_values_),
      pattern_coverage_(pattern_values_.size()),
      once_coverage_(pattern_coverage_),
      window_coverage_(pattern_coverage_),
      passed_(pattern_coverage_),
      texel_alphas_(pattern_coverage_),
      copied_coverage_(pattern_coverage_) {
    static_assert(step_kinds <= std::tuple_size_v<decltype(step_times_)>);
    const Frequency clock = Frequency::from_mhz(config.processor.clock_mhz);
    cycle_time_ = clock.edge(1);
    std::ranges::transform(config.processor.cycles, step_times_.begin(),
                           [&](int cycles) { return cycles * cycle_time_; });
    clip_ = bounds_;
    set_colors({});
    if (config.has_cells()) load_builtin_tiles(config.framebuffer, hardware);
}

void FullDatapath::price(std::span<const InstructionSet::OwnStep> steps) {
    for (const auto& [name, usual, step] : steps) {
        const auto given = config_.processor.own_cycles.find(name);
        step_times_[static_cast<std::size_t>(step)] =
            (given != config_.processor.own_cycles.end() ? given->second : usual.count) *
            cycle_time_;
    }
}

Pixel FullDatapath::mixed(int weight, int whole) const {
    if (whole <= 0 || weight < 0 || weight > whole)
        throw Fault(fmt::format("colours cannot be mixed by {} of {}", weight, whole));
    Pixel result = 0;
    for (const ColorWiring::Field& field : wiring_.fields) {
        const std::int64_t sum = std::int64_t{field.of(state.color)} * weight +
                                 std::int64_t{field.of(state.background)} * (whole - weight);
        result |= static_cast<Pixel>((sum + whole / 2) / whole) << field.shift;
    }
    return result;
}

Paint FullDatapath::paint_with(Pixel value) const {
    const BooleanOp op =
        state.rop < RasterOp::add ? BooleanOp{static_cast<std::uint8_t>(state.rop)} : op_copy;
    return {value, op, state.plane_mask};
}

/// Sends what is queued, and gives the work done since the last of them.
Duration FullDatapath::take_work() {
    flush();
    return std::exchange(work_, {});
}

Hardware& FullDatapath::settled() {
    hardware_.finish(take_work());
    return hardware_;
}

void FullDatapath::end_instruction() {
    if (has_cells()) queued_ = 0;  // by an instruction that then failed
    settled();
    if (!once_) return;
    once_ = false;
    for (const Rect span : changed_spans_) std::fill_n(&changed_[{span.x, span.y}], span.width, 0);
    changed_spans_.clear();
}

void FullDatapath::change_each_pixel_once() {
    flush();
    if (changed_.empty()) {
        const WordLayout any_layer = WordLayout::of_scratch(config_);
        changed_ = Grid<std::uint8_t>(any_layer.width(), any_layer.rows());
    }
    once_ = true;
}

void FullDatapath::drop_repeats(SpanWrite& span) {
    std::uint8_t* changed = &changed_[span.start];
    bool whole = true;
    for (std::size_t i = 0; i < to_size(span.width); ++i) {
        const bool fresh = changed[i] == 0 && (span.coverage == nullptr || span.coverage[i] != 0);
        once_coverage_[i] = fresh ? 1 : 0;
        changed[i] |= once_coverage_[i];
        whole &= fresh;
    }
    changed_spans_.push_back({span.start.x, span.start.y, span.width, 1});
    if (!whole) span.coverage = once_coverage_.data();
}

/// A carry crosses planes, so these operations read whole pixels and write the results.
void FullDatapath::resolve_arithmetic(SpanWrite& span) {
    const auto values = std::span(arithmetic_values_).first(to_size(span.width));
    const Pixel top = layout_.all_planes();
    hardware_.read_span(std::exchange(work_, {}), Surface::picture, span.start, top, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] =
            combined(state.rop, (span.values != nullptr ? span.values[i] : span.paint.color) & top,
                     values[i], top);
    }
    span.values = values.data();
}

void FullDatapath::write_unclipped(SpanWrite span) {
    require_pixels();
    if (once_) drop_repeats(span);
    if (checks_writes_) keep_to_window(span);
    if (state.blend != Compose::off) {
        write_blended(span);
        return;
    }
    if (state.rop >= RasterOp::add) resolve_arithmetic(span);
    hardware_.write_span(std::exchange(work_, {}), span);
}

void FullDatapath::write_clipped(SpanWrite span) {
    const Rect visible = visible_part(span.start, span.width, clip_);
    if (visible.empty()) return;
    flush();
    if (span.values != nullptr) span.values += visible.x - span.start.x;
    if (span.coverage != nullptr) span.coverage += visible.x - span.start.x;
    span.start.x = visible.x;
    span.width = visible.width;
    write_unclipped(span);
}

/// The usual case, which needs no call.
[[gnu::always_inline]] inline bool FullDatapath::joins_queued_spans(Point start, int width,
                                                                    Pixel value) {
    if (queued_ > 0 || spans_queued_ == queued_spans_.size() || rewrites_spans() ||
        paint_with(value) != span_paint_ || !clip_.contains(start) || width <= 0 ||
        width > clip_.right() - start.x)
        return false;
    queued_spans_[spans_queued_++] = {std::exchange(work_, {}), start, width};
    return true;
}

void FullDatapath::write_solid(Point start, int width, Pixel value) {
    if (!joins_queued_spans(start, width, value)) write_solid_anew(start, width, value);
}

[[gnu::noinline]] void FullDatapath::write_solid_anew(Point start, int width, Pixel value) {
    const Paint paint = paint_with(value);
    if (rewrites_spans()) {
        write_clipped({Surface::picture, start, width, paint});
        return;
    }
    const Rect visible = visible_part(start, width, clip_);
    if (visible.empty()) return;
    if (queued_ > 0 || spans_queued_ == queued_spans_.size() || paint != span_paint_) {
        flush();
        span_paint_ = paint;
    }
    queued_spans_[spans_queued_++] = {
        std::exchange(work_, {}), {visible.x, visible.y}, visible.width};
}

void FullDatapath::write_mask(Point start, std::span<const std::uint8_t> bits) {
    write_clipped(
        {Surface::picture, start, int_size(bits), paint_with(state.color), nullptr, bits.data()});
}

void FullDatapath::write_values(Point start, std::span<const Pixel> values,
                                std::span<const std::uint8_t> opaque) {
    if (!opaque.empty() && opaque.size() != values.size())
        throw Fault(fmt::format("there are {} flags for {} values", opaque.size(), values.size()));
    write_clipped({Surface::picture, start, int_size(values), paint_with(0), values.data(),
                   opaque.empty() ? nullptr : opaque.data()});
}

void FullDatapath::write_span(Point start, int width) {
    if (state.pattern) {
        write_patterned(start, width);
    } else {
        write_solid(start, width, state.color);
    }
}

[[gnu::noinline]] void FullDatapath::write_patterned(Point start, int width) {
    const Rect visible = visible_part(start, width, clip_);
    const auto tile = state.pattern->row(visible.y % state.pattern->height);
    const auto coverage = std::span(pattern_coverage_).first(to_size(visible.width));
    std::size_t filled = std::min(tile.size(), coverage.size());
    for (std::size_t i = 0; i < filled; ++i)
        coverage[i] = tile[(to_size(visible.x) + i) % tile.size()];
    for (; filled < coverage.size(); filled *= 2)
        std::copy_n(coverage.begin(), std::min(filled, coverage.size() - filled),
                    &coverage[filled]);
    if (state.pattern_transparent) {
        write_mask({visible.x, visible.y}, coverage);
        return;
    }
    std::ranges::transform(coverage, pattern_values_.begin(),
                           [ink = state.color, paper = state.background](std::uint8_t bit) {
                               return bit != 0 ? ink : paper;
                           });
    write_values({visible.x, visible.y}, std::span(pattern_values_).first(coverage.size()));
}

Pixel FullDatapath::read_pixel(Point pixel) {
    Pixel value = 0;
    read_span(pixel, {&value, 1});
    return value;
}

void FullDatapath::read_span(Point start, std::span<Pixel> pixels) {
    require_pixels();
    require_frame_buffer("reading a pixel");
    read_inside(Surface::picture, start, layout_.all_planes(), pixels);
}

void FullDatapath::read_inside(Surface surface, Point start, Pixel planes,
                               std::span<Pixel> pixels) {
    const Rect inside = visible_part(start, std::ssize(pixels), bounds_);
    if (inside.width < std::ssize(pixels)) std::ranges::fill(pixels, 0U);
    if (inside.empty()) return;
    hardware_.read_span(take_work(), surface, {inside.x, inside.y}, planes,
                        pixels.subspan(to_size(inside.x - start.x), to_size(inside.width)));
}

/// A chunk is `blit_words` words of the destination. Source words are read whole, and what a
/// chunk leaves of one is kept for the next, as a barrel shifter does.
void FullDatapath::copy_span(Point from, Point to, int width, std::optional<Pixel> transparent) {
    require_pixels();
    require_frame_buffer("copying pixels");
    const Rect source = visible_part(from, width, bounds_);
    const Rect wanted = visible_part(to, width, clip_);
    if (source.empty() || wanted.empty()) return;
    const std::int64_t distance = std::int64_t{to.x} - from.x;
    if (std::abs(distance) >= bounds_.width) return;
    const auto shift = static_cast<int>(distance);
    const Rect target = intersect(wanted, {source.x + shift, to.y, source.width, 1});
    const Pixel planes =
        state.rop < RasterOp::add && !transparent ? state.plane_mask : layout_.all_planes();
    const int word = layout_.pixels_per_column();
    const int chunk = word * std::max(1, config_.processor.blit_words / layout_.words_per_column());
    const auto round_down = [word](int x) { return x / word * word; };
    const auto read = [&](int left, int right) {
        if (left >= right) return;
        hardware_.read_span(
            take_work(), Surface::picture, {left, from.y}, planes,
            std::span(copied_values_).subspan(to_size(left), to_size(right - left)));
    };
    const auto write = [&](int left, int right) {
        const auto values =
            std::span(copied_values_).subspan(to_size(left - shift), to_size(right - left));
        const auto opaque = std::span(copied_coverage_).first(transparent ? values.size() : 0);
        for (std::size_t i = 0; i < opaque.size(); ++i)
            opaque[i] = values[i] != (*transparent & all_planes()) ? 1 : 0;
        write_values({left, to.y}, values, opaque);
    };
    if (from.y == to.y && shift > 0) {
        int have = target.right() - shift;
        for (int right = target.right(); right > target.left();) {
            const int left = std::max(target.left(), round_down(right + word - 1) - chunk);
            const int need = std::max(target.left() - shift, round_down(left - shift));
            read(need, have);
            have = std::min(have, need);
            write(left, std::exchange(right, left));
        }
        return;
    }
    int have = target.left() - shift;
    for (int left = target.left(); left < target.right();) {
        const int right = std::min(target.right(), round_down(left) + chunk);
        const int need = std::min(target.right() - shift, round_down(right - shift + word - 1));
        read(have, need);
        have = std::max(have, need);
        write(std::exchange(left, right), right);
    }
}

void FullDatapath::write_scratch(Point start, int width, const Paint& paint) {
    require_frame_buffer("the scratch plane");
    if (const Rect inside = visible_part(start, width, bounds_); !inside.empty())
        hardware_.write_span(take_work(),
                             {Surface::scratch, {inside.x, inside.y}, inside.width, paint});
}

void FullDatapath::read_scratch(Point start, std::span<Pixel> bits) {
    require_frame_buffer("the scratch plane");
    read_inside(Surface::scratch, start, 1, bits);
}

}  // namespace rasterlab
