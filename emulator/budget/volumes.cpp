#include "budget/volumes.hpp"

#include "budget/stream_loads.hpp"
#include "color/color_wiring.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {

std::vector<StreamVolume> stream_volumes(const MachineConfig& config, Content content) {
    const auto lines_of = [&](std::int64_t rows) {
        const auto shown = static_cast<int>(std::min<std::int64_t>(rows, config.picture_height()));
        return shown * config.video.scale_y * config.timing.scans_per_row() /
               config.scans_per_fetch();
    };
    std::vector<StreamVolume> volumes;
    if (config.draws_in_bands()) return volumes;
    for (const int layer : config.layer_numbers()) {
        const LineShape line(config, layer, content);
        volumes.push_back({layer, line.line_words * line.streams, line.word_bits,
                           lines_of(config.layer(layer).rows)});
    }
    const SpritesConfig& sprites = config.sprites;
    if (sprites.count == 0 || content == Content::plainest) return volumes;
    const int on_line = std::min(sprites.count, sprites.per_line);
    volumes.push_back({-1, on_line * WordLayout::of_sprites(config).words_per_line(),
                       config.memory.bus_bits,
                       lines_of(ceil_div(std::int64_t{sprites.count} * sprites.height, on_line))});
    return volumes;
}

Budget::Bandwidth bandwidth_of(const MachineConfig& config, Content content) {
    const VideoTiming& timing = config.timing;
    Budget::Bandwidth all;
    double words_per_s = 0;
    for (const StreamVolume& stream : stream_volumes(config, content)) {
        const double lines_per_s = stream.lines * timing.frame_hz();
        if (stream.layer >= 0) {
            const int ticks = LineShape(config, stream.layer).ticks();
            all.peak_bytes_per_s += timing.pixel_clock.hz() * stream.line_bytes() / ticks;
        }
        all.line_bytes_per_s += stream.line_bytes() * timing.line_hz() / config.scans_per_fetch();
        all.average_bytes_per_s += stream.line_bytes() * lines_per_s;
        words_per_s += stream.line_words * lines_per_s;
    }
    if (words_per_s > 0) all.average_word = Seconds{1 / words_per_s};
    return all;
}

Budget::Storage storage_of(const MachineConfig& config, Content content) {
    const ColorWiring wiring(config);
    const int gun_bits = config.dac.bits;
    int at_once =
        std::min(wiring.planes, gun_bits * (wiring.lut == LutKind::none ? 1 : wiring.guns));
    if (wiring.divided()) {
        at_once = 0;
        for (const ColorWiring::Field& field : wiring.fields)
            at_once += std::min(field.bits, gun_bits);
    }
    const int in_all = wiring.lut == LutKind::none ? at_once : gun_bits * wiring.guns;
    at_once = std::min(at_once + config.framebuffer.window_bits, in_all);

    Budget::Storage storage{0, MemoryMap(config).frame_buffer_bytes(), std::int64_t{1} << at_once,
                            std::int64_t{1} << in_all};
    for (const int layer : config.layer_numbers()) {
        const auto source = Source::of(config, layer);
        const WordLayout used = source->stored_layout(content);
        const std::int64_t rows = std::int64_t{used.rows()} * config.layer(layer).all_buffers();
        storage.bits += rows * used.width() * source->unit().bits;
        const int unused_words =
            source->stored_layout(Content::busiest).words_per_line() - used.words_per_line();
        storage.bytes -= rows * unused_words * config.memory.bus_bits / 8;
    }
    storage.bits += std::int64_t{config.framebuffer.depth_bits} * config.buffer_width() *
                    (config.draws_in_bands() ? config.framebuffer.band_rows : config.buffer_rows());

    return storage;
}

Budget::Band band_of(const MachineConfig& config) {
    const ProcessorConfig& processor = config.processor;
    const WordLayout layout = WordLayout::of_picture(config);
    const Seconds time = config.timing.line_time() * config.band_lines();
    const Seconds span =
        processor.time_for(Step::span_setup) +
        layout.words_per_line() * layout.streams() * processor.time_for(Step::band_word);
    return {time, in_seconds(time) * processor.clock_mhz * 1e6,
            time / std::max<Seconds>(span, processor.time_for(Step::decode)) * layout.width()};
}

}  // namespace rasterlab
