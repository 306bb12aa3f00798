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
    int read(Controller& controller) override {
        const LineShape& shape = course().shape();
        const std::int64_t address =
            extent_.line_address(origin().y / rows_per_line_, buffer()) + at().word;
        int words = shape.burst_at(at().word);
        if (clocked_) {
            words = map().burst_from(address, words, shape.burst_words);
        } else if (!shape.serial) {
            words = std::min(words, controller.display_words(shape.streams));
        }
        const auto read_from = [&](int stream) -> const WordTimes& {
            const Access access{address + stream * extent_.stream_words, shape.serial ? 1 : words,
                                Direction::read, true};
            return controller.read_for_display(access).words;
        };
        Instant before;
        for (int stream = 0; stream < shape.streams - 1; ++stream) before = read_from(stream).end;
        const WordTimes& last = read_from(shape.streams - 1);
        const Duration stream_time = shape.streams > 1 ? last.end - before : Duration{};
        if (shape.serial) {
            note_words(words, {.first = last.end, .end = last.end, .head_words = words},
                       stream_time);
        } else {
            note_words(words, last, stream_time);
        }
        return words;
    }

    MemoryMap::Extent extent_;
    int rows_per_line_;  ///< of pixels, in a line of the memory
    bool clocked_;
};

}  // namespace rasterlab
