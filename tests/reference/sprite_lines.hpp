// The rows of sprites that have come in time for their lines.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "surfaces/patterns.hpp"

namespace rasterlab::reference {

class SpriteLines {
public:
    using Line = std::pair<std::int64_t, std::size_t>;  ///< frame and scan

    explicit SpriteLines(const SpritesConfig& config) : width_(config.width) {}

    void begin_row() { last_row_.clear(); }
    /// What has been added since `begin_row`.
    void take_back_row() {
        for (const auto& place : last_row_) pixels_.erase(place);
    }
    /// Call for the sprites of a line from front to back. `row` is of the picture.
    void add(Line line, int row, const Sprite& sprite) {
        for (int x = 0; x < width_; ++x) {
            const std::size_t index = to_size((row - sprite.position.y) * width_ + x);
            const std::pair place{line, sprite.position.x + x};
            if (sprite.pattern->opaque[index] != 0 &&
                pixels_.try_emplace(place, sprite.pattern->values[index]).second)
                last_row_.push_back(place);
        }
    }
    [[nodiscard]] std::optional<Pixel> at(Line line, int x) const {
        const auto found = pixels_.find({line, x});
        return found == pixels_.end() ? std::nullopt : std::optional(found->second);
    }
    [[nodiscard]] bool has_shown() const { return !pixels_.empty(); }

    std::int64_t dropped = 0;
    std::int64_t late_pixels = 0;  ///< of the mode

private:
    int width_;
    std::vector<std::pair<Line, int>> last_row_;
    std::map<std::pair<Line, int>, Pixel> pixels_;
};

}  // namespace rasterlab::reference
