// The reference model is a second, slow machine, written from docs/timing-model.md and
// docs/controller.md. It steps every pixel, memory cycle and clock, and shares only the machine's
// description with the product.
//
// This part is the sync generator: a horizontal and a vertical counter, stepped through a frame.
#pragma once

#include <vector>

#include "description/config.hpp"

namespace rasterlab::reference {

struct Raster {
    explicit Raster(const VideoTiming& timing);

    /// A visible line.
    struct Scan {
        int field = 0;
        int row = 0;
        std::vector<Duration> pixel_times{};
        Duration end{};
    };
    struct Field {
        Duration blanking_start{};
        std::size_t first_scan = 0;
        std::size_t end_scan = 0;
        std::size_t first_line = 0;
    };

    [[nodiscard]] Instant start_of(std::int64_t frame) const { return Instant{frame * period}; }

    std::vector<Duration> line_starts;  ///< and the end of the last line
    std::vector<Scan> scans;
    std::vector<Field> fields;
    Duration horizontal_blanking{};
    Duration period{};
};

}  // namespace rasterlab::reference
