#pragma once

#include "datapath/full_datapath.hpp"

namespace rasterlab {

/// What `clear` does to a layer of cells: tile 0, all in the background colour.
void clear_cells(FullDatapath& datapath);

}  // namespace rasterlab
