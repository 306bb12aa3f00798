#include "controller/policy.hpp"

#include "controller/policies/blanking.hpp"
#include "controller/policies/interleave.hpp"
#include "controller/policies/priority.hpp"
#include "controller/policies/round_robin.hpp"
#include "controller/policies/slots.hpp"
#include "controller/policies/steal.hpp"

namespace rasterlab {

std::unique_ptr<Policy> Policy::of(const MachineConfig& config, const FetchRules& rules) {
    switch (config.memory.arbitration) {
        case Arbitration::interleave: return std::make_unique<InterleavePolicy>(config, rules);
        case Arbitration::blanking: return std::make_unique<BlankingPolicy>(config, rules);
        case Arbitration::priority: return std::make_unique<PriorityPolicy>(config);
        case Arbitration::round_robin: return std::make_unique<RoundRobinPolicy>(config);
        case Arbitration::slots: return std::make_unique<SlotPolicy>(config, rules);
        case Arbitration::steal:
        case Arbitration::processor: break;
    }
    return std::make_unique<StealPolicy>(config);
}

PickTable::PickTable(const Policy& policy) {
    for (const BusOwner client : {BusOwner::scanout, BusOwner::drawing, BusOwner::host}) {
        for (const BusOwner guest : {BusOwner::drawing, BusOwner::host}) {
            const Policy::Last last{client, guest};
            picks_[index_of({true, false, false}, last)] = BusOwner::scanout;
            picks_[index_of({false, true, false}, last)] = BusOwner::host;
            picks_[index_of({false, false, true}, last)] = BusOwner::drawing;
            for (const Policy::Waiting waiting :
                 std::array<Policy::Waiting, 4>{{{true, true, false},
                                                 {true, false, true},
                                                 {false, true, true},
                                                 {true, true, true}}})
                picks_[index_of(waiting, last)] = policy.pick(waiting, last);
        }
    }
}

}  // namespace rasterlab
