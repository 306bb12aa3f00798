// How each pixel of the picture's buffers came about: how often it was written, by which engine,
// and at what z. There is one z-buffer for all buffers, so each keeps a copy as it left it.
#pragma once

#include <optional>
#include <vector>

#include "machine/machine.hpp"

namespace rasterlab {

class PixelLog {
public:
    struct Depths {
        Grid<Pixel> values;  ///< empty without a z-buffer
        Pixel clear_value = 0;
    };

    explicit PixelLog(const Machine& machine);

    /// `clears` if it comes from `clear` or `clear_depth`.
    void note(const AccessRun& run, bool clears);
    void note_region(Rect region, int engine);
    /// Call between instructions.
    void note_drawn_buffer();

    // A place is a pixel, or a cell of a map.

    /// Since it was cleared, or drawing moved to that buffer. Writes to different planes are one.
    [[nodiscard]] int writes(int buffer, Point place) const {
        return buffers_[to_size(buffer)].places[place].writes;
    }
    /// Interleaved, the one that owns it. Otherwise the one that last wrote it, if one alone did.
    [[nodiscard]] std::optional<int> engine(int buffer, Point place) const;
    [[nodiscard]] const Depths& depths(int buffer) const {
        return buffers_[to_size(buffer)].depths;
    }

private:
    static constexpr std::int16_t no_engine = -1;
    static constexpr std::int16_t in_bucket = -2;

    struct Place {
        Pixel planes = 0;  ///< that the latest write has reached so far
        std::uint16_t writes = 0;
        std::int16_t engine = no_engine;
    };
    struct Buffer {
        Grid<Place> places;
        Depths depths;
    };

    void note_depths(const AccessRun& run, bool clears);

    const Machine& machine_;
    std::vector<Buffer> buffers_;
    int drawn_;
};

}  // namespace rasterlab
