#include "reference/timetable.hpp"

#include <algorithm>

namespace rasterlab::reference {

Timetable::Timetable(const MachineConfig& config, const Raster& raster, const Wiring& wiring) {
    const MemoryConfig& memory = config.memory;
    if (memory.arbitration == Arbitration::steal && !memory.is_clocked()) {
        plan.emplace(config, raster, wiring);
        windows = plan->windows;
        origin = plan->origin;
        refreshes = plan->refreshes_due;
        transfer_lead = plan->transfer_lead;
        return;
    }

    const bool vram = memory.kind == MemoryKind::vram;
    transfer_lead = std::max(raster.horizontal_blanking, 2 * wiring.streams() * memory.cycle);
    const Duration line = raster.line_starts[1];
    const std::int64_t lines =
        std::min<std::int64_t>(1 + ceil_div(std::int64_t{2} * memory.fifo_words, wiring.words),
                               std::ssize(raster.line_starts) - 1);
    const Duration usual_lead = vram ? transfer_lead : raster.line_starts[to_size(lines)];
    int pixels = 1;
    while (wiring.last_word_of(pixels - 1) + 1 < memory.fifo_words / 2 ||
           pixels % wiring.pixels_in_word() != 0)
        ++pixels;
    const Duration half_fifo = config.timing.pixel_clock.edge(pixels);
    const Duration least_lead = std::min(vram ? transfer_lead : std::min(half_fifo, line),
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
