// The beam: at every pixel of the mode it clocks the shifters that are due, and mixes them.
#pragma once

#include <map>

#include "reference/mixer.hpp"
#include "reference/shifter.hpp"
#include "reference/sprite_lines.hpp"

namespace rasterlab::reference {

class Screen {
public:
    Screen(const MachineConfig& config, const Raster& raster, const Scene& scene);

    [[nodiscard]] Shifter& shifter(int layer) { return shifters_.at(layer); }
    [[nodiscard]] Instant next_pixel_due() const {
        return raster_.start_of(frame_) + raster_.scans[scan_].pixel_times[to_size(x_)];
    }
    /// In the picture's own pixels.
    [[nodiscard]] Point next_pixel() const {
        return {x_ / raster_.scale_x, raster_.scans[scan_].row};
    }
    void put_out_pixel();
    /// For a picture that comes from no FIFO.
    void put_out_pixel(Shifter::Output picture);

    [[nodiscard]] std::int64_t late_pixels(int layer) const { return late_pixels_[to_size(layer)]; }
    [[nodiscard]] std::int64_t underflow_pixels() const;

    Mixer mixer;
    SpriteLines sprites;
    std::vector<Grid<DacCodes>> frames;

private:
    void clock_shifters();
    void mix_and_advance();

    const MachineConfig& config_;
    const Raster& raster_;
    const Scene& scene_;
    std::map<int, Shifter> shifters_;
    std::array<std::optional<Shifter::Output>, layer_count> outputs_{};
    std::array<std::int64_t, layer_count> late_pixels_{};

    std::int64_t frame_ = 0;
    std::size_t scan_ = 0;
    int x_ = 0;  ///< of the mode
};

}  // namespace rasterlab::reference
