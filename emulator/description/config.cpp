#include "description/config.hpp"

namespace rasterlab {

Layer MachineConfig::layer(int number) const {
    const FramebufferConfig& picture = framebuffer;
    if (number == 0) {
        // One list is on show while the next is made.
        return {picture.kind,
                picture.planes,
                buffer_width(),
                buffer_rows(),
                draws_in_bands() ? 2 : picture.buffers,
                Mixing::opaque,
                full_alpha,
                video.stereo ? 2 : 1};
    }
    if (number == window_layer) {
        return {picture.window_bits > 0 ? LayerKind::bitmap : LayerKind::none, picture.window_bits,
                buffer_width(), buffer_rows()};
    }
    const OverlayConfig& overlay = overlays[to_size(number - 1)];
    return {overlay.kind,
            overlay.planes,
            overlay.width != 0 ? overlay.width : picture_width(),
            overlay.height != 0 ? overlay.height : picture_height(),
            1,
            overlay.blend,
            overlay.alpha};
}

std::vector<int> MachineConfig::layer_numbers() const {
    std::vector<int> numbers;
    for (int number = 0; number < layer_count; ++number) {
        if (layer(number).exists()) numbers.push_back(number);
    }
    return numbers;
}

bool MachineConfig::has_cells() const {
    return framebuffer.kind == LayerKind::cells ||
           std::ranges::count(overlays, LayerKind::cells, &OverlayConfig::kind) > 0;
}

bool MachineConfig::has_overlays() const {
    return std::ranges::count(overlays, LayerKind::none, &OverlayConfig::kind) < overlay_count;
}

bool MachineConfig::is_linear(int number) const {
    const LayerKind kind = layer(number).kind;
    return kind == LayerKind::bitmap ||
           (kind == LayerKind::cells && framebuffer.tile_memory == TileMemory::own);
}

bool MachineConfig::is_tight(int number) const {
    const Layer own = layer(number);
    return framebuffer.layout == Layout::tight && own.kind == LayerKind::bitmap &&
           !std::has_single_bit(static_cast<unsigned>(own.planes));
}

bool MachineConfig::has_fifo() const {
    if (draws_in_bands()) return false;
    for (int number = 0; number < layer_count; ++number) {
        if (layer(number).exists() && (memory.kind != MemoryKind::vram || !is_linear(number)))
            return true;
    }
    return false;
}

int MachineConfig::most_streams() const {
    int most = 1;
    for (int number = 0; number < layer_count && framebuffer.layout == Layout::planar; ++number) {
        if (layer(number).kind == LayerKind::bitmap) most = std::max(most, layer(number).planes);
    }
    return most;
}

bool MachineConfig::has_one_stream() const {
    return !has_overlays() && sprites.count == 0 && framebuffer.window_bits == 0;
}

bool MachineConfig::display_is_plain() const {
    return has_one_stream() && is_linear(0) && !is_tight(0) && !framebuffer.line_buffer;
}

int MachineConfig::table_planes() const {
    int planes = framebuffer.planes;
    if (color.lut != LutKind::indexed) return planes;
    for (const OverlayConfig& overlay : overlays)
        planes = std::max(planes, overlay.kind != LayerKind::none ? overlay.planes : 0);
    return std::max(planes, sprites.count > 0 ? sprites.planes : 0);
}

int MachineConfig::tile_planes() const {
    if (framebuffer.tile_planes != 0) return framebuffer.tile_planes;
    int planes = 1;
    for (int number = 0; number < window_layer; ++number) {
        if (layer(number).kind == LayerKind::cells) planes = std::max(planes, layer(number).planes);
    }
    return planes;
}

int MachineConfig::cell_bits(int number) const {
    return tile_number_bits() + cell_flip_bits() + 2 * layer(number).planes;
}

int MachineConfig::scans_per_fetch() const {
    if (!framebuffer.line_buffer || draws_in_bands()) return 1;
    return timing.interlaced ? std::max(1, video.scale_y / 2)
                             : video.scale_y * timing.scans_per_row();
}

}  // namespace rasterlab
