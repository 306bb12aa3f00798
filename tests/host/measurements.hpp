// What the tests of `measure` share.
#pragma once

#include "host/commands.hpp"
#include "measure/measurement.hpp"

namespace rasterlab {

inline Measurement measured(std::string_view dump, const std::vector<std::string>& settings = {},
                            const std::vector<std::string>& signals = {}) {
    MeasureRequest request{Description(), NamedPins(signals)};
    for (const std::string& setting : settings) request.machine.assign(setting);
    return {stream_of(dump), "d.vcd", request};
}

inline MeasuredVideo video_in(const Measurement& measurement) {
    if (!measurement.video) throw std::logic_error("no video");
    return *measurement.video;
}

inline MeasuredFrame frame_in(const Measurement& measurement) {
    const MeasuredVideo video = video_in(measurement);
    if (!video.frame) throw std::logic_error("no frame: " + video.trouble);
    return *video.frame;
}

inline MeasuredSdram sdram_in(const Measurement& measurement) {
    if (!measurement.sdram) throw std::logic_error("no SDRAM");
    return *measurement.sdram;
}

}  // namespace rasterlab
