// The published figures of machines that draw in bursts or in slots.
#pragma once

#include "support/published_figures.hpp"

namespace rasterlab {

FigureTable sdram_burst_figures();
FigureTable controller_figures();
FigureTable stm32_figures();
FigureTable esp32_figures();

}  // namespace rasterlab
