// Makes the fields of a trace into frames: their timing, and their pixels.
#pragma once

#include "measure/line_pixels.hpp"
#include "support/grid.hpp"

namespace rasterlab {

struct MeasuredFrame {
    /// What told which part of the raster shows.
    enum class Area : std::uint8_t { de, given, standard, lit };

    VideoTiming timing;  ///< a porch is negative if the picture overlaps a sync
    Grid<Rgb> picture;   ///< magenta where a pixel is unknown
    LinePixels::Basis pixel_basis{};
    Area area{};
    double clocks_per_pixel = 0;  ///< 0 without a clock
    bool has_real_time = true;    ///< otherwise the pixel clock is a stand-in
    int odd_lines = 0;            ///< whose length is not the usual one
    int odd_shown_lines = 0;      ///< whose `de` has not the usual length
    std::vector<bool> unknown{};  ///< for each pixel; empty if none is
    std::int64_t lit_in_blanking = 0;
};

class FrameBuilder {
public:
    explicit FrameBuilder(const VideoHints& hints) : hints_(hints) {}

    /// Gives the frame that this field completes, if any. Throws InputError beyond the limits.
    std::optional<MeasuredFrame> add_field(const VideoTrace& trace, const FieldBounds& bounds);
    /// For the field in which a dump ends at `seen`. It counts if all of its picture is there.
    std::optional<MeasuredFrame> add_last_field(const VideoTrace& trace, TraceStep start,
                                                TraceStep sync_end, TraceStep seen);
    /// The next field does not follow the last one.
    void interrupt() { upper_.reset(); }

    /// Why the latest field that gave no picture gave none.
    [[nodiscard]] const std::string& trouble() const { return trouble_; }
    /// Whether the dump ended with a part of a picture.
    [[nodiscard]] bool has_left_a_part() const { return has_left_a_part_; }

private:
    /// In pixels and lines. Across, it counts from the start of hsync.
    struct Field {
        FieldBounds bounds;
        Axis across;
        double lines = 0;        ///< to the nearest half
        double sync_lines = 0;   ///< of vsync
        double lines_above = 0;  ///< from the start of vsync to the picture
        MeasuredFrame frame{};   ///< without its timing
    };

    std::optional<Field> field_of(const VideoTrace& trace, const FieldBounds& bounds,
                                  TraceStep seen);
    bool cut_out_picture(Field& field, const VideoTrace& trace, const FieldLines& lines,
                         TraceStep seen);
    std::optional<MeasuredFrame> take(Field field);
    [[nodiscard]] MeasuredFrame finished(Field field, const Axis& down, Duration time) const;

    VideoHints hints_;
    LinePixels pixels_;
    Rect lit_;                    ///< in all fields so far; its rows count from the start of vsync
    std::optional<Field> upper_;  ///< an interlaced field that may be the first of a frame
    std::array<FieldBounds, 2> last_bounds_{};  ///< the latest first
    int least_rows_ = 0;                        ///< of the last whole frame's fields
    std::string trouble_;
    bool has_left_a_part_ = false;
};

}  // namespace rasterlab
