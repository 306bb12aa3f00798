// The machines that a bench's options stand for. A bad option throws InputError.
#pragma once

#include "description/config.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {

/// Ten frames a second, nearly all of them vertical blanking.
MachineConfig quiet_machine(const BenchOptions& options);
/// Ten frames a second too, but with the longest lines, half of them blanking.
MachineConfig slow_beam_machine(const BenchOptions& options);

}  // namespace rasterlab
