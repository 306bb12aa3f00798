// The depth stage compares each fragment's z with the z-buffer, and drops those that fail.
#pragma once

#include "datapath/ramps.hpp"
#include "datapath/span_context.hpp"

namespace rasterlab {

/// Gives false if all the fragments fail.
inline bool test_depths(SpanContext& context, FragmentSpan& fragments, const Slopes& slopes) {
    // For each `DepthTest`, bits 0 to 2 are the results where the new z is less, equal and greater.
    static constexpr std::array<unsigned, depth_test_names.size()> outcomes{7, 1, 3, 4, 6, 2, 7};
    const DepthTest test = context.state.depth_test;
    if (test == DepthTest::off) return true;
    const int in_blocks = (fragments.width + pixel_block - 1) & -pixel_block;
    const int readable = std::min(in_blocks, context.layer.width - fragments.start.x);
    context.hardware.peek_span(Surface::depth, fragments.start,
                               {context.old.data(), to_size(readable)});
    const Ramp z{slopes.first.z, slopes.across.z, low_bits(context.config.framebuffer.depth_bits),
                 0};
    const int passes = compare_depths(z, slopes.skipped, context.old.data(),
                                      outcomes[static_cast<std::size_t>(test)], fragments.width,
                                      context.depths.data(), context.passed.data(), slopes.unit);
    fragments.depths = context.depths.data();
    fragments.reads_depth = test != DepthTest::always;
    if (passes == fragments.width) return true;
    const std::uint8_t*& flags = fragments.color.coverage;
    for (std::size_t i = 0; flags != nullptr && i < to_size(fragments.width); ++i)
        context.passed[i] &= flags[i];
    flags = context.passed.data();
    return passes > 0;
}

}  // namespace rasterlab
