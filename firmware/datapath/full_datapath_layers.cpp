// What the datapath does for layers, window IDs, cells and bands.
#include <fmt/format.h>

#include "datapath/full_datapath.hpp"

namespace rasterlab {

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
