// Makes the mode's pixels from their samples. It filters the DAC's codes, to the nearest.
//
// With k samples a side, the box is the mean of a pixel's own k by k. The weighted filter has the
// weights 1, 2 ... k ... 2, 1 both ways, centred on the pixel's first sample, so that it needs no
// row that is still to come. Beyond the picture, the samples at its edge are repeated.
#pragma once

#include "color/dac.hpp"
#include "description/config.hpp"
#include "support/grid.hpp"

namespace rasterlab {

class SampleReducer {
public:
    explicit SampleReducer(const MachineConfig& config);

    /// Some samples of that row have changed.
    void note_change(int row) { changed_at_[to_size(row)] = ++changes_; }
    /// The last sample of that row is out. If that ends a row of pixels, they are brought up to
    /// date.
    void end_row(int row, const Grid<DacCodes>& samples);

    Grid<DacCodes> codes;
    Grid<Rgb> picture;

private:
    int samples_;
    int dac_bits_;
    std::vector<std::uint32_t> weights_;  ///< the last is for the pixel's last sample
    std::vector<std::array<std::uint32_t, 3>> columns_;  ///< summed down
    std::int64_t changes_ = 0;
    std::vector<std::int64_t> changed_at_;   ///< for each row of samples, as a count of `changes_`
    std::vector<std::int64_t> filtered_at_;  ///< for each row of pixels
};

}  // namespace rasterlab
