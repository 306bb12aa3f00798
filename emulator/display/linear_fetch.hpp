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
          rows_per_line_(Source::of(parts.config, layer)->unit().pixels.y),
          clocked_(parts.config.memory.is_clocked()) {}

private:
    Reads read(Controller& controller) override {
        const LineShape& shape = course().shape();
        const auto address = [&](int stream) {
            return extent_.line_address(origin().y / rows_per_line_, buffer(), stream) + at().word;
        };
        int words = shape.burst_at(at().word);
        if (clocked_) {
            words = map().burst_from(address(0), words, shape.burst_words);
        } else if (!shape.serial) {
            words = std::min(words, controller.display_words(shape.streams));
        }
        Reads reads{words};
        for (int stream = 0; stream < shape.streams; ++stream) {
            const Access access{address(stream), shape.serial ? 1 : words, Direction::read, true};
            const Instant before = reads.times.end;
            reads.times = controller.read_for_display(access).words;
            if (stream > 0) reads.stream_time = reads.times.end - before;
        }
        if (shape.serial)
            reads.times = {.first = reads.times.end, .end = reads.times.end, .head_words = words};
        note_words(words, reads.times);
        return reads;
    }

    MemoryMap::Extent extent_;
    int rows_per_line_;  ///< of pixels, in a line of the memory
    bool clocked_;
};

}  // namespace rasterlab
