#include "debugger/data_watch.hpp"

#include <fmt/format.h>

namespace rasterlab {

std::vector<DataBlock> data_blocks(const Program& program) {
    std::vector<DataBlock> blocks{{"", 0, int_size(program.data)}};
    for (const auto& [address, name] : program.names.data) {
        blocks.back().words = address - blocks.back().address;
        blocks.push_back({name, address, int_size(program.data) - address});
    }
    std::erase_if(blocks, [](const DataBlock& block) { return block.words == 0; });
    return blocks;
}

WordName name_of_word(const Program& program, int address) {
    const auto& labels = program.names.data;
    const auto next =
        std::ranges::upper_bound(labels, address, {}, &SourceNames::DataLabel::address);
    if (next == labels.begin()) return {"", address};
    return {next[-1].name, address - next[-1].address};
}

std::string to_string(const WordName& name) {
    if (name.label.empty()) return fmt::format("word {}", name.offset);
    return name.offset == 0 ? name.label : fmt::format("{}+{}", name.label, name.offset);
}

}  // namespace rasterlab
