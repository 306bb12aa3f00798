// What the datapath does for layers, window IDs, cells and bands.
#include <fmt/format.h>

#include "datapath/full_datapath.hpp"
#include "datapath/tile_shapes.hpp"

namespace rasterlab {

void FullDatapath::load_builtin_tiles() {
    const FramebufferConfig& buffer = config_.framebuffer;
    for (const auto& [character, glyph] : builtin_font().glyphs) {
        if (std::cmp_less(std::uint32_t{character}, buffer.tiles))
            hardware_.set_tile(
                static_cast<int>(character),
                pattern_of(glyph, builtin_font(), {buffer.cell_width, buffer.cell_height}));
    }
}

void FullDatapath::select_layer(int number) {
    settled().select_layer(number);
    layer_number_ = number;
    layer_ = config_.layer(number);
    layout_ = WordLayout::of_layer(config_, number);
    channels_ = Channels(config_, number);
    wiring_ = ColorWiring(config_, number);
    clip_ = bounds_ = {0, 0, layer_.width, layer_.rows};
    set_colors(colors_);
    set_window(window_);
}

Rect FullDatapath::picture() const {
    if (layer_number_ != 0 && layer_number_ != window_layer) return bounds_;
    return {0, 0, config_.picture_width(), config_.picture_height()};
}

void FullDatapath::set_colors(const Colors& colors) {
    colors_ = colors;
    state.color = colors.color & all_planes();
    state.background = colors.background & all_planes();
    state.plane_mask = colors.plane_mask & all_planes();
}

void FullDatapath::set_window(std::optional<Pixel> id) {
    flush();
    window_ = id;
    checks_writes_ = has_cells() || (id && layer_number_ == 0);
}

void FullDatapath::require_pixels() const {
    if (has_cells()) {
        throw Fault(
            fmt::format("layer {} has cells, not pixels: it takes 'cell', 'cell_text', "
                        "'cell_number' and 'clear'",
                        layer_number_));
    }
}

void FullDatapath::require_frame_buffer(std::string_view for_what) const {
    if (layer_.kind == LayerKind::bands)
        throw Fault(fmt::format("{} {}, and with framebuffer.kind = bands there is none", for_what,
                                needs_frame_buffer));
}

void FullDatapath::keep_to_window(SpanWrite& span) {
    const auto ids = std::span(window_ids_).first(to_size(span.width));
    hardware_.read_span(std::exchange(work_, {}), Surface::windows, span.start, ~Pixel{0}, ids);
    for (std::size_t i = 0; i < ids.size(); ++i)
        window_coverage_[i] =
            ids[i] == window_ && (span.coverage == nullptr || span.coverage[i] != 0) ? 1 : 0;
    span.coverage = window_coverage_.data();
}

void FullDatapath::write_cells(Point first, int count, MapCell cell) {
    const FramebufferConfig& buffer = config_.framebuffer;
    const auto column_from = [&](int x) {
        return static_cast<int>(ceil_div(x, buffer.cell_width));
    };
    const auto row_from = [&](int y) { return static_cast<int>(ceil_div(y, buffer.cell_height)); };
    const Point corner{column_from(clip_.left()), row_from(clip_.top())};
    const Rect cells = intersect({first.x, first.y, count, 1},
                                 {corner.x, corner.y, column_from(clip_.right()) - corner.x,
                                  row_from(clip_.bottom()) - corner.y});
    if (cells.empty()) return;
    const Paint paint{CellCode(config_, layer_number_).pack(cell)};
    hardware_.write_span(take_work(), {Surface::picture, {cells.x, cells.y}, cells.width, paint});
    settled().show_cells({cells.x, cells.y}, cells.width);
}

void FullDatapath::store_pattern(PatternKind kind, int number) {
    const WordLayout all =
        kind == PatternKind::tile ? WordLayout::of_tiles(config_) : WordLayout::of_sprites(config_);
    const int rows =
        kind == PatternKind::tile ? config_.framebuffer.cell_height : config_.sprites.height;
    constexpr int list_word_bits = 32;
    spend(Step::decode, ceil_div(std::int64_t{all.width()} * rows * all.planes(), list_word_bits));
    hardware_.write_pattern(take_work(), kind, number);
}

void FullDatapath::load_tile(int number, Pattern pattern) {
    store_pattern(PatternKind::tile, number);
    settled().set_tile(number, std::move(pattern));
}

void FullDatapath::show_sprite(int number, Point position, std::optional<Pattern> pattern) {
    std::shared_ptr<const Pattern>& held = sprite_patterns_[to_size(number)];
    if (pattern && (held == nullptr || *held != *pattern)) {
        store_pattern(PatternKind::sprite, number);
        held = std::make_shared<const Pattern>(std::move(*pattern));
    }
    if (held == nullptr)
        throw Fault(fmt::format("sprite: sprite {} has no picture yet; name a .bitmap or an .image",
                                number));
    settled().set_sprite(number, {position, held});
}

void FullDatapath::swap() {
    listed_ = 0;
    settled().swap();
}

void FullDatapath::complete_with_checks(Duration decoding) {
    flush();
    end_primitive(PrimitiveKind::other);
    list_in_bands(decoding);
}

void FullDatapath::list_in_bands(Duration decoding) {
    if (layer_.kind != LayerKind::bands || !hardware_.list_instruction(decoding)) return;
    if (++listed_ > max_listed_instructions) {
        throw Fault(
            fmt::format("the list of a frame holds at most {} instructions that draw; 'swap' "
                        "shows it, and begins the next",
                        max_listed_instructions));
    }
}

void FullDatapath::end_program() {
    if (config_.rasterizer.has_engines()) settled().drain();
    if (!keeps_list_open_ && std::exchange(listed_, 0) > 0) settled().end_list();
}

}  // namespace rasterlab
