#include "reference/reference_machine.hpp"

#include <map>
#include <utility>

namespace rasterlab::reference {

ReferenceMachine::ReferenceMachine(const MachineConfig& config)
    : config_(config), raster_(config), scene_(config, raster_), screen_(config, raster_, scene_) {}

std::size_t ReferenceMachine::bank_of(Surface surface) const {
    if (surface == Surface::scratch) return scene_.scratch_bank();
    if (surface == Surface::depth) return scene_.depth_bank();
    return scene_.layer(surface == Surface::windows ? window_layer : selected_).drawn_bank();
}

void ReferenceMachine::note_landing(const SpanWrite& span) {
    if (config_.layer(selected_).kind != LayerKind::cells)
        note_write(bank_of(span.surface), span.start.y);
}

void ReferenceMachine::spend(Duration work) {
    now_ += work;
    totals_.work += work;
}

Reach ReferenceMachine::wide_reach_of(const SpanWrite& span, int stream, int word) const {
    return wide_reach_in(config_.memory, scene_.banks[bank_of(span.surface)].wiring(), span, stream,
                         word);
}

void ReferenceMachine::change_word(const SpanWrite& span, int stream, int word) {
    WordMemory& bank = scene_.banks[bank_of(span.surface)];
    bank.wiring().for_each_bit(stream, word, [&](int x, int plane, int /*bit*/) {
        bank.paint_bit(span, x, span.start.y, plane);
    });
}

void ReferenceMachine::write_span(Duration work, const SpanWrite& span) {
    spend(work);
    write_streams(span);
}

void ReferenceMachine::write_streams(const SpanWrite& span) {
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
    for (int stream = 0; stream < wiring.streams(); ++stream) write_words(span, stream);
    if (span.surface != Surface::picture || (span.paint.planes & low_bits(wiring.planes)) == 0)
        return;
    for (int x = span.start.x; x < span.start.x + span.width; ++x)
        totals_.pixels += covers(span, x) ? 1 : 0;
}

void ReferenceMachine::write_pixels(Duration work, std::span<const Point> pixels,
                                    Duration work_between, const Paint& paint) {
    in_line_ = true;
    for (const Point pixel : pixels)
        write_span(std::exchange(work, work_between), {Surface::picture, pixel, 1, paint});
    in_line_ = false;
}

void ReferenceMachine::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    for (const SolidSpan& span : spans)
        write_span(span.work, {Surface::picture, span.start, span.width, paint});
}

void ReferenceMachine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                                 std::span<Pixel> pixels) {
    spend(work);
    met_.processor_read = true;
    read_streams({surface, start, int_size(pixels), {.planes = planes}});
    peek_span(surface, start, pixels);
    for (Pixel& pixel : pixels) pixel &= planes;
}

void ReferenceMachine::read_streams(const SpanWrite& span) {
    const Wiring& wiring = scene_.banks[bank_of(span.surface)].wiring();
    for (int stream = 0; stream < wiring.streams(); ++stream) read_words(span, stream);
}

void ReferenceMachine::peek_span(Surface surface, Point start, std::span<Pixel> pixels) const {
    for (int i = 0; i < int_size(pixels); ++i)
        pixels[to_size(i)] = scene_.banks[bank_of(surface)].pixel({start.x + i, start.y});
}

void ReferenceMachine::access_fragments(const FragmentSpan& fragments) {
    const SpanWrite& color = fragments.color;
    met_.hidden_pixel |= fragments.reads_depth && color.width < fragments.width;
    met_.texel |= !fragments.texels.empty();
    met_.wide_texel |= !fragments.texels.empty() && fragments.texel_words > 1;
    const bool early = fragments.reads_color && config_.rasterizer.early_color_read;
    reads_ahead_ = early && fragments.texels.empty();
    if (fragments.reads_depth) read_streams({Surface::depth, fragments.start, fragments.width});
    reads_ahead_ = false;
    read_texels(fragments);
    if (early) read_streams({Surface::picture, fragments.start, fragments.width});
    if (color.width == 0) return;
    met_.color_read |= fragments.reads_color;
    met_.depth_write |= fragments.depths != nullptr;
    if (fragments.reads_color && !early) read_streams({Surface::picture, color.start, color.width});
    if (fragments.depths != nullptr)
        write_streams(
            {Surface::depth, color.start, color.width, {}, fragments.depths, color.coverage});
    write_streams(color);
}

void ReferenceMachine::write_fragments(Duration work, const FragmentSpan& fragments) {
    spend(work);
    const Instant shaded = now_ + fragments.width * fragments.shading;
    access_fragments(fragments);
    spend(std::max(Duration{}, shaded - now_));
}

void ReferenceMachine::end_primitive(Duration work, PrimitiveKind kind) {
    spend(work);
    rasterizer_.triangles += kind == PrimitiveKind::triangle ? 1 : 0;
}

