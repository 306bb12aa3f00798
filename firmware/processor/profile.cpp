#include "processor/profile.hpp"

#include <map>

namespace rasterlab {
namespace {

template <typename Row, typename KeyOf>
std::vector<Row> summed(const Program& program, std::span<const OperationCost> costs,
                        const KeyOf& key_of) {
    std::map<std::decay_t<decltype(key_of(program.code.front()))>, OperationCost> sums;
    for (std::size_t address = 0; address < costs.size(); ++address) {
        if (costs[address].count > 0) sums[key_of(program.code[address])].add(costs[address]);
    }
    std::vector<Row> rows;
    rows.reserve(sums.size());
    for (const auto& [key, cost] : sums) rows.push_back({key, cost});
    std::ranges::stable_sort(rows, std::greater{},
                             [](const Row& row) { return row.cost.counters.busy(); });
    return rows;
}

}  // namespace

PictureCounter::PictureCounter(const Program& program) {
    for (int address = 0; address < int_size(program.code); ++address) {
        const std::string& mnemonic =
            program.instruction_of(program.code[to_size(address)]).mnemonic;
        if (mnemonic == "swap") swaps_.push_back(address);
        if (mnemonic == "wait_vblank") waits_.push_back(address);
    }
}

std::optional<std::int64_t> PictureCounter::count(const Processor& processor) const {
    for (const std::vector<int>* addresses : {&swaps_, &waits_}) {
        std::int64_t begun = 0;
        for (const int address : *addresses) begun += processor.times_run(address);
        const bool is_waiting =
            !processor.stopped() && std::ranges::binary_search(*addresses, processor.address());
        if (begun > 0) return begun - (is_waiting ? 1 : 0);
    }
    return std::nullopt;
}

std::vector<InstructionCost> costs_by_instruction(const Program& program,
                                                  std::span<const OperationCost> costs) {
    return summed<InstructionCost>(program, costs, [&](const Operation& operation) {
        return program.instruction_of(operation).mnemonic;
    });
}

std::vector<LineCost> costs_by_line(const Program& program, std::span<const OperationCost> costs) {
    return summed<LineCost>(program, costs, [](const Operation& operation) {
        return Location{operation.location.file, operation.location.line, 0};
    });
}

}  // namespace rasterlab
