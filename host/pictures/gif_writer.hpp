// Writes an animation that repeats for ever.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "pictures/picture.hpp"

struct GifFileType;

namespace rasterlab {

/// Members throw InputError.
class GifWriter {
public:
    using Delay = std::chrono::duration<std::int64_t, std::centi>;

    GifWriter(int width, int height);
    GifWriter(const GifWriter&) = delete;
    GifWriter& operator=(const GifWriter&) = delete;
    ~GifWriter();

    /// Stores only the box that has changed. If that has more than 256 colours, they are reduced.
    void add(const Grid<Rgb>& picture, Delay delay);
    void finish();
    /// What has been made since the last call.
    std::string take_bytes() { return std::exchange(bytes_, {}); }
    [[nodiscard]] bool has_lost_colors() const { return has_lost_colors_; }

private:
    void put_box(const Grid<Rgb>& picture, Rect box, Delay delay);

    GifFileType* gif_;
    std::string bytes_;
    Grid<Rgb> last_;
    bool has_lost_colors_ = false;
};

}  // namespace rasterlab
