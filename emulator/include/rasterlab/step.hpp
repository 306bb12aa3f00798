// The kinds of work that firmware pays for. Public API.
#pragma once

#include <cstdint>

namespace rasterlab {

/// A machine file prices each of these under `[processor.cycles]`, by the same name.
enum class Step : std::uint8_t {
    decode,      ///< one word of the display list
    arithmetic,  ///< an addition, a logical operation, a move or a jump
    multiply,
    divide,
    line_setup,   ///< the deltas and first error term of a line or curve
    line_pixel,   ///< one step of Bresenham's line
    dda_pixel,    ///< one fixed-point step and its rounding
    double_step,  ///< one decision that yields two pixels
    blend_pixel,  ///< mixing two colours
    circle_pixel,
    ellipse_pixel,
    bezier_step,  ///< one round of forward differences
    span_setup,   ///< the address and end masks of a span
    edge_setup,   ///< the slope of a polygon's edge
    edge_step,    ///< moving an edge down one row
    sort_step,    ///< one comparison in a sort
    test_pixel,   ///< deciding whether a pixel belongs to a region
    stack,        ///< a push or a pop
    glyph_setup,  ///< finding and placing a character or mask
    table_write,  ///< one entry of the lookup table
    line_aside,   ///< what a step of Bresenham's line costs more when it is diagonal
    // The datapath spends these itself, for each word of memory.
    fill_word,       ///< one colour, before it is written without a read
    read_word,       ///< before it is read for the processor or a blit
    modify_word,     ///< before it is read to be changed
    store_word,      ///< one that was read or has pixels of its own, before it is written
    encode_run,      ///< each run of a row that is rewritten
    band_word,       ///< a read or a write of a band's buffer
    triangle_setup,  ///< the slopes of a triangle's edges and values
    triangle_row,    ///< moving those down one row
    // The datapath spends these itself too.
    shade_pixel,   ///< one fragment's z and colour, while its words move
    bucket_entry,  ///< an engine's taking up a primitive for a region
    merge_word,    ///< in place of `modify_word`, for a word that has pixels of its own
};

}  // namespace rasterlab
