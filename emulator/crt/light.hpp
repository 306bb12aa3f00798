#pragma once

namespace rasterlab {

/// Linear red, green, blue and a spare lane, as one SIMD value. Steady full white is 1.
using Light [[gnu::vector_size(16)]] = float;

}  // namespace rasterlab
