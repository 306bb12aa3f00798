#include "reference/timetable.hpp"

#include <algorithm>

namespace rasterlab::reference {

Timetable::Timetable(const MachineConfig& config, const Raster& raster) {
    const MemoryConfig& memory = config.memory;
    if (takes_single_cycles(memory) && config.display_is_plain()) {
        plan.emplace(config, raster);
        windows = plan->windows;
        origin = plan->origin;
        refreshes = plan->refreshes_due;
        transfer_lead = plan->transfer_lead;
        return;
    }

    int ports = 0;
    for (const int layer : config.layer_numbers()) {
        if (const LineFormat own(config, layer); own.is_serial) ports += own.wiring.streams();
    }
    transfer_lead =
        std::max(raster.horizontal_blanking,
                 (memory.arbitration == Arbitration::interleave ? 4 : 2) * ports * memory.cycle);

    const LineFormat picture(config, 0);
    const int depth = picture.fifo_depth(config);
    const bool transfers_alone = picture.is_serial && config.has_one_stream();
    const std::int64_t fetched_lines =
        picture.is_serial
            ? 1
            : ceil_div(std::int64_t{2} * depth, picture.words_for(config.picture_width()));
    const std::int64_t lines = std::min<std::int64_t>(1 + fetched_lines * config.scans_per_fetch(),
                                                      std::ssize(raster.line_starts) - 1);
    const Duration usual_lead =
        transfers_alone ? transfer_lead : raster.line_starts[to_size(lines)];
    int pixels = picture.column_pixels();
    while (picture.words_for(pixels) < depth / 2) pixels += picture.column_pixels();
    const Duration half_fifo =
        config.timing.pixel_clock.edge(std::int64_t{pixels} * raster.scale_x);
    const Duration least_lead =
        std::min(picture.is_serial ? transfer_lead : std::min(half_fifo, raster.line_starts[1]),
                 raster.period / (2 * std::ssize(raster.fields)));
    for (const Raster::Field& field : raster.fields) {
        const Duration first_pixel = raster.scans[field.first_scan].pixel_times.front();
        windows.push_back({std::min(std::max(field.blanking_start, first_pixel - usual_lead),
                                    first_pixel - least_lead),
                           raster.scans[field.end_scan - 1].end});
    }
    windows.back().end = std::min(windows.back().end, windows.front().start + raster.period);
    if (windows.size() == 2) windows[0].end = std::min(windows[0].end, windows[1].start);
    origin = std::min(Duration{}, windows.front().start);

    std::int64_t count = 0;
    while (needs_refresh(memory) && count * memory.refresh_interval < raster.period) ++count;
    for (std::int64_t i = 0; i < count; ++i)
        refreshes.push_back(origin + i * raster.period / count);
}

}  // namespace rasterlab::reference
