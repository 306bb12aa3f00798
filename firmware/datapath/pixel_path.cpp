#include "datapath/pixel_path.hpp"

#include "datapath/stages/blend.hpp"
#include "datapath/stages/clip.hpp"
#include "datapath/stages/depth.hpp"
#include "datapath/stages/once.hpp"
#include "datapath/stages/raster_op.hpp"
#include "datapath/stages/store.hpp"
#include "datapath/stages/texture.hpp"
#include "datapath/stages/window.hpp"

namespace rasterlab {
namespace {

/// Only fragments can be blended, so a plain span that is to be blended becomes fragments.
FragmentSpan as_fragments(SpanContext& context, const SpanWrite& span) {
    FragmentSpan fragments{.start = span.start, .width = span.width, .color = span};
    for (std::size_t i = 0; i < to_size(span.width); ++i) {
        context.colors[i] = span.values != nullptr ? span.values[i] : span.paint.color;
        context.passed[i] = covers(span, i) ? 1 : 0;
    }
    fragments.color.coverage = context.passed.data();
    return fragments;
}

void pass_all_stages(SpanContext& context, Point start, int width, const Fragment& first,
                     const Fragment& across, const Fragment& down, VectorUnit unit) {
    const Rect visible = visible_part(start, width, context.clip);
    if (visible.empty()) return;
    context.layer.require_pixels();
    if (context.state.depth_test != DepthTest::off && context.layer.number != 0)
        throw Fault("only the picture has a z-buffer; on another layer use 'depth_test off'");
    // A rasterizer may take a long span in pieces, which end at multiples of `most`.
    const int most = context.config.rasterizer.span_pixels;
    for (int left = visible.left(), right = 0; left < visible.right(); left = right) {
        right = most == 0 ? visible.right() : std::min(visible.right(), (left / most + 1) * most);
        const Slopes slopes{first, across, down, static_cast<double>(left) - start.x, unit};
        FragmentSpan fragments = context.blank;
        fragments.start = {left, start.y};
        fragments.color.start = {left, start.y};
        fragments.width = fragments.color.width = right - left;
        fragments.shading = context.time_for(Step::shade_pixel);
        fragments.color.paint = paint_of(context.state, 0);
        drop_repeats(context, fragments.color);
        keep_to_window(context, fragments.color);
        const bool any_passed = test_depths(context, fragments, slopes);
        if (context.state.texture) {
            map_texture(context, fragments, slopes);
        } else if (any_passed) {
            shade(context, fragments, slopes);
        }
        blend(context, fragments);
        apply_raster_op(context, fragments);
        store(context, fragments);
    }
}

RASTERLAB_FOR_AVX2 [[gnu::flatten]] void pass_by_avx2(SpanContext& context, Point start, int width,
                                                      const Fragment& first, const Fragment& across,
                                                      const Fragment& down) {
    pass_all_stages(context, start, width, first, across, down, VectorUnit::avx2);
}

}  // namespace

void pass_span(SpanContext& context, SpanWrite span) {
    if (!clip_span(span, context.clip)) return;
    context.layer.require_pixels();
    drop_repeats(context, span);
    keep_to_window(context, span);
    if (context.state.blend == Compose::off) {
        apply_raster_op(context, span);
        store(context, span);
        return;
    }
    FragmentSpan fragments = as_fragments(context, span);
    blend(context, fragments);
    apply_raster_op(context, fragments);
    store(context, fragments);
}

Pixel pass_partly(SpanContext& context, Point pixel, int weight, int whole) {
    SpanWrite span{Surface::picture, pixel, 1, paint_of(context.state, context.state.color)};
    drop_repeats(context, span);
    keep_to_window(context, span);
    FragmentSpan fragments = as_fragments(context, span);
    blend(context, fragments);
    const Pixel old = context.old.front();
    context.colors.front() =
        context.layer.channels.mixed(context.colors.front(), old, weight, whole);
    fragments.reads_color = true;
    apply_raster_op(context, fragments);
    store(context, fragments);
    return old;
}

void pass_fragments(SpanContext& context, Point start, int width, const Fragment& first,
                    const Fragment& across, const Fragment& down) {
    if (context.unit == VectorUnit::base) {
        pass_all_stages(context, start, width, first, across, down, VectorUnit::base);
    } else {
        pass_by_avx2(context, start, width, first, across, down);
    }
}

}  // namespace rasterlab
