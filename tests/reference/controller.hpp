// The controller of a plan, stepped from one decision to the next through a frame. It counts the
// words in its FIFO and the refreshes that it owes, and takes the port when either calls for it.
#pragma once

#include "reference/chip.hpp"
#include "reference/line_format.hpp"
#include "reference/raster.hpp"

namespace rasterlab::reference {

class Controller {
public:
    /// A cycle that reads one word, or a transfer that reads many.
    struct Fetch {
        Duration start;
        Duration end;
        std::size_t scan;
        int stream;
        int first_word;
        int words;
    };
    struct Period {
        Duration start;
        Duration end;
    };

    Controller(const MachineConfig& config, const Raster& raster);

    // Times count from the start of the frame, and lie within a period from `origin`.
    Duration origin{};
    std::vector<Period> windows;  ///< for each field
    std::vector<Duration> refreshes_due;
    Duration transfer_lead{};  ///< how long before its pixels a VRAM asks
    std::vector<Fetch> fetches;
    std::vector<Period> refreshes;
    std::vector<Period> held;  ///< kept from drawing for the display's sake; these may overlap

private:
    [[nodiscard]] int burst_words() const;
    [[nodiscard]] std::vector<Fetch> burst_from(Duration start) const;
    [[nodiscard]] Duration due(std::size_t scan, int word) const {
        return raster_.due(scan, format_.first_pixel(word));
    }
    void set_up();
    void step_on_demand();
    void step_in_slots();
    /// Counts off the words whose pixels are due by `now`, and gives the time of the next.
    Duration drain_fifo(Duration now);
    /// When the controller will next want a burst, or might; `now` if it does.
    Duration next_wish(Duration now);
    /// The end of the burst, or `now` if the window is over.
    Duration fetch(Duration now);
    [[nodiscard]] Duration refresh_due() const;
    Duration refresh(Duration now);

    const MemoryConfig& memory_;
    const Raster& raster_;
    LineFormat format_;
    int line_words_;
    bool vram_;
    bool interleaved_;
    std::int64_t refreshes_per_frame_ = 0;
    bool refresh_by_lines_ = false;

    std::int64_t refreshes_done_ = 0;
    std::size_t scan_ = 0;  ///< the next word to fetch
    int word_ = 0;
    std::size_t shown_scan_ = 0;  ///< the next word to leave the FIFO
    int shown_word_ = 0;
    int fifo_level_ = 0;  ///< below zero when the beam has overtaken the fetch
};

}  // namespace rasterlab::reference
