// What tiles and sprites share: both are patterns, cut from a `.bitmap` or an `.image`.
#pragma once

#include "datapath/full_datapath.hpp"

namespace rasterlab {

/// The size and depth that a machine has for its tiles or its sprites, and the keys that say so.
struct PatternRoom {
    const char* mnemonic;
    Point size;
    int planes;
    const char* size_keys;
    const char* planes_key;
};

/// For the examples in the help.
inline constexpr const char* tree_bitmap = ".bitmap TREE\n..#..\n.###.\n#####\n..#..\n.end\n";

Operand picture_operand();
Pattern cut_pattern(const PatternRoom& room, const Resource& picture, Point corner);
/// Throws Fault if a picture of `size` is too large.
void require_fit(const PatternRoom& room, Point size);
/// Throws Fault if the pattern's values need more planes than there are.
void require_depth(const PatternRoom& room, const Pattern& pattern);
/// Takes the time to read a pattern from the display list, and to store it.
void pay_for_pattern(FullDatapath& datapath, PatternKind kind, int number);

}  // namespace rasterlab
