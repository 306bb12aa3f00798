#pragma once

#include "display/layer_fetch.hpp"

namespace rasterlab {

/// A layer whose words follow each other: a bitmap, or a map whose tiles have a memory of their
/// own. A turn reads one burst from each stream.
class LinearFetch final : public LayerFetch {
public:
    LinearFetch(const Parts& parts, int layer)
        : LayerFetch(parts, layer),
          extent_(parts.map.layer(layer)),
          rows_per_line_(parts.config.layer(layer).kind == LayerKind::cells
                             ? parts.config.framebuffer.cell_height
                             : 1),
          clocked_(parts.config.memory.is_clocked()) {}

private:
    int read(int most_words, Controller& controller) override {
        const LineShape& shape = course().shape();
        const auto address = [&](int stream) {
            return extent_.line_address(origin().y / rows_per_line_, buffer(), stream) + at().word;
        };
        int words = std::min(shape.burst_at(at().word), most_words);
        if (clocked_) words = map().burst_from(address(0), words, shape.burst_words);
        WordTimes times;
        for (int stream = 0; stream < shape.streams; ++stream) {
            const Access access{address(stream), shape.serial ? 1 : words, Direction::read, true};
            times = controller.read_for_display(access).words;
        }
        note_words(words, times);
        return words;
    }

    MemoryMap::Extent extent_;
    int rows_per_line_;  ///< of pixels, in a line of the memory
    bool clocked_;
};

}  // namespace rasterlab
