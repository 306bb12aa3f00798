// What the datapath does for fragments: the depth test, the texture, blending and the dither.
#include <fmt/format.h>

#include <cmath>

#include "datapath/full_datapath.hpp"
#include "datapath/ramps.hpp"

namespace rasterlab {
namespace {

/// A value that lies half way goes up, however it was rounded on the way.
constexpr double nearest = 0.5 + 1e-7;

constexpr std::array<double, 4> all_nearest{nearest, nearest, nearest, nearest};

/// Bits 0 to 2 are the results where the new z is less, equal and greater.
constexpr std::array<unsigned, depth_test_names.size()> depth_outcomes{7, 1, 3, 4, 6, 2, 7};

/// Leaves out the pixels that failed at either end, and the flags if no other did.
void keep_to_passed(FragmentSpan& fragments) {
    SpanWrite& color = fragments.color;
    int first = 0;
    while (first < color.width && color.coverage[first] == 0) ++first;
    while (first < color.width && color.coverage[color.width - 1] == 0) --color.width;
    color.start.x += first;
    color.width -= first;
    color.values += first;
    color.coverage += first;
    if (fragments.depths != nullptr) fragments.depths += first;
    const std::span flags(color.coverage, to_size(color.width));
    if (std::ranges::find(flags, 0) == flags.end()) color.coverage = nullptr;
}

/// How many texels wide a pixel is, along the longer of its sides.
double footprint_of(const Fragment& at, const Fragment& across, const Fragment& down) {
    const auto squared = [&](const Fragment& step) {
        const double u = (step.u * at.q - at.u * step.q) / (at.q * at.q);
        const double v = (step.v * at.q - at.v * step.q) / (at.q * at.q);
        return u * u + v * v;
    };
    return std::sqrt(std::max(squared(across), squared(down)));
}

}  // namespace

Fragment FullDatapath::fragment_of(Pixel value) const {
    Fragment fragment{.q = 1};
    for (std::size_t i = 0; i < channels_.count(); ++i)
        fragment.channels[i] = channels_.of(value, i);
    return fragment;
}

/// A span that does not follow the last one probably begins a small triangle.
void FullDatapath::expect_fragments_below(Rect span) {
    constexpr int side = 14;
    if (std::exchange(next_fragment_row_, span.y + 1) == span.y) return;
    hardware_.expect_fragments(intersect({span.right() - side, span.y, 2 * side, side + 1}, clip_),
                               state.depth_test != DepthTest::off);
}

void FullDatapath::write_fragments(Point start, int width, const Fragment& first,
                                   const Fragment& across, const Fragment& down) {
    const Rect visible = visible_part(start, width, clip_);
    if (visible.empty()) return;
    flush();
    require_pixels();
    if (state.depth_test != DepthTest::off && layer_number_ != 0)
        throw Fault("only the picture has a z-buffer; on another layer use 'depth_test off'");
    expect_fragments_below(visible);
    const int most = config_.rasterizer.span_pixels;
    for (int left = visible.left(), right = 0; left < visible.right(); left = right) {
        right = most == 0 ? visible.right() : std::min(visible.right(), (left / most + 1) * most);
        shade({left, start.y}, right - left,
              {first, across, down, static_cast<double>(left) - start.x});
    }
}

void FullDatapath::shade(Point start, int pixels, const Slopes& slopes) {
    FragmentSpan fragments{start, pixels, time_for(Step::shade_pixel)};
    SpanWrite& span = fragments.color;
    span.start = start;
    span.width = pixels;
    span.paint = paint_with(0);
    if (once_) drop_repeats(span);
    if (checks_writes_) keep_to_window(span);
    bool all_pass = span.coverage == nullptr && !state.texture;
    if (state.depth_test != DepthTest::off) {
        all_pass &= test_depths(fragments, slopes);
    } else {
        std::fill_n(passed_.begin(), pixels, 1);
    }
    for (std::size_t i = 0; span.coverage != nullptr && i < to_size(pixels); ++i)
        passed_[i] &= span.coverage[i];
    if (state.texture) {
        map_texture(fragments, slopes);
    } else {
        interpolate_colors(span, slopes);
    }
    span.coverage = all_pass ? nullptr : passed_.data();
    write_passed(fragments);
}

bool FullDatapath::test_depths(FragmentSpan& fragments, const Slopes& slopes) {
    const auto blocks = static_cast<int>(ceil_div(fragments.width, pixel_block));
    const std::span<Pixel> old =
        std::span(old_values_)
            .first(to_size(std::min(blocks * pixel_block, bounds_.width - fragments.start.x)));
    hardware_.peek_span(Surface::depth, fragments.start, old);
    const Ramp depths{slopes.first.z, slopes.across.z, low_bits(depth_bits()), 0};
    interpolate({&depths, 1}, slopes.skipped, all_nearest, fragments.width, fresh_depths_.data());
    fragments.depths = fresh_depths_.data();
    fragments.reads_depth = state.depth_test != DepthTest::always;
    return compare_depths(fresh_depths_.data(), old.data(),
                          depth_outcomes[static_cast<std::size_t>(state.depth_test)],
                          fragments.width, passed_.data());
}

double FullDatapath::rounding_at(Point pixel) const {
    constexpr double levels = 16;
    return state.dither ? (dither_matrix[to_size(pixel.y % 4)][to_size(pixel.x % 4)] + 0.5) / levels
                        : nearest;
}

void FullDatapath::interpolate_colors(const SpanWrite& span, const Slopes& slopes) {
    std::array<double, 4> dithered;
    for (int i = 0; i < 4 && state.dither; ++i)
        dithered[to_size(i)] = rounding_at(span.start + Point{i, 0});
    std::array<Ramp, 4> ramps;
    for (std::size_t i = 0; i < channels_.count(); ++i)
        ramps[i] = {slopes.first.channels[i], slopes.across.channels[i], channels_.top(i),
                    channels_.shift(i)};
    interpolate(std::span(ramps).first(channels_.count()), slopes.skipped,
                state.dither ? dithered : all_nearest, span.width, fresh_values_.data());
    if (state.blend != Compose::off) std::fill_n(texel_alphas_.begin(), span.width, full_alpha);
}

/// A texel is multiplied by the fragment's colour. Without blending, one that is mostly clear
/// fails.
void FullDatapath::map_texture(FragmentSpan& fragments, const Slopes& slopes) {
    if (layer_number_ != 0 && channels_ != Channels(config_, 0))
        throw Fault(
            "a texture has the picture's planes, and this layer has others; use 'texture off'");
    const TextureMap& texture = *state.texture;
    texel_reads_.clear();
    for (std::size_t i = 0; i < to_size(fragments.width); ++i) {
        if (passed_[i] == 0) continue;
        const Point pixel = fragments.start + Point{static_cast<int>(i), 0};
        const Fragment at = slopes.first + slopes.across * slopes.steps_to(i);
        const double footprint = state.filter == TextureFilter::mipmap
                                     ? footprint_of(at, slopes.across, slopes.down)
                                     : 1;
        const TextureMap::Sample texel = texture.sample(state.filter, at.u / at.q, at.v / at.q,
                                                        footprint, pixel.x, texel_reads_);
        fresh_values_[i] = 0;
        for (std::size_t channel = 0; channel < channels_.count(); ++channel) {
            const double top = channels_.top(channel);
            const double level =
                at.channels[channel] * (channel == Channels::alpha ? 1 : texel[channel] / top);
            fresh_values_[i] |=
                channels_.placed(quantised(level, rounding_at(pixel), top), channel);
        }
        texel_alphas_[i] = static_cast<std::uint8_t>(
            quantised(texel[Channels::alpha] * full_alpha, nearest, full_alpha));
        if (texel_alphas_[i] <= (state.blend == Compose::off ? full_alpha / 2 : 0)) passed_[i] = 0;
    }
    fragments.texels = texel_reads_;
    fragments.texel_words = texture.texel_words();
    if (slopes.across.q != 0) fragments.shading += time_for(Step::divide);
}

void FullDatapath::write_blended(SpanWrite span) {
    for (std::size_t i = 0; i < to_size(span.width); ++i) {
        fresh_values_[i] = span.values != nullptr ? span.values[i] : span.paint.color;
        passed_[i] = span.coverage == nullptr || span.coverage[i] != 0 ? 1 : 0;
        texel_alphas_[i] = full_alpha;
    }
    span.coverage = passed_.data();
    FragmentSpan fragments{.start = span.start, .width = span.width, .color = span};
    write_passed(fragments);
}

/// Its `color` is as wide as all the fragments, whose values are the fresh ones.
void FullDatapath::write_passed(FragmentSpan& fragments) {
    if (state.blend != Compose::off || state.rop >= RasterOp::add) combine_with_buffer(fragments);
    fragments.color.values = fresh_values_.data();
    if (fragments.color.coverage != nullptr) keep_to_passed(fragments);
    hardware_.write_fragments(std::exchange(work_, {}), fragments);
}

void FullDatapath::combine_with_buffer(FragmentSpan& fragments) {
    const std::span<Pixel> old = std::span(old_values_).first(to_size(fragments.width));
    hardware_.peek_span(Surface::picture, fragments.start, old);
    const Pixel top = all_planes();
    for (std::size_t i = 0; i < old.size(); ++i) {
        Pixel& value = fresh_values_[i];
        if (state.blend != Compose::off) {
            constexpr Pixel whole = full_alpha * full_alpha;
            const Pixel alpha =
                (channels_.alpha_of(value) * state.alpha * texel_alphas_[i] + whole / 2) / whole;
            value = composed(state.blend, channels_, value, alpha, old[i]);
        }
        if (state.rop >= RasterOp::add) value = combined(state.rop, value & top, old[i], top);
    }
    fragments.reads_color = reads_destination(state.blend) || state.rop >= RasterOp::add;
    fragments.early_color = config_.rasterizer.early_color_read;
    if (state.blend != Compose::off) fragments.shading += time_for(Step::blend_pixel);
}

void FullDatapath::write_depths(Point start, int width, Pixel depth) {
    hardware_.write_span(take_work(), {Surface::depth, start, width, {depth}});
}

void FullDatapath::end_primitive(PrimitiveKind kind) {
    if (kind != PrimitiveKind::triangle && !config_.rasterizer.has_engines()) return;
    hardware_.end_primitive(take_work(), kind);
    // A band finds a triangle in its bucket as the words of `triangle`.
    constexpr int triangle_words = 14;
    if (kind == PrimitiveKind::triangle) list_in_bands(triangle_words * time_for(Step::decode));
}

}  // namespace rasterlab
