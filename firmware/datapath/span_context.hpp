// What the stages of the pixel path see, and the rows in which they leave their results.
#pragma once

#include "datapath/draw_state.hpp"
#include "datapath/drawn_layer.hpp"
#include "machine/hardware.hpp"
#include "support/vector_unit.hpp"

namespace rasterlab {

struct SpanContext {
    const MachineConfig& config;
    Hardware& hardware;
    const DrawState& state;
    const DrawnLayer& layer;
    const Rect& clip;
    std::span<const Duration> step_times;
    Duration& work;  ///< of the processor, since its last access

    /// The length of a row: that of the widest layer, in whole blocks of pixels.
    std::size_t room = to_size(WordLayout::of_scratch(config).width() + pixel_block);
    using Values = std::vector<Pixel>;
    using Flags = std::vector<std::uint8_t>;
    Values source = Values(room);  ///< what a pattern or a copy sends down the path
    Flags source_flags = Flags(room);
    Flags allowed = Flags(room);  ///< by the once and window stages
    Flags passed = Flags(room);   ///< by all stages up to the texture
    Values old = Values(room);    ///< what a stage has read from the memory
    Values depths = Values(room);
    Values colors = Values(room);
    Flags texel_alphas = Flags(room);
    std::vector<TexelRead> texel_reads{};
    VectorUnit unit = best_vector_unit();
    FragmentSpan blank{};  ///< copying this is quicker than clearing a new one

    bool once = false;             ///< the instruction has called `change_each_pixel_once`
    Grid<std::uint8_t> changed{};  ///< since that call; bit n is for layer n
    std::vector<Rect> changed_spans{};

    Duration take_work() { return std::exchange(work, {}); }
    [[nodiscard]] Duration time_for(Step step) const {
        return step_times[static_cast<std::size_t>(step)];
    }
};

/// How the values of fragments change. The span begins `skipped` pixels to the right of `first`.
struct Slopes {
    const Fragment& first;
    const Fragment& across;
    const Fragment& down;
    double skipped;
    VectorUnit unit;  ///< that works them out
};

/// Whether pixel `i` of the span is still to be written.
inline bool covers(const SpanWrite& span, std::size_t i) {
    return span.coverage == nullptr || span.coverage[i] != 0;
}

}  // namespace rasterlab
