#pragma once

#include "debugger/session.hpp"

namespace rasterlab {

/// The pixel of the buffer on show that appears at `on_screen`.
Point buffer_pixel_at(const Machine& machine, Point on_screen);

/// Some lines that follow a pixel from its planes through the table and the DAC to volts, and
/// name the instruction that last wrote it.
std::string probe_screen(const Session& session, Point on_screen);
/// The same for a pixel of either buffer, through the table as it is now.
std::string probe_buffer(const Session& session, int buffer, Point pixel);

}  // namespace rasterlab
