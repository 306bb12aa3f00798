// Finds the keys under which our SDRAM is as slow as the controller in a waveform.
//
// The pins do not show when a burst was asked for. But the least time from one burst to the next is
// that of a controller which had the next one waiting. So pairs of bursts are sorted into kinds,
// and each key is raised until our device takes the least time of its kinds.
#pragma once

#include "description/keys.hpp"
#include "measure/pin_bursts.hpp"

namespace rasterlab {

struct MeasuredKey {
    std::string name;
    KeyValue value;
    /// Empty if the waveform shows the key. Otherwise why not, and the value is a cautious guess.
    std::string_view not_measured{};
};

/// `chip` has the measured clock and mode, and an ideal controller. If the traffic is too little to
/// tell the pace of reads, `memory.controller` is not shown.
std::vector<MeasuredKey> fit_controller(const PinTraffic& traffic, MemoryConfig chip);

}  // namespace rasterlab
