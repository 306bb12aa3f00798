#include "budget/display_model.hpp"

#include "budget/fetch_model.hpp"
#include "budget/played_load.hpp"
#include "budget/several_streams.hpp"
#include "budget/worst_case.hpp"
#include "controller/run_size.hpp"
#include "controller/slot_table.hpp"
#include "description/memory_conflicts.hpp"

namespace rasterlab {
namespace {

/// Nobody can take the time between slots from the display, so a few frames settle it for all.
class BetweenSlots final : public DisplayModel {
public:
    explicit BetweenSlots(MachineConfig config) : config_(std::move(config)) {
        config_.host.mb_per_s = 0;
    }

    [[nodiscard]] FetchDemand demand(const FetchRules& rules) const override {
        constexpr int frames = 3;
        constexpr std::int64_t most_bursts_played = 1'000'000;
        MachineConfig config = config_;
        config.timing = rules.beam.timing();
        const std::int64_t words =
            std::int64_t{rules.beam.scans() / rules.shape.repeats} * rules.shape.line_words;
        const int fifo_words = config.memory.fifo_words;
        FetchDemand demand;
        demand.port_available = rules.beam.frame_period();
        demand.port_needed = rules.timing.time(words * rules.shape.streams, 0) +
                             rules.refreshes * rules.timing.full_cycle() +
                             SlotTable(config, rules).time_in_frame();
        // A search for the highest rate may try one at which the slots overlap, or a frame is
        // endless.
        const bool plays =
            !find_slot_fault(config) &&
            (config.timing == config_.timing || bursts_per_frame(config) < most_bursts_played);
        const bool fed = plays && !underflows_when_idle(config, frames);
        if (!fed && (!plays || fifo_words >= words))
            demand.port_needed =
                std::max(demand.port_needed, demand.port_available + Seconds{rules.cycle});
        demand.fifo_words_needed = fed ? fifo_words : std::min(words, std::int64_t{2} * fifo_words);
        demand.slack = fed ? Seconds{} : -Seconds{rules.cycle};
        return demand;
    }

private:
    MachineConfig config_;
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
    if (config.display_follows_plan()) return std::make_unique<FetchModel>(config);
    if (config.memory.arbitration == Arbitration::slots)
        return std::make_unique<BetweenSlots>(config);
    if (config.has_one_stream() && config.is_linear(0))
        return std::make_unique<WorstCase>(config, drawing);
    return std::make_unique<SeveralStreams>(config, drawing, content);
}

}  // namespace rasterlab
