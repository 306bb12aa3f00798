// What a span does to the words of a line, and the single cycles that this takes.
#pragma once

#include "reference/word_memory.hpp"

namespace rasterlab::reference {

/// The bits that the write mask spares together.
int lane_bits_of(const MemoryConfig& memory);

/// What a span does to one word.
struct Reach {
    bool touched = false;
    bool whole = true;        ///< every pixel of the word is covered
    bool needs_read = false;  ///< for the raster op, or as the write mask cannot spare enough
};

Reach reach_in(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span, int stream,
               int word);

/// The same for the whole pixel that the word is a part of, if that is wider.
Reach wide_reach_in(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                    int stream, int word);
/// Whether a block write can begin at a word that needs no read.
bool starts_block(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                  int stream, int word);

/// One cycle, or a read and then a write.
struct WordAccess {
    int word;
    int words;  ///< more than one in a block write
    bool needs_read;
};

/// Of a write in single cycles. A read reaches the same words, one at a time.
std::vector<WordAccess> writes_of(const MemoryConfig& memory, const Wiring& wiring,
                                  const SpanWrite& span, int stream);
std::vector<int> reads_of(const MemoryConfig& memory, const Wiring& wiring, const SpanWrite& span,
                          int stream);

}  // namespace rasterlab::reference
