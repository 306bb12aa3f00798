// From the FIFO to the DAC: real words come in with the time of their arrival, and every pixel is
// clocked out.
#pragma once

#include <deque>
#include <set>

#include "reference/colors.hpp"
#include "reference/raster.hpp"
#include "reference/word_memory.hpp"
#include "support/grid.hpp"

namespace rasterlab::reference {

/// What the processor sets for the display.
struct Registers {
    std::size_t shown = 0;  ///< which bank
    Point scroll;

    [[nodiscard]] Point origin_of(const Raster::Scan& scan, const MachineConfig& config) const {
        return {scroll.x, (scan.row + scroll.y) % config.buffer_rows()};
    }
    [[nodiscard]] bool shows(std::size_t bank, int y, const MachineConfig& config) const {
        return bank == shown && wrap(y - scroll.y, config.buffer_rows()) < config.timing.height();
    }
};

class Screen {
public:
    /// Words of one stream that come at once: one from a cycle, or many from a transfer.
    struct Words {
        std::int64_t frame;
        std::size_t scan;
        int stream;
        int first;
        int count;
    };

    Screen(const MachineConfig& config, const Raster& raster, const Wiring& wiring);

    /// Reads them now, from the line that begins at `origin`.
    void deliver(const Words& words, const WordMemory& memory, Point origin, Instant arrival);
    /// Drawing had the port as they were fetched.
    void spoil(const Words& words);

    [[nodiscard]] Instant next_pixel_due() const {
        return raster_.start_of(frame_) + raster_.scans[scan_].pixel_times[to_size(x_)];
    }
    void put_out_pixel();

    Colors colors;
    std::vector<Grid<DacCodes>> frames;
    std::int64_t underflow_pixels = 0;

private:
    /// The pixels that share a word. `serial` counts columns from reset.
    struct Column {
        std::int64_t serial = -1;
        std::vector<Pixel> pixels{};
        int words_missing = 0;
        Instant ready{};
    };

    [[nodiscard]] std::int64_t serial_of(std::int64_t frame, std::size_t scan, int x) const;
    void load_latch(Instant now, std::int64_t own);

    const MachineConfig& config_;
    const Raster& raster_;
    const Wiring& wiring_;

    std::deque<Column> fifo_;
    std::set<std::int64_t> spoilt_;
    std::int64_t frame_ = 0;
    std::size_t scan_ = 0;
    int x_ = 0;
    Column latch_;
};

}  // namespace rasterlab::reference
