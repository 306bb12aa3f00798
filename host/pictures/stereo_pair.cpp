#include "pictures/stereo_pair.hpp"

namespace rasterlab {

void StereoPair::note_frame(const Machine& machine) {
    const Grid<Rgb>& picture = machine.scanout().output().picture();
    if (is_empty()) eyes_.fill(Grid<Rgb>(picture.width(), picture.height()));
    const int fields = machine.config().timing.fields();
    for (int field = 0; field < fields; ++field) {
        Grid<Rgb>& eye =
            eyes_[to_size(machine.config().eye_of(machine.frame_counters().frames - 1, field))];
        for (int y = 0; y < picture.height(); ++y)
            std::ranges::copy(picture.row(std::min(y - y % fields + field, picture.height() - 1)),
                              eye.row(y).begin());
    }
}

Grid<Rgb> StereoPair::side_by_side() const {
    Grid<Rgb> both(2 * eyes_[0].width(), eyes_[0].height());
    for (int y = 0; y < both.height(); ++y)
        std::ranges::copy(eyes_[1].row(y),
                          std::ranges::copy(eyes_[0].row(y), both.row(y).begin()).out);
    return both;
}

Grid<Rgb> StereoPair::anaglyph() const {
    Grid<Rgb> both(eyes_[0].width(), eyes_[0].height());
    std::ranges::transform(eyes_[0].cells(), eyes_[1].cells(), both.cells().begin(),
                           [](Rgb left, Rgb right) {
                               const auto grey = [](Rgb color) { return luma(to_codes(color, 8)); };
                               return pack_rgb(grey(left), grey(right), grey(right));
                           });
    return both;
}

}  // namespace rasterlab
