// What is the same in every frame for a display that is not steady: when each field may be fetched,
// and when refresh is due. Times count from the start of the frame.
#pragma once

#include <optional>

#include "reference/controller.hpp"

namespace rasterlab::reference {

struct Timetable {
    Timetable(const MachineConfig& config, const Raster& raster);

    /// Of a steady display, whose times it and refresh keep.
    std::optional<Controller> plan;
    std::vector<Controller::Period> windows;  ///< for each field
    std::vector<Duration> refreshes;
    Duration transfer_lead{};  ///< how long before its pixels a VRAM asks
    Duration origin{};         ///< of time zero and the first fetch, the earlier
};

}  // namespace rasterlab::reference
