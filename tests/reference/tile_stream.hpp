// The stream of a map whose tiles lie in the same memory.
#pragma once

#include "reference/layer_stream.hpp"

namespace rasterlab::reference {

class TileStream final : public LayerStream {
public:
    using LayerStream::LayerStream;

    [[nodiscard]] std::vector<Burst> wanted(Instant /*now*/) const override {
        const Addresses& addresses = wires_.addresses;
        const LineSource source = line();
        const int map_row = source.origin.y / format_.unit_rows;
        const Wiring& map = format_.wiring;
        const int first = word_ / format_.column_words;
        const int end = first + words_to_ask_for() / format_.column_words;
        std::vector<Burst> bursts;
        addresses.add_whole_read(addresses.at(source.bank, 0, map_row, first * map.column_words),
                                 (end - first) * map.column_words, bursts);
        for (int cell = first * map.column_pixels; cell < end * map.column_pixels; ++cell) {
            const int column = (source.origin.x / format_.unit_pixels + cell) % map.width;
            const Pixel bits = wires_.scene.banks[source.bank].pixel({column, map_row});
            const int tile = CellCode(wires_.config, layer_).unpack(bits).tile;
            addresses.add_whole_read(
                addresses.pattern_row(PatternKind::tile, tile, source.origin.y % format_.unit_rows),
                addresses.patterns(PatternKind::tile).row_words, bursts);
        }
        return bursts;
    }

    [[nodiscard]] bool may_be_cut() const override { return false; }

private:
    [[nodiscard]] int words_to_ask_for() const override {
        const MemoryConfig& memory = wires_.config.memory;
        const int longest = std::min(longest_burst_of(memory), memory.row_words);
        const int columns = std::max(1, longest / format_.column_words);
        return std::min(columns * format_.column_words, line_words() - word_);
    }

    void deliver(const std::vector<Served>& bursts) override {
        const int words = words_to_ask_for();
        const Instant end = bursts.back().end;
        wires_.screen.shifter(layer_).deliver({field_.frame, scan(), 0, word_, words}, line(), end);
        note_read({bursts.front().start, end}, words);
        for (int i = 0; i < words; ++i) arrive(end);
    }
};

}  // namespace rasterlab::reference
