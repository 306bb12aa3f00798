// The engine that races the beam: in every frame it draws the list on show, band by band, into
// two small buffers.
#pragma once

#include <map>

#include "controller/bus_counters.hpp"
#include "reference/screen.hpp"

namespace rasterlab::reference {

/// What a list holds for one band.
struct Bucket {
    /// A span that owns its pixels; `span` points to none.
    struct Write {
        SpanWrite span;
        std::vector<Pixel> values;
        std::vector<std::uint8_t> coverage;
    };

    std::vector<Write> writes;
    Duration time{};
    int primitives = 0;
    int dropped = 0;
};

using BandList = std::map<int, Bucket>;

class BandEngine {
public:
    BandEngine(const MachineConfig& config, const Raster& raster, Screen& screen)
        : config_(config), raster_(raster), screen_(screen) {}

    /// From the start of a frame.
    [[nodiscard]] Duration first_band_begins() const;
    void show(std::int64_t from_frame, const BandList& list) { lists_[from_frame] = list; }
    /// Puts out the pixels due before `time`.
    void run_to(Instant time);

    BandCounters counters;
    Duration busy{};

private:
    struct Drawn {
        Instant done;
        WordMemory buffer;
    };

    [[nodiscard]] WordMemory draw(const Bucket& bucket) const;
    void draw_frame();

    const MachineConfig& config_;
    const Raster& raster_;
    Screen& screen_;
    std::map<std::int64_t, BandList> lists_{{0, {}}};  ///< by their first frame
    std::int64_t frames_drawn_ = 0;
    std::vector<Drawn> bands_;  ///< of the latest frame
};

}  // namespace rasterlab::reference
