#pragma once

#include <string>
#include <vector>

namespace rasterlab {

struct CombinedPreset {
    std::string preset;
    std::vector<std::string> settings;
};

/// Presets with features that other kinds of machine have.
inline std::vector<CombinedPreset> combined_presets() {
    return {{"fpga-sdram", {"rasterizer.engines_x=2"}},
            {"n64", {"rasterizer.stages=true"}},
            {"sgi-gtx", {"layer1.kind=bitmap", "layer1.planes=2", "framebuffer.window_bits=4"}},
            {"tms34020", {"host.mb_per_s=2", "sprites.count=1"}},
            {"v9938", {"sprites.count=8", "sprites.planes=1", "sprites.per_line=4"}}};
}

}  // namespace rasterlab
