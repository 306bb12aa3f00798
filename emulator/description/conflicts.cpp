#include "description/conflicts.hpp"

#include <fmt/format.h>

#include "description/keys.hpp"

namespace rasterlab {

std::vector<Conflict> find_conflicts(const MachineConfig& config) {
    std::vector<Conflict> conflicts;
    const auto conflict = [&](std::vector<std::string> keys, const std::string& limit) {
        const Key& key = find_key(keys.front());
        conflicts.push_back({std::move(keys), fmt::format("{} = {}: {}", key.name,
                                                          to_toml(key.get(config)), limit)});
    };
    const FramebufferConfig& buffer = config.framebuffer;
    const MemoryConfig& memory = config.memory;

    const bool one_table = config.color.lut == LutKind::indexed ||
                           (config.color.lut == LutKind::per_gun && config.color.guns == 1);
    if (one_table && buffer.planes > max_table_planes) {
        conflict({"framebuffer.planes", "color.lut", "color.guns"},
                 fmt::format("one lookup table takes at most {} planes; set color.lut to \"none\", "
                             "or to \"per-gun\" with three guns",
                             max_table_planes));
    }
    if (buffer.split_banks && buffer.buffers != 2) {
        conflict({"framebuffer.split_banks", "framebuffer.buffers"},
                 "needs framebuffer.buffers = 2");
    }
    if (std::int64_t{config.timing.width()} * config.buffer_rows() > max_raster_pixels) {
        conflict({"framebuffer.offscreen_rows", "video.mode"},
                 fmt::format("a buffer may have at most {} pixels", max_raster_pixels));
    }
    if (memory.page_cycle > memory.cycle) {
        conflict({"memory.page_cycle_ns", "memory.cycle_ns"},
                 fmt::format("must not exceed memory.cycle_ns = {}; 0 means no page mode",
                             in_ns(memory.cycle)));
    }
    if (memory.refresh_interval != Duration::zero() && memory.refresh_interval < 4 * memory.cycle) {
        conflict({"memory.refresh_us", "memory.cycle_ns"},
                 fmt::format("must be 0 or at least four memory cycles, {} us",
                             in_us(4 * memory.cycle)));
    }
    if (memory.block_write > memory.row_words) {
        conflict({"memory.block_write", "memory.row_words"},
                 fmt::format("must not exceed memory.row_words = {}", memory.row_words));
    }
    if (const int words = config.words_per_pixel(); memory.row_words % words != 0) {
        conflict({"memory.row_words", "memory.bus_bits", "framebuffer.planes"},
                 fmt::format("must be a multiple of the {} words that a pixel takes", words));
    }
    if (const Seconds field{1 / config.timing.field_hz()}; field < 8 * memory.cycle) {
        conflict({"memory.cycle_ns", "video.mode", "video.refresh_hz", "video.pixel_clock_mhz"},
                 fmt::format("must not exceed an eighth of a field, {:g} ns",
                             in_seconds(field) * 1e9 / 8));
    }
    return conflicts;
}

}  // namespace rasterlab
