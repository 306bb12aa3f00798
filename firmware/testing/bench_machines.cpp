#include "testing/bench_machines.hpp"

#include <fmt/format.h>

#include "description/description.hpp"

namespace rasterlab {
namespace {

/// The picture's size, scaled as the settings ask.
Point screen_size_of(const BenchOptions& options) {
    check_raster_size(options.width, options.height);
    Description description;
    for (const std::string& setting : options.settings) description.assign(setting);
    const VideoConfig& video = description.draft().video;
    const Point size{options.width * video.scale_x, options.height * video.scale_y};
    check_raster_size(size.x, size.y);
    return size;
}

MachineConfig machine_on_raster(const BenchOptions& options, Point active, Point total) {
    const double clock_mhz = 10.0 * total.x * total.y / 1e6;
    std::vector<std::string> settings{fmt::format("video.mode={4} {0} {0} {0} {2} {1} {1} {1} {3}",
                                                  active.x, active.y, total.x, total.y, clock_mhz),
                                      "memory.refresh_us=0",
                                      fmt::format("framebuffer.planes={}", options.planes)};
    if (options.planes > max_table_planes) settings.emplace_back("color.lut=none");
    settings.insert(settings.end(), options.settings.begin(), options.settings.end());
    return machine_with(settings);
}

}  // namespace

MachineConfig quiet_machine(const BenchOptions& options) {
    const Point size = screen_size_of(options);
    return machine_on_raster(options, size, {size.x, max_axis_total});
}

MachineConfig slow_beam_machine(const BenchOptions& options) {
    constexpr int blank_lines = 8;
    const Point size = screen_size_of(options);
    return machine_on_raster(options, size, {2 * size.x, size.y + blank_lines});
}

}  // namespace rasterlab
