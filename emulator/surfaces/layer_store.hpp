// The buffers of one layer. With one, shown and drawn are the same.
//
// Whatever the layer's kind, each buffer is kept as pixels, so the way to the screen is the same
// for all; the kind decides what is written and fetched. A layer of cells has its maps too.
#pragma once

#include "surfaces/patterns.hpp"
#include "surfaces/pixel_store.hpp"

namespace rasterlab {

class LayerStore {
public:
    LayerStore(const MachineConfig& config, int layer);

    [[nodiscard]] bool single() const { return buffers_ == 1; }
    /// Of each eye. Those of the right eye are numbered after the left's.
    [[nodiscard]] int buffers() const { return buffers_; }
    [[nodiscard]] int shown_index(int eye = 0) const { return eye * buffers_ + shown_; }
    [[nodiscard]] int drawn_index() const { return drawn_eye_ * buffers_ + drawn_; }
    [[nodiscard]] int drawn_eye() const { return drawn_eye_; }
    void select_eye(int eye) { drawn_eye_ = eye; }
    [[nodiscard]] const PixelStore& buffer(int index) const { return pixels_[to_size(index)]; }
    [[nodiscard]] const PixelStore& shown(int eye = 0) const { return buffer(shown_index(eye)); }
    [[nodiscard]] PixelStore& shown() { return pixels_[to_size(shown_)]; }
    [[nodiscard]] const PixelStore& drawn() const { return buffer(drawn_index()); }
    /// What drawing's accesses reach: the pixels, or the map.
    [[nodiscard]] PixelStore& written() {
        return (has_cells() ? maps_ : pixels_)[to_size(drawn_index())];
    }
    /// Whether those change what the display reads at once.
    [[nodiscard]] bool writes_show() const { return single() && !has_cells(); }

    /// Puts the drawn buffer next in line. Drawing goes on in a free one, if there is any.
    void queue();
    /// Shows the buffer that is in line; the one that was shown is free.
    void flip();

    [[nodiscard]] bool has_cells() const { return !maps_.empty(); }
    [[nodiscard]] MapCell cell(int buffer, Point place) const {
        return code_.unpack(maps_[to_size(buffer)].at(place));
    }
    [[nodiscard]] std::vector<Point> cells_showing(int buffer, int tile) const;
    /// Brings a cell's pixels up to date.
    void render(int buffer, Point place, const Pattern& tile, Instant time);

private:
    std::vector<PixelStore> pixels_;
    std::vector<PixelStore> maps_;
    CellCode code_;
    Point cell_size_;
    int buffers_ = 0;
    int drawn_eye_ = 0;
    int shown_ = 0;
    int drawn_ = 0;
    int queued_ = 0;
};

}  // namespace rasterlab
