// The stream of a picture that is stored as runs.
#pragma once

#include "reference/layer_stream.hpp"

namespace rasterlab::reference {

class RunStream final : public LayerStream {
public:
    using LayerStream::LayerStream;

private:
    /// As the row is when its first burst is granted.
    [[nodiscard]] std::vector<Run> runs() const {
        if (word_ > 0) return runs_;
        const LineSource source = line();
        std::vector<Pixel> pixels(to_size(source.width));
        for (int x = 0; x < source.width; ++x) pixels[to_size(x)] = wires_.scene.pixel(source, x);
        return runs_of(pixels, format_);
    }

    [[nodiscard]] int line_words() const override { return format_.words_for(int_size(runs())); }
    [[nodiscard]] int first_pixel(int word) const override {
        return word == 0 ? 0 : runs_[to_size(format_.first_pixel(word))].start;
    }
    [[nodiscard]] int words_to_ask_for() const override {
        if (word_ > 0) return LayerStream::words_to_ask_for();
        const MemoryConfig& memory = wires_.config.memory;
        return std::min(
            {longest_burst_of(memory), memory.row_words, format_.words_for(line().width)});
    }

    void deliver(const std::vector<Served>& bursts) override {
        runs_ = runs();
        for (Instant start = bursts[0].start; const Instant arrival : bursts[0].arrivals) {
            note_read({std::exchange(start, arrival), arrival}, 1);
            if ((word_ + 1) % format_.wiring.column_words == 0) {
                const auto rest = std::span(runs_).subspan(to_size(format_.first_pixel(word_)));
                wires_.screen.shifter(layer_).deliver(
                    field_.frame, scan(),
                    rest.first(std::min(rest.size(), to_size(format_.column_pixels()))), arrival);
            }
            arrive(arrival);
        }
    }

    std::vector<Run> runs_;
};

}  // namespace rasterlab::reference
