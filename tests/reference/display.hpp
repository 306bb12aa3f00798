// From memory to DAC: every word is read at its time into a real FIFO, and every pixel is clocked
// out of it.
#pragma once

#include <deque>
#include <set>

#include "reference/colors.hpp"
#include "reference/controller.hpp"
#include "support/grid.hpp"

namespace rasterlab::reference {

class Display {
public:
    Display(const MachineConfig& config, const Raster& raster, const Controller& controller,
            const WordMemory& shown_at_reset);

    /// Reads the words that are done by `time`, and puts out the pixels due before it.
    void run_to(Instant time);
    /// Call after `run_to`, as a write lands in the buffer on show.
    void note_write(int row);
    /// Call before `run_to` passes `to`: drawing had the port, whatever the display wanted.
    void spoil(Instant from, Instant to);

    const WordMemory* shown;
    Point scroll;
    Colors colors;

    std::vector<Grid<DacCodes>> frames;
    std::int64_t underflow_pixels = 0;
    std::set<std::int64_t> torn_frames;

private:
    /// The pixels that share a word. `serial` counts columns from reset.
    struct Column {
        std::int64_t serial = -1;
        std::vector<Pixel> pixels{};
        int words_missing = 0;
        Instant ready{};
    };

    [[nodiscard]] Instant start_of(std::int64_t frame) const {
        return Instant{frame * raster_.period};
    }
    [[nodiscard]] std::int64_t serial_of(std::int64_t frame, std::size_t scan, int x) const;
    void read_words(const Controller::Fetch& fetch);
    void load_latch(Instant now, std::int64_t own);
    void put_out_pixel(Instant now);

    const MachineConfig& config_;
    const Raster& raster_;
    const Controller& controller_;
    Wiring wiring_;

    std::int64_t fetch_frame_ = 0;
    std::size_t next_fetch_ = 0;
    Point line_origin_;
    bool scanning_ = false;  ///< between the first and the last word of a field
    std::deque<Column> fifo_;
    std::set<std::int64_t> spoilt_;

    std::int64_t frame_ = 0;
    std::size_t scan_ = 0;
    int x_ = 0;
    Column latch_;
};

}  // namespace rasterlab::reference