void ReferenceMachine::finish(Duration work) {
    spend(work);
    stall();
}

void ReferenceMachine::write_table(Pixel window, Pixel index, DacCodes codes) {
    run_display_to(now_);
    screen_.mixer.table(window).write(index, codes);
}

void ReferenceMachine::scroll(Point origin) {
    run_display_to(now_);
    scene_.scroll(selected_, origin);
}

void ReferenceMachine::place_layer(int layer, Point position) {
    run_display_to(now_);
    scene_.layer(layer).position.set(now_, position);
}

void ReferenceMachine::note_cell_row(std::size_t bank, int layer, int row) {
    const int height = config_.framebuffer.cell_height;
    for (int y = row * height; y < std::min((row + 1) * height, config_.layer(layer).rows); ++y)
        note_write(bank, y);
}

void ReferenceMachine::show_cells(Point first, int count) {
    run_display_to(now_);
    const std::size_t bank = bank_of(Surface::picture);
    for (int i = 0; i < count; ++i) scene_.show_cell(bank, {first.x + i, first.y});
    note_cell_row(bank, selected_, first.y);
}

void ReferenceMachine::set_tile(int number, Pattern pattern) {
    // The tiles that the firmware has from reset come before any fetch.
    if (now_ > Instant{}) run_display_to(now_);
    scene_.tiles[to_size(number)] = std::move(pattern);
    for (const int layer : config_.layer_numbers()) {
        if (config_.layer(layer).kind != LayerKind::cells) continue;
        const std::size_t bank = scene_.layer(layer).shown.at(now_);
        for (int row = 0; row < scene_.banks[bank].rows(); ++row) {
            for (int column = 0; column < scene_.banks[bank].wiring().width; ++column) {
                if (scene_.cell(layer, bank, {column, row}).tile == number)
                    note_cell_row(bank, layer, row);
            }
        }
    }
}

void ReferenceMachine::set_sprite(int number, Sprite sprite) {
    run_display_to(now_);
    scene_.sprites[to_size(number)] = std::move(sprite);
}

Instant ReferenceMachine::next_time_at(Duration offset) const {
    Instant time{offset};
    while (time <= now_) time += raster_.period;
    return time;
}

int ReferenceMachine::beam_row() const {
    const Duration offset = now_.time_since_epoch() % raster_.period;
    for (const Raster::Field& field : raster_.fields) {
        for (std::size_t scan = field.first_scan; scan < field.end_scan; ++scan) {
            const std::size_t line = field.first_line + scan - field.first_scan;
            if (raster_.line_starts[line] <= offset && offset < raster_.line_starts[line + 1])
                return raster_.scans[scan].row;
        }
    }
    return -1;
}

void ReferenceMachine::wait_vblank() {
    drain();
    const Instant awaited = std::exchange(awaited_line_, never);
    for (const Raster::Field& field : raster_.fields) {
        const Instant began = next_time_at(field.blanking_start) - raster_.period;
        if (awaited == began &&
            now_ - began < raster_.line_starts[field.first_line] - field.blanking_start)
            return;
    }
    now_ = std::min(next_time_at(raster_.fields.front().blanking_start),
                    next_time_at(raster_.fields.back().blanking_start));
}

void ReferenceMachine::wait_line(int row) {
    drain();
    Instant next = never;
    const bool follows = row == std::exchange(awaited_row_, row) + 1;
    for (const Raster::Field& field : raster_.fields) {
        std::size_t scan = field.first_scan;
        while (scan < field.end_scan && raster_.scans[scan].row < row) ++scan;
        const Instant time =
            next_time_at(raster_.line_starts[field.first_line + scan - field.first_scan]);
        if (follows && time - raster_.period == awaited_line_) return;
        next = std::min(next, time);
    }
    now_ = awaited_line_ = next;
}

void ReferenceMachine::swap() {
    drain();
    now_ = std::max(now_, last_changeover_);
    std::map<Instant, Duration> changes;  // to how long before its blanking each is
    for (std::size_t i = 0; i < raster_.fields.size(); ++i) {
        const Duration early =
            std::max(Duration{}, raster_.fields[i].blanking_start - scene_.fetch_starts[i]);
        changes[next_time_at(raster_.fields[i].blanking_start - early)] = early;
    }
    const auto [time, early] = *changes.begin();
    LayerState& picture = scene_.layer(0);
    const std::size_t on_show = picture.shown.at(now_);
    const std::size_t in_line = picture.drawn;
    picture.shown.set(last_changeover_ = time, in_line);
    if (config_.layer(0).buffers == 3) {
        for (picture.drawn = 0; picture.drawn == on_show || picture.drawn == in_line;)
            ++picture.drawn;
        return;
    }
    run_display_to(time);
    picture.drawn = on_show;
    now_ = time + early;
}

}  // namespace rasterlab::reference
