#pragma once

#include "display/fetch.hpp"
#include "display/sprite_fetch.hpp"

namespace rasterlab {

/// All that the display reads. What a machine lacks is null.
struct DisplaySources {
    std::array<Fetch*, layer_count> layers{};
    SpriteFetch* sprites = nullptr;

    [[nodiscard]] Fetch& picture() const { return *layers[0]; }
    template <typename Visit>
    void for_each_layer(const Visit& visit) const {
        for (Fetch* fetch : layers) {
            if (fetch != nullptr) visit(*fetch);
        }
    }
};

}  // namespace rasterlab
