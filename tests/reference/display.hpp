// Plays the fetches of a plan: every word is read at its time, and goes to the screen's FIFO.
#pragma once

#include <set>

#include "reference/controller.hpp"
#include "reference/screen.hpp"

namespace rasterlab::reference {

class Display {
public:
    Display(const Raster& raster, const Controller& controller, const Scene& scene, Screen& screen)
        : raster_(raster), controller_(controller), scene_(scene), screen_(screen) {}

    /// Reads the words that are done by `time`, and puts out the pixels due before it.
    void run_to(Instant time);
    /// Call after `run_to`, as a write lands.
    void note_write(std::size_t bank, int y);
    /// Call before `run_to` passes `to`: drawing had the port, whatever the display wanted.
    void spoil(Instant from, Instant to);

    std::set<std::int64_t> torn_frames;

private:
    void fetch_next();

    const Raster& raster_;
    const Controller& controller_;
    const Scene& scene_;
    Screen& screen_;

    std::int64_t frame_ = 0;
    std::size_t next_fetch_ = 0;
    LineSource line_;
    bool scanning_ = false;  ///< between the first and the last word of a field
};

}  // namespace rasterlab::reference
