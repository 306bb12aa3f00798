#include "budget/display_model.hpp"

#include "budget/fetch_model.hpp"
#include "budget/played_load.hpp"
#include "budget/several_streams.hpp"
#include "budget/slot_supply.hpp"
#include "budget/volumes.hpp"
#include "budget/worst_case.hpp"
#include "controller/policy.hpp"
#include "controller/run_size.hpp"
#include "description/memory_conflicts.hpp"

namespace rasterlab {
namespace {

/// Nobody can take the time between slots from the display, so its frames soon repeat.
FetchDemand demand_by_playing(const MachineConfig& config, const FetchRules& rules, Content content,
                              bool is_own_rate) {
    constexpr std::int64_t most_bursts_played = 1'000'000;
    const std::int64_t words =
        std::int64_t{rules.beam.scans() / rules.shape.repeats} * rules.shape.line_words;
    const int fifo_words = config.memory.fifo_words;
    const Duration period = rules.beam.frame_period();
    FetchDemand demand;
    demand.port_available = period;
    demand.port_needed = rules.refreshes * rules.timing.full_cycle();
    for (const StreamVolume& stream : stream_volumes(config, content)) {
        const bool is_serial = stream.layer >= 0 && LineShape(config, stream.layer).serial;
        demand.port_needed +=
            rules.timing.time(std::int64_t{stream.lines} * (is_serial ? 1 : stream.line_words), 0);
    }
    const bool slots_fit = !find_slot_fault(config);
    if (slots_fit)
        demand.port_needed += period - Policy::of(config, rules)->kept_between({}, Instant{period});
    // A search for the highest rate may try one at which the slots overlap, or a frame is endless.
    const bool plays = slots_fit && (is_own_rate || bursts_per_frame(config) < most_bursts_played);
    const bool fed = plays && !underflows_when_idle(config, content);
    if (!fed && (!plays || fifo_words >= words || !config.has_fifo()))
        demand.port_needed =
            std::max(demand.port_needed, demand.port_available + Seconds{rules.cycle});
    demand.fifo_words_needed = fed ? fifo_words : std::min(words, std::int64_t{2} * fifo_words);
    demand.slack = fed ? Seconds{} : -Seconds{rules.cycle};
    return demand;
}

/// Takes the gaps between slots as a slower memory without page mode, which may also start late.
FetchDemand demand_by_bound(MachineConfig config, const FetchRules& rules, Content content) {
    const Seconds period = rules.beam.frame_period();
    const FetchDemand too_much{.port_needed = period + rules.cycle,
                               .port_available = period,
                               .fifo_words_needed = config.memory.fifo_words,
                               .slack = -rules.cycle};
    if (find_slot_fault(config)) return too_much;
    const auto policy = Policy::of(config, rules);
    const auto supply = supply_between_slots(*policy, rules, config.most_streams());
    if (!supply) return too_much;
    config.memory.cycle = supply->cycle;
    config.memory.page_cycle = {};
    GuestLoad guests(config, *policy, Drawing::idle);
    guests.early = supply->delay;
    return SeveralStreams(config, guests, content).demand(rules);
}

/// Layers, tiles and runs can meet the slots in more ways than can be played. So can sprites of
/// which only some rows cross into another row of the memory.
bool can_be_played(const MachineConfig& config) {
    return config.layer_numbers().size() == 1 && config.is_linear(0) &&
           (config.sprites.count == 0 ||
            config.memory.row_words % WordLayout::of_sprites(config).words_per_line() == 0);
}

class BetweenSlots final : public DisplayModel {
public:
    BetweenSlots(MachineConfig config, Content content)
        : config_(std::move(config)), content_(content) {
        config_.host.mb_per_s = 0;
    }

    [[nodiscard]] FetchDemand demand(const FetchRules& rules) const override {
        MachineConfig config = config_;
        config.timing = rules.beam.timing();
        if (!can_be_played(config)) return demand_by_bound(config, rules, content_);
        return demand_by_playing(config, rules, content_, config.timing == config_.timing);
    }

private:
    MachineConfig config_;
    Content content_;
};

/// The display reads a band's buffer at no cost.
class FromBands final : public DisplayModel {
public:
    [[nodiscard]] FetchDemand demand(const FetchRules& /*rules*/) const override { return {}; }
};

}  // namespace

void FetchDemand::include(const FetchDemand& other) {
    if (other.port_needed / other.port_available > port_needed / port_available) {
        port_needed = other.port_needed;
        port_available = other.port_available;
    }
    fifo_words_needed = std::max(fifo_words_needed, other.fifo_words_needed);
    transfer_lead_needed = std::max(transfer_lead_needed, other.transfer_lead_needed);
    slack = std::min(slack, other.slack);
}

std::unique_ptr<DisplayModel> DisplayModel::of(const MachineConfig& config, Drawing drawing,
                                               Content content) {
    if (config.draws_in_bands()) return std::make_unique<FromBands>();
    if (config.display_is_steady()) return std::make_unique<FetchModel>(config);
    const auto policy = Policy::of(config, FetchRules(config));
    if (!policy->longest_wait({}, {})) return std::make_unique<BetweenSlots>(config, content);
    MachineConfig seen = config;
    seen.memory = policy->display_memory(config.memory);
    const GuestLoad guests(seen, *policy, drawing);
    if (config.has_one_stream() && config.is_linear(0))
        return std::make_unique<WorstCase>(seen, guests);
    return std::make_unique<SeveralStreams>(seen, guests, content);
}

}  // namespace rasterlab
