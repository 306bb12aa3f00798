// The end of one layer's FIFO: real words come in with the time of their arrival, and pixels go
// out.
#pragma once

#include <deque>
#include <set>

#include "reference/runs.hpp"
#include "reference/scene.hpp"

namespace rasterlab::reference {

class Shifter {
public:
    /// Words of one stream that come at once: one from a cycle, or many from a transfer.
    struct Words {
        std::int64_t frame;
        std::size_t scan;
        int stream;
        int first;
        int count;
    };
    struct Output {
        Pixel value = 0;
        bool is_late = false;
    };

    Shifter(const MachineConfig& config, const Raster& raster, const Scene& scene, int layer);

    /// Reads them now.
    void deliver(const Words& words, const LineSource& line, Instant arrival);
    void deliver(std::int64_t frame, std::size_t scan, std::span<const Run> runs, Instant arrival);
    /// Drawing had the port as they were fetched.
    void spoil(const Words& words);
    /// The same for the columns that begin from `left` up to `right`.
    void spoil(std::int64_t frame, std::size_t scan, int left, int right) {
        for (int x = left; x < right; ++x) spoilt_.insert(serial_of(frame, scan, x));
    }

    void begin_field();
    /// Call for each pixel of the layer's part, in order. `x` counts from the left of that.
    Output shift(std::int64_t frame, std::size_t scan, int x, Instant now);

private:
    /// The pixels that are due together. `serial` counts pixels from reset.
    struct Column {
        std::int64_t serial = -1;
        std::vector<Pixel> pixels{0};
        int words_missing = 0;
        Instant ready{};
    };

    [[nodiscard]] std::int64_t serial_of(std::int64_t frame, std::size_t scan, int x) const;
    void read(Column& column, const LineSource& line, int stream, int word) const;
    void load_latch(Instant now, std::int64_t own);
    Output next_from_fifo(std::int64_t own, int x, Instant now);

    const MachineConfig& config_;
    const Raster& raster_;
    const Scene& scene_;
    LineFormat format_;

    std::deque<Column> fifo_;
    std::set<std::int64_t> spoilt_;
    Column latch_;
    bool field_begins_ = true;
    std::vector<Output> line_buffer_;
};

/// Whether a line buffer has the scan's row from the scan before.
inline bool repeats_row(const MachineConfig& config, const Raster& raster, std::size_t scan) {
    return config.framebuffer.line_buffer && scan > 0 &&
           raster.scans[scan - 1].field == raster.scans[scan].field &&
           raster.scans[scan - 1].row == raster.scans[scan].row;
}

}  // namespace rasterlab::reference
