// The reference model is a second, slow machine, written from docs/timing-model.md,
// docs/memory.md, docs/display-rules.md and docs/rasterizer.md. It steps every pixel, memory
// cycle and clock, and shares only the machine's description with the product.
//
// This part is the sync generator: a horizontal and a vertical counter, stepped through a frame.
#pragma once

#include <vector>

#include "description/config.hpp"

namespace rasterlab::reference {

struct Raster {
    explicit Raster(const MachineConfig& config);

    /// A visible line.
    struct Scan {
        int field = 0;
        int mode_row = 0;
        int row = 0;  ///< of the picture
        std::size_t line = 0;
        std::vector<Duration> pixel_times{};  ///< of the mode's pixels
        Duration end{};
    };
    struct Field {
        Duration blanking_start{};
        std::size_t first_scan = 0;
        std::size_t end_scan = 0;
        std::size_t first_line = 0;
    };

    [[nodiscard]] Instant start_of(std::int64_t frame) const { return Instant{frame * period}; }
    /// When a pixel of the picture first shows, from the start of the frame.
    [[nodiscard]] Duration due(std::size_t scan, int x) const {
        return scans[scan].pixel_times[to_size(x) * to_size(scale_x)];
    }

    int scale_x;
    std::vector<Duration> line_starts;  ///< and the end of the last line
    std::vector<Scan> scans;
    std::vector<Field> fields;
    Duration horizontal_blanking{};
    Duration period{};
};

}  // namespace rasterlab::reference
