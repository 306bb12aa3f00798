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
