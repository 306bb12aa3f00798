#pragma once

#include "debugger/session.hpp"

namespace rasterlab {

/// Some lines that say which layer, cell, window or sprite gives a pixel, follow it from its planes
/// through the table and the DAC to volts, and name the instruction that last wrote it.
std::string probe_screen(const Session& session, Point on_screen);
/// The same for a pixel of any buffer of a layer, through the table as it is now.
std::string probe_buffer(const Session& session, int buffer, LayerPixel pixel);

}  // namespace rasterlab
