#include "budget/stream_loads.hpp"

#include <numeric>

#include "surfaces/memory_map.hpp"

#include "surfaces/word_layout.hpp"

namespace rasterlab {
namespace {

/// So many words at any multiple of `grain`, which rows and the longest burst may cut.
Seconds scattered_read(const BurstCosts& costs, const MemoryConfig& memory, int words, int grain) {
    const int longest = Device::longest_burst(memory);
    if (longest % words == 0 && memory.row_words % words == 0 && grain % words == 0)
        return costs.before_anything({words, words});
    // Each row ends in a short burst, so any two bursts in a row have more words than the longest.
    const std::int64_t bursts =
        std::min<std::int64_t>(words, 2 + 2 * std::int64_t{words - 1} / longest);
    return bursts * costs.before_anything({std::min(words, longest), 1});
}

StreamLoad load_of_tiles(const MachineConfig& config, int layer, const BurstCosts& costs,
                         Duration guests) {
    StreamLoad load{.line = LineShape(config, layer)};
    const WordLayout map = WordLayout::of_layer(config, layer);
    const int columns = load.line.burst_words / load.line.column_words;
    const int tile_words = WordLayout::of_tiles(config).words_per_line();
    const int map_words = columns * map.words_per_column();
    const bool stays_in_row =
        !config.memory.is_clocked() && map.words_per_line() <= config.memory.row_words;
    load.pace.line = guests + (stays_in_row ? Seconds{costs.before_anything({map_words, 1})}
                                            : scattered_read(costs, config.memory, map_words, 1));
    load.pace.turn =
        load.pace.line + columns * map.pixels_per_column() *
                             scattered_read(costs, config.memory, tile_words, tile_words);
    load.pace.word = load.pace.turn / load.line.burst_words;
    if (load.line.line_words % load.line.burst_words == 0 && layer == 0) load.pace.line = {};
    load.longest_turn = load.pace.turn;
    load.latency = costs.latency({1, 1});
    return load;
}

StreamLoad load_of_sprites(const MachineConfig& config, const BurstCosts& costs, Duration guests) {
    const int words = WordLayout::of_sprites(config).words_per_line();
    StreamLoad load{.kind = StreamLoad::Kind::sprites, .line = LineShape(config, 0).narrowed_to(1)};
    load.line.line_words = load.line.column_words = load.line.burst_words = 1;
    load.longest_turn = guests + scattered_read(costs, config.memory, words, words);
    load.pace.word = std::min(config.sprites.count, config.sprites.per_line) * load.longest_turn;
    load.latency = costs.latency({1, 1});
    return load;
}

StreamLoad load_of_words(const MachineConfig& config, int layer, const BurstCosts& costs,
                         Duration guests, Content content) {
    StreamLoad load{.line = LineShape(config, layer, content)};
    const LineShape& line = load.line;
    // A line that the picture's edge cuts costs no more than if it went on to the next grain.
    const int stride = WordLayout::of_layer(config, layer).words_per_line();
    const int grain = config.is_linear(layer) ? std::gcd(grain_of(line, config.memory), stride) : 1;
    load.kind = line.serial ? StreamLoad::Kind::serial : StreamLoad::Kind::fifo;
    load.pace =
        pace_of(costs, config.memory, line, grain, {guests, true, streams_have_own_banks(config)});
    const BurstCosts::Shape whole = burst_shape(line, line.burst_words, grain);
    load.longest_turn = guests + line.streams * costs.before_anything(whole);
    load.latency = costs.latency(whole) + (line.streams - 1) * costs.before_other_row(whole);
    load.trickles = true;
    return load;
}

}  // namespace

bool streams_have_own_banks(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    if (memory.kind != MemoryKind::sdram || memory.address_map != AddressMap::bank_row_column ||
        config.sprites.count > 0)
        return false;
    const MemoryMap map(config);
    const std::int64_t bank_words = std::int64_t{memory.rows} * memory.row_words;
    int streams = 0;
    for (const int layer : config.layer_numbers()) {
        if (!config.is_linear(layer) || map.layer(layer).start % bank_words != 0) return false;
        ++streams;
    }
    return streams > 1 && map.scratch().start <= memory.banks * bank_words;
}

std::vector<StreamLoad> stream_loads(const MachineConfig& config, const BurstCosts& costs,
                                     Duration guests_between_turns, Content content) {
    std::vector<StreamLoad> loads;
    for (const int layer : config.layer_numbers()) {
        loads.push_back(Source::of(config, layer)->reading() == Reading::words_and_tiles
                            ? load_of_tiles(config, layer, costs, guests_between_turns)
                            : load_of_words(config, layer, costs, guests_between_turns, content));
    }
    if (config.sprites.count > 0 && content == Content::busiest)
        loads.push_back(load_of_sprites(config, costs, guests_between_turns));
    return loads;
}

}  // namespace rasterlab
