// The bursts, or single cycles, in which a span's words move.
#pragma once

#include "reference/addresses.hpp"
#include "reference/word_accesses.hpp"

namespace rasterlab::reference {

struct Transfer {
    Burst burst;      ///< a block counts as one of its words
    int word;         ///< the first, in its line
    int block_words;  ///< 1 unless it writes blocks
    bool needs_read;  ///< the same burst is read first
};

inline int longest_drawing_burst(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    if (memory.arbitration == Arbitration::slots || takes_single_cycles(memory)) return 1;
    const int bytes = config.processor.burst_bytes;
    return bytes == 0 ? longest_burst_of(memory)
                      : std::clamp(bytes * 8 / memory.bus_bits, 1, longest_burst_of(memory));
}

/// The accesses of one stream of a line in `bank`.
struct LineAccess {
    const MachineConfig& config;
    const Addresses& addresses;
    const Wiring& wiring;
    std::size_t bank;
    int stream;
    bool always_reads = false;

    [[nodiscard]] std::vector<Transfer> transfers(const SpanWrite& span, bool writes) const {
        const MemoryConfig& memory = config.memory;
        const auto reach_of = [&](int word) {
            const bool by_words = takes_single_cycles(memory) && !wiring.crosses_words();
            Reach reach = (by_words ? reach_in : wide_reach_in)(memory, wiring, span, stream, word);
            reach.needs_read = writes && (reach.needs_read || always_reads);
            return reach;
        };
        const bool has_blocks = writes && memory.block_write > 1 && wiring.column_words == 1 &&
                                !wiring.crosses_words() && span.values == nullptr &&
                                span.coverage == nullptr;
        std::vector<Transfer> all;
        const int last_word = wiring.last_word_of(span.start.x + span.width - 1);
        for (int word = wiring.locate(span.start.x, 0).word; word <= last_word;) {
            const Reach reach = reach_of(word);
            if (!reach.touched) {
                ++word;
                continue;
            }
            const bool is_solid = has_blocks && !reach.needs_read;
            const int step = is_solid && starts_block(memory, wiring, span, stream, word)
                                 ? memory.block_write
                                 : 1;
            Burst burst = addresses.at(bank, stream, span.start.y, word);
            burst.writes = writes;
            // The words around a block go singly.
            const int most =
                is_solid && step == 1
                    ? 1
                    : addresses.words_to_cut(burst, longest_drawing_burst(config) * step) / step;
            for (int next = word + step; burst.words < most && next <= last_word;
                 next += step, ++burst.words) {
                if (!reach_of(next).touched || reach_of(next).needs_read != reach.needs_read ||
                    (step > 1 && !starts_block(memory, wiring, span, stream, next)))
                    break;
            }
            all.push_back({burst, word, step, reach.needs_read});
            word += burst.words * step;
        }
        return all;
    }
};

}  // namespace rasterlab::reference
