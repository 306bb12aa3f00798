// What `measure` prints.
#pragma once

#include "measure/measurement.hpp"
#include "reports/json_report.hpp"

namespace rasterlab {

std::string measure_report(const Measurement& measurement);
Json measure_json(const Measurement& measurement);

/// What is wrong with the video, a sentence each.
std::vector<std::string> video_faults(const MeasuredVideo& video, const MeasuredFrame& frame);

}  // namespace rasterlab
