#include "description/rasterizer_conflicts.hpp"

#include <fmt/format.h>

#include "description/keys.hpp"

namespace rasterlab {
namespace {

const char* key_of_engines(const RasterizerConfig& rasterizer) {
    if (rasterizer.engines_x > 1) return "rasterizer.engines_x";
    if (rasterizer.engines_y > 1) return "rasterizer.engines_y";
    return rasterizer.partition != Partition::interleaved ? "rasterizer.partition"
                                                          : "rasterizer.stages";
}

void check_depth(const MachineConfig& config, const ReportConflict& conflict) {
    const auto bits = static_cast<unsigned>(config.framebuffer.depth_bits);
    const int words = std::max(1, static_cast<int>(std::bit_ceil(bits)) / config.memory.bus_bits);
    if (config.framebuffer.kind == LayerKind::cells)
        conflict({"framebuffer.depth_bits", "framebuffer.kind"},
                 "a picture of cells has no pixels to test");
    if (config.memory.row_words % words != 0)
        conflict({"memory.row_words", "memory.bus_bits", "framebuffer.depth_bits"},
                 fmt::format("must be a multiple of the {} words that a depth takes", words));
}

void check_engines(const MachineConfig& config, const ReportConflict& conflict) {
    const RasterizerConfig& rasterizer = config.rasterizer;
    const char* const key = key_of_engines(rasterizer);
    if (!rasterizer.is_one_array() && rasterizer.engines() > max_free_engines) {
        conflict(
            {key, "rasterizer.engines_y", "rasterizer.lock_step"},
            fmt::format(
                "that is {} engines, and there may be {} unless they are interleaved in lock step",
                rasterizer.engines(), max_free_engines));
    }
    if (config.draws_in_bands()) {
        if (!rasterizer.is_one_array() || rasterizer.engines_y > 1 || rasterizer.stages)
            conflict({key, "framebuffer.kind"},
                     "bands have an engine of their own, which can only be widened: one row of "
                     "interleaved engines with rasterizer.lock_step = true, and no stages");
    } else if (config.framebuffer.kind == LayerKind::runs) {
        conflict({key, "framebuffer.kind"},
                 "a row of runs is read and written whole, so engines cannot take its pixels one "
                 "by one");
    }
}

}  // namespace

void add_rasterizer_conflicts(const MachineConfig& config, const ReportConflict& conflict) {
    if (config.framebuffer.depth_bits > 0) check_depth(config, conflict);
    if (config.rasterizer.has_engines()) check_engines(config, conflict);
}

}  // namespace rasterlab
