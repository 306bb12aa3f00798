// The output cursor: takes fetched pixels through the lookup tables, as they are when each is due.
#pragma once

#include "display/mixer.hpp"
#include "display/sample_reducer.hpp"

namespace rasterlab {

class VideoOutput {
public:
    /// The arguments must outlive this. Fetching begins with `frame`.
    VideoOutput(const MachineConfig& config, const DisplaySources& sources,
                const FrameBuffer& memory, const LookupTables& tables, std::int64_t frame,
                bool keep_codes);

    /// Puts out the pixels of `frame`, the current one, that are due before `offset` into it.
    void advance(std::int64_t frame, Duration offset);
    void begin_frame() { scan_ = x_ = 0; }

    /// Each pixel as it last left the DAC, at 8 bits a gun.
    [[nodiscard]] const Grid<Rgb>& picture() const {
        return reducer_ ? reducer_->picture : picture_;
    }
    /// The same in the DAC's own width; empty unless `keep_codes`.
    [[nodiscard]] const Grid<DacCodes>& codes() const {
        return reducer_ ? reducer_->codes : codes_;
    }
    /// Like `picture`, but before the filter of `video.samples`, so it has the size of the beam's
    /// raster.
    [[nodiscard]] const Grid<Rgb>& samples() const { return picture_; }
    /// Those samples before the lookup table, of the top layer that shows; empty unless
    /// `keep_codes`.
    [[nodiscard]] const Grid<Pixel>& values() const { return values_; }

private:
    /// What a row of a lone picture was made from, so that it need not be made again.
    struct RowSource {
        LineSource line;
        std::int64_t table_version = -1;
    };

    // Each puts out the current scan from the cursor up to `right`.
    void put_out_alone(int right);
    void put_out_mixed(int right);

    const Beam& beam_;
    const LookupTables& tables_;
    Mixer mixer_;
    int scale_x_;
    bool is_alone_;  ///< each fetched pixel shows once, with nothing over it
    Grid<Rgb> picture_;
    Grid<DacCodes> codes_;
    Grid<Pixel> values_;
    std::optional<SampleReducer> reducer_;
    std::vector<RowSource> rows_;
    std::vector<Mixer::Recipe> recipes_;
    int scan_ = 0;
    int x_ = 0;
};

}  // namespace rasterlab
