#pragma once

#include "measure/measurement.hpp"
#include "runs/job.hpp"

namespace rasterlab {

/// What `--expect` names: a picture file, or a display list, which is run in the measured mode.
struct ExpectedPicture {
    /// Throws InputError, also if the display list fails.
    ExpectedPicture(const std::string& path, const Measurement& measurement,
                    const MeasuredFrame& frame, MachineChoice machine, DiskFiles& files,
                    const InstructionSet& instructions);

    Grid<Rgb> picture;
    /// The bits of a colour that count. Of a display list's, only those that the pins have.
    Rgb mask = 0xFFFFFF;
};

}  // namespace rasterlab
