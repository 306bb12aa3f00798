#include "reference/addresses.hpp"

namespace rasterlab::reference {

Addresses::Addresses(const MachineConfig& config, const Scene& scene) : memory_(config.memory) {
    const bool has_whole_banks =
        memory_.kind == MemoryKind::sdram && memory_.address_map == AddressMap::bank_row_column;
    const bool separates = has_whole_banks && config.framebuffer.separate_banks;
    lay_out(config, scene, has_whole_banks, separates);
    if (has_whole_banks && first_free_row() > std::int64_t{memory_.banks} * memory_.rows)
        lay_out(config, scene, false, separates);
}

void Addresses::lay_out(const MachineConfig& config, const Scene& scene, bool layers_start_banks,
                        bool separates) {
    end_ = 0;
    line_starts_.clear();
    for (std::size_t bank = 0; bank < scene.depth_bank(); ++bank) {
        const int layer = scene.layer_of(bank);
        if (layer != 0 && layers_start_banks) go_to_new_bank();
        add_bank(LineFormat(config, layer).wiring, scene.banks[bank].rows(),
                 layer == 0 && separates);
    }
    const FramebufferConfig& buffer = config.framebuffer;
    if (config.has_cells() && buffer.tile_memory == TileMemory::shared)
        tiles_ = add_patterns(buffer.tiles, {buffer.cell_width, buffer.cell_height},
                              config.tile_planes());
    const SpritesConfig& sprites = config.sprites;
    sprites_ = add_patterns(sprites.count, {sprites.width, sprites.height}, sprites.planes);
    const WordMemory& depths = scene.banks[scene.depth_bank()];
    add_bank(depths.wiring(), depths.rows(), separates && buffer.depth_bits > 0);
    add_bank(scene.banks.back().wiring(), scene.banks.back().rows(), false);
}

void Addresses::add_bank(const Wiring& wiring, int rows, bool in_whole_banks) {
    if (in_whole_banks) go_to_new_bank();
    line_starts_.emplace_back(to_size(wiring.streams()));
    for (std::vector<std::int64_t>& starts : line_starts_.back()) {
        for (int y = 0; y < rows; ++y) {
            starts.push_back(end_);
            end_ += wiring.words;
            if (!memory_.is_clocked()) go_to_new_row();
        }
        go_to_new_row();
        if (in_whole_banks) go_to_new_bank();
    }
}

Addresses::Patterns Addresses::add_patterns(int count, Point size, int planes) {
    const Patterns all{end_, size.y, Wiring(memory_, size.x, planes, Layout::tight).words};
    end_ += std::int64_t{count} * all.rows * all.row_words;
    go_to_new_row();
    return all;
}

std::vector<Burst> Addresses::cut(Burst first, int words, int longest) const {
    std::vector<Burst> bursts;
    while (words > 0) {
        first.words = std::min(words, words_to_cut(first, longest));
        bursts.push_back(first);
        words -= first.words;
        first.column = (first.column + first.words) % memory_.row_words;
        if (first.column == 0) ++first.row;
    }
    return bursts;
}

void Addresses::add_whole_read(Burst first, int words, std::vector<Burst>& bursts) const {
    first.alone = true;
    for (const Burst& burst : cut(first, words, words_in_select(memory_))) bursts.push_back(burst);
}

}  // namespace rasterlab::reference
