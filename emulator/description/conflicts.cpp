#include "description/conflicts.hpp"

#include <fmt/format.h>

#include "description/display_conflicts.hpp"
#include "description/keys.hpp"
#include "description/memory_conflicts.hpp"
#include "description/rasterizer_conflicts.hpp"

namespace rasterlab {

std::vector<Conflict> find_conflicts(const MachineConfig& config) {
    std::vector<Conflict> conflicts;
    const auto conflict = [&](std::vector<std::string> keys, const std::string& limit) {
        std::string message = fmt::format("{}: {}", setting_of(config, keys.front()), limit);
        conflicts.push_back({std::move(keys), std::move(message)});
    };
    const FramebufferConfig& buffer = config.framebuffer;
    const MemoryConfig& memory = config.memory;

    if (!check_scale(config, conflict)) return conflicts;
    const bool one_table = config.color.lut == LutKind::indexed ||
                           (config.color.lut == LutKind::per_gun && config.color.guns == 1);
    if (one_table && buffer.planes > max_table_planes) {
        conflict({"framebuffer.planes", "color.lut", "color.guns"},
                 fmt::format("one lookup table takes at most {} planes; set color.lut to \"none\", "
                             "or to \"per-gun\" with three guns",
                             max_table_planes));
    }
    const bool has_memory = !config.draws_in_bands();
    if (has_memory && buffer.split_banks && buffer.buffers != 2) {
        conflict({"framebuffer.split_banks", "framebuffer.buffers"},
                 "needs framebuffer.buffers = 2");
    }
    if (has_memory && memory.block_write > memory.row_words) {
        conflict({"memory.block_write", "memory.row_words"},
                 fmt::format("must not exceed memory.row_words = {}", memory.row_words));
    }
    add_display_conflicts(config, conflict);
    add_memory_conflicts(config, conflict);
    add_rasterizer_conflicts(config, conflict);
    return conflicts;
}

}  // namespace rasterlab
