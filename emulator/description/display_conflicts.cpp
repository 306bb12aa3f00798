#include "description/display_conflicts.hpp"

#include <fmt/format.h>
#include <optional>

#include "description/keys.hpp"

namespace rasterlab {
namespace {

std::string key_of_layer(int layer, const char* name) {
    if (layer == window_layer) return "framebuffer.window_bits";
    return layer == 0 ? fmt::format("framebuffer.{}", name)
                      : fmt::format("layer{}.{}", layer, name);
}

/// The key that makes the display read more than the picture, if any.
std::optional<std::string> key_of_second_stream(const MachineConfig& config) {
    for (int layer = 1; layer < layer_count; ++layer) {
        if (config.layer(layer).exists()) return key_of_layer(layer, "kind");
    }
    if (config.sprites.count > 0) return "sprites.count";
    return std::nullopt;
}

/// 1 unless a packed pixel, cell or run, padded to a power of two, is wider than the bus.
int words_per_unit(const MachineConfig& config, int layer) {
    const Layer own = config.layer(layer);
    const Layout layout = config.framebuffer.layout;
    int bits = own.planes;
    if (own.kind == LayerKind::cells) {
        bits = std::max(8, config.cell_bits(layer));
    } else if (own.kind == LayerKind::runs) {
        bits += least_run_length_bits;
    } else if (layout == Layout::planar || layout == Layout::parallel || config.is_tight(layer)) {
        return 1;
    }
    return std::max(
        1, static_cast<int>(std::bit_ceil(static_cast<unsigned>(bits))) / config.memory.bus_bits);
}

const char* unit_name(LayerKind kind) {
    if (kind == LayerKind::cells) return "cell";
    return kind == LayerKind::runs ? "run" : "pixel";
}

void check_layer(const MachineConfig& config, int layer, const ReportConflict& conflict) {
    const Layer own = config.layer(layer);
    const std::string planes = key_of_layer(layer, "planes");
    if (layer > 0 && config.color.lut == LutKind::indexed && own.planes > max_table_planes) {
        conflict(
            {planes, "color.lut"},
            fmt::format("an indexed table, which all layers share, takes at most {} planes; set "
                        "color.lut to \"none\"",
                        max_table_planes));
    }
    if (std::int64_t{own.width} * own.rows > max_raster_pixels) {
        conflict(layer % window_layer != 0
                     ? std::vector{key_of_layer(layer, "height"), key_of_layer(layer, "width")}
                     : std::vector<std::string>{config.framebuffer.offscreen_rows > 0
                                                    ? "framebuffer.offscreen_rows"
                                                    : "framebuffer.offscreen_columns",
                                                "video.mode"},
                 fmt::format("a buffer may have at most {} pixels", max_raster_pixels));
    }
    constexpr int most_cell_bits = 32;
    if (own.kind == LayerKind::cells && config.cell_bits(layer) > most_cell_bits) {
        conflict(
            {planes, key_of_layer(layer, "kind"), "framebuffer.tiles", "framebuffer.cell_flips"},
            fmt::format(
                "a cell has {} bits for its tile, any flips and two colours, so with {} tiles a "
                "layer of cells has at most {} planes",
                most_cell_bits, config.framebuffer.tiles,
                (most_cell_bits - config.tile_number_bits() - config.cell_flip_bits()) / 2));
    } else if (const int words = words_per_unit(config, layer);
               !config.draws_in_bands() && config.memory.row_words % words != 0) {
        conflict({"memory.row_words", "memory.bus_bits", planes},
                 fmt::format("must be a multiple of the {} words that a {} takes", words,
                             unit_name(own.kind)));
    }
}

void check_patterns(const MachineConfig& config, const ReportConflict& conflict) {
    const SpritesConfig& sprites = config.sprites;
    const FramebufferConfig& buffer = config.framebuffer;
    if (sprites.count > 0 && config.color.lut == LutKind::indexed &&
        sprites.planes > max_table_planes) {
        conflict({"sprites.planes", "color.lut"},
                 fmt::format("an indexed table, which sprites share, takes at most {} planes",
                             max_table_planes));
    }
    if (config.has_cells() &&
        std::int64_t{buffer.tiles} * buffer.cell_width * buffer.cell_height > max_raster_pixels) {
        conflict({"framebuffer.tiles", "framebuffer.cell_width", "framebuffer.cell_height"},
                 fmt::format("all tiles together may have at most {} pixels", max_raster_pixels));
    }
    if (buffer.window_bits == 0) return;
    if (buffer.kind == LayerKind::cells)
        conflict({"framebuffer.window_bits", "framebuffer.kind"},
                 "IDs gate the writing of pixels, and a picture of cells has none");
}

void check_bands(const MachineConfig& config, const ReportConflict& conflict) {
    const auto refuse = [&](const std::string& key, const char* reason) {
        conflict({key, "framebuffer.kind"},
                 fmt::format("does not go with framebuffer.kind = bands, {}", reason));
    };
    if (const auto key = key_of_second_stream(config))
        refuse(*key, "where there is no memory to fetch anything from");
    if (config.host.present()) refuse("host.mb_per_s", "where there is no memory to share");
    if (config.timing.interlaced)
        conflict({"framebuffer.kind", "video.interlace", "video.mode"},
                 "needs a progressive mode, as a field would show only half of each band");
    if (config.framebuffer.layout == Layout::tight &&
        !std::has_single_bit(static_cast<unsigned>(config.framebuffer.planes)))
        refuse("framebuffer.layout", "whose buffers hold whole pixels in a word");
    if (config.framebuffer.offscreen_rows > 0)
        refuse("framebuffer.offscreen_rows", "which keeps nothing off the screen");
    if (config.framebuffer.offscreen_columns > 0)
        refuse("framebuffer.offscreen_columns", "which keeps nothing off the screen");
    if (config.framebuffer.band_rows > config.picture_height())
        conflict({"framebuffer.band_rows", "video.mode", "video.scale_y"},
                 fmt::format("must not exceed the picture's {} rows", config.picture_height()));
}

bool check_scale_of(const char* key, int scale, int size, const char* unit,
                    const ReportConflict& conflict) {
    if (size % scale == 0) return true;
    int below = std::min(scale, size);
    while (size % below != 0) --below;
    conflict({key, "video.mode"},
             fmt::format("must divide the mode's {} {}, as {} does", size, unit, below));
    return false;
}

}  // namespace

bool check_scale(const MachineConfig& config, const ReportConflict& conflict) {
    const bool across = check_scale_of("video.scale_x", config.video.scale_x, config.timing.width(),
                                       "pixels", conflict);
    return check_scale_of("video.scale_y", config.video.scale_y, config.timing.height(), "rows",
                          conflict) &&
           across;
}

void add_display_conflicts(const MachineConfig& config, const ReportConflict& conflict) {
    for (const int layer : config.layer_numbers()) check_layer(config, layer, conflict);
    check_patterns(config, conflict);
    if (config.video.stereo && config.framebuffer.kind != LayerKind::bitmap)
        conflict({"video.stereo", "framebuffer.kind"},
                 "needs framebuffer.kind = bitmap, with a buffer for each eye");
    if (config.draws_in_bands()) {
        check_bands(config, conflict);
        return;
    }
    const int scale = config.video.scale_y;
    if (config.framebuffer.line_buffer && config.timing.interlaced && scale > 1 && scale % 2 != 0) {
        conflict(
            {"framebuffer.line_buffer", "video.scale_y", "video.mode"},
            "in an interlaced mode it needs an even video.scale_y, so that each field shows each "
            "row equally often");
    }
    if (!config.framebuffer.split_banks) return;
    const bool shares_tiles = config.framebuffer.kind == LayerKind::cells && !config.is_linear(0);
    if (const auto key = shares_tiles ? "framebuffer.tile_memory" : key_of_second_stream(config)) {
        conflict({"framebuffer.split_banks", *key},
                 fmt::format("does not go with {}: that adds something which is shown and drawn at "
                             "once, so it can be on neither bus alone",
                             setting_of(config, *key)));
    }
}

}  // namespace rasterlab
