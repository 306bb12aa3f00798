// One pass through a waveform, which measures its video port and its SDRAM.
#pragma once

#include "measure/frame_builder.hpp"
#include "measure/sdram_meter.hpp"

namespace rasterlab {

struct MeasureRequest {
    Description machine;
    NamedPins pins{};
    std::optional<std::int64_t> frame{};  ///< to keep, from 0; otherwise the last
    std::function<void(const MeasuredFrame&)> on_frame{};
};

struct MeasuredVideo {
    std::int64_t frames = 0;
    std::int64_t number = 0;                    ///< of `frame`
    std::optional<MeasuredFrame> frame;         ///< none if there are too few
    std::string trouble;                        ///< why there are none
    std::int64_t frames_with_other_totals = 0;  ///< than the frame before
};

struct Measurement {
    /// Throws InputError for a broken dump, and what `stream` throws.
    Measurement(DumpStream stream, const std::string& file_name, const MeasureRequest& request);

    std::map<PinRole, Pin> pins;
    Instant end;
    std::optional<MeasuredVideo> video;
    std::optional<MeasuredSdram> sdram;
    std::vector<Diagnostic> warnings;
};

/// The machine with what was measured, as a machine file. Throws InputError if those contradict
/// each other.
std::string measured_machine_file(Description machine, const Measurement& measurement);

}  // namespace rasterlab
