// The output cursor: takes fetched pixels through the lookup table, as it is when each is due.
#pragma once

#include "color/lookup_table.hpp"
#include "display/fetch.hpp"

namespace rasterlab {

class VideoOutput {
public:
    VideoOutput(const FetchRules& rules, bool keep_codes);

    /// Puts out the pixels of the current frame that are due before `offset`.
    void advance(Duration offset, const FetchedLines::Frame& lines, const Damage& damage,
                 const LookupTable& table);
    void begin_frame() { scan_ = x_ = 0; }

    /// Each pixel as it last left the DAC, at 8 bits a gun.
    [[nodiscard]] const Grid<Rgb>& picture() const { return picture_; }
    /// The same in the DAC's own width; empty unless `keep_codes`.
    [[nodiscard]] const Grid<DacCodes>& codes() const { return codes_; }
    /// The same before the lookup table; empty unless `keep_codes`.
    [[nodiscard]] const Grid<Pixel>& values() const { return values_; }

private:
    /// What a row of the picture was made from, so that it need not be made again.
    struct RowSource {
        LineSource line;
        std::int64_t table_version = -1;

        friend bool operator==(const RowSource&, const RowSource&) = default;
    };

    template <typename Cell>
    void put_out(std::span<const Cell> pixels, const LookupTable& table);
    /// The current line with late and spoilt columns as they show; valid from the cursor up to
    /// `right`.
    template <typename Cell>
    std::span<const Cell> damaged_line(const Grid<Cell>& lines, const Damage& damage, int right);

    const FetchRules& rules_;
    Grid<Rgb> picture_;
    Grid<DacCodes> codes_;
    Grid<Pixel> values_;
    std::vector<RowSource> rows_;
    std::tuple<std::vector<std::uint8_t>, std::vector<std::uint16_t>, std::vector<std::uint32_t>>
        damaged_;
    int scan_ = 0;
    int x_ = 0;
};

}  // namespace rasterlab
