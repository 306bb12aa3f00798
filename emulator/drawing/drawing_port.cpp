#include "drawing/drawing_port.hpp"

namespace rasterlab {

DrawingPort::DrawingPort(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
    : config_(config),
      map_(config),
      memory_(memory),
      timeline_(timeline),
      rules_(config),
      writes_show_(memory.layer(0).writes_show()) {}

void DrawingPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                               const Paint& paint) {
    for (const Point pixel : pixels) {
        work_before(std::exchange(work, work_between), pixel.y);
        write_span({Surface::picture, pixel, 1, paint});
    }
}

void DrawingPort::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    for (const SolidSpan& span : spans) {
        work_before(span.work, span.start.y);
        write_span({Surface::picture, span.start, span.width, paint});
    }
}

void DrawingPort::write_pattern(PatternKind kind, int number) {
    const bool is_tile = kind == PatternKind::tile;
    if (is_tile && config_.framebuffer.tile_memory == TileMemory::own) return;
    const MemoryMap::Extent& extent = map_.patterns(kind);
    const int rows = is_tile ? config_.framebuffer.cell_height : config_.sprites.height;
    store_words(extent.line_address(number * rows), static_cast<int>(rows * extent.line_words));
}

void DrawingPort::select_layer(int layer) {
    memory_.select(layer);
    rules_.select(layer);
    writes_show_ = memory_.layer(layer).writes_show();
}

void DrawingPort::read_span(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels) {
    const SpanWrite span{surface, start, int_size(pixels), {.planes = planes}};
    rules_.of(surface).prepare(span.paint);
    read_words(span);
    memory_.store(surface).read(start, planes, pixels);
}

void DrawingPort::write_fragments(const FragmentSpan& fragments) {
    const Instant shaded = timeline_.now + fragments.width * fragments.shading;
    const auto read = [this](const SpanWrite& span) {
        rules_.of(span.surface).prepare(span.paint);
        read_words(span);
    };
    another_read_follows_ =
        fragments.reads_color && fragments.early_color && fragments.texels.empty();
    if (fragments.reads_depth) read(fragments.depth_read());
    another_read_follows_ = false;
    for (const TexelRead& texel : fragments.texels)
        move_texture_words(texel.address, fragments.texel_words, Direction::read);
    if (const SpanWrite color = fragments.color_read(); color.width > 0) read(color);
    if (fragments.color.width > 0) {
        if (fragments.depths != nullptr) write_span(fragments.depth_write());
        write_span(fragments.color);
    }
    timeline_.work_until(shaded);
}

void DrawingPort::end_primitive(Duration work, PrimitiveKind kind) {
    timeline_.work(work);
    // A mesh may have many triangles in a row that make no access.
    timeline_.reach(timeline_.now);
    rasterizer_.triangles += kind == PrimitiveKind::triangle ? 1 : 0;
}

void DrawingPort::store(const SpanWrite& span, const WordRun& run, int left, int right,
                        Instant time) {
    memory_.store(span.surface).write(span, left, right, run.slice.planes, time);
    // A pixel counts once, when its last slice lands.
    if (span.surface != Surface::picture || run.slice.index != rules_.picture.slices().back().index)
        return;
    timeline_.totals.pixels += right - left;
    if (span.coverage != nullptr) {
        timeline_.totals.pixels -= std::count(span.coverage + (left - span.start.x),
                                              span.coverage + (right - span.start.x), 0);
    }
}

void DrawingPort::report(AccessRun access, const SpanWrite& span, const WordRun& run, int left,
                         int right) {
    access.surface = span.surface;
    access.layer = memory_.layer_of(span.surface);
    access.buffer = buffer_of(span.surface);
    access.first = {left, span.start.y};
    access.width = right - left;
    access.planes = run.slice.planes;
    access.coverage = span.coverage != nullptr ? span.coverage + (left - span.start.x) : nullptr;
    observer_->on_access(access);
}

}  // namespace rasterlab
