// The last picture that each eye has seen.
#pragma once

#include "color/dac.hpp"
#include "machine/machine.hpp"

namespace rasterlab {

class StereoPair {
public:
    /// Call as each frame of a stereo machine with output ends. A field's rows are doubled.
    void note_frame(const Machine& machine);

    [[nodiscard]] bool is_empty() const { return eyes_[0].cells().empty(); }
    /// The left eye's picture is on the left.
    [[nodiscard]] Grid<Rgb> side_by_side() const;
    /// Red is the left eye's grey, and cyan the right's.
    [[nodiscard]] Grid<Rgb> anaglyph() const;

private:
    std::array<Grid<Rgb>, 2> eyes_;
};

}  // namespace rasterlab
