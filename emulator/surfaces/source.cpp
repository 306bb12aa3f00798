#include "surfaces/source.hpp"

#include "surfaces/sources/bands.hpp"
#include "surfaces/sources/cells.hpp"
#include "surfaces/sources/runs.hpp"

namespace rasterlab {

std::unique_ptr<Source> Source::of(const MachineConfig& config, int layer) {
    switch (config.layer(layer).kind) {
        case LayerKind::cells: return std::make_unique<CellSource>(config, layer);
        case LayerKind::runs: return std::make_unique<RunSource>(config, layer);
        case LayerKind::bands: return std::make_unique<BandSource>(config, layer);
        case LayerKind::bitmap:
        case LayerKind::none: break;
    }
    return std::make_unique<Source>(config, layer);
}

}  // namespace rasterlab
