// A PSRAM, clocked through the phases of each select.
#pragma once

#include "reference/chip.hpp"

namespace rasterlab::reference {

class PsramChip final : public Chip {
public:
    PsramChip(const MemoryConfig& memory, Instant origin)
        : memory_(memory), period_(memory.clock_period()), now_(origin) {}

    [[nodiscard]] std::unique_ptr<Chip> copy() const override {
        return std::make_unique<PsramChip>(*this);
    }
    [[nodiscard]] Instant ready_from(Instant time) const override {
        return now_ + std::max<std::int64_t>(0, ceil_div((time - now_).count(), period_.count())) *
                          period_;
    }

    Served serve(Instant grant, const Burst& burst) override {
        Served served{.start = now_ = grant};
        tick(memory_.overhead, served.overhead);
        tick(burst.writes ? memory_.write_clocks : memory_.read_clocks, served.opening);
        tick(memory_.in_clocks(memory_.latency), served.opening);
        if (memory_.fixed_latency) tick(memory_.in_clocks(memory_.latency), served.opening);
        while (int_size(served.arrivals) < burst.words) {
            tick({1}, served.data);
            for (int i = 0; i < memory_.data_rate && int_size(served.arrivals) < burst.words; ++i)
                served.arrivals.push_back(now_);
        }
        served.end = now_;
        tick(memory_.hold_clocks, served.turnaround);
        const Instant recovered = now_ + memory_.in_clocks(memory_.rwr) * period_;
        tick(memory_.in_clocks(memory_.deselect, memory_.deselect_clocks), served.turnaround);
        while (now_ + 2 * period_ < recovered) tick({1}, served.turnaround);
        served.until = now_;
        return served;
    }

    Served refresh(Instant grant) override {
        now_ = grant + memory_.in_clocks(memory_.latency) * period_;
        return {grant, now_};
    }

private:
    void tick(Clocks clocks, Duration& spent_on) {
        for (Clocks done; done < clocks; ++done.count) {
            now_ += period_;
            spent_on += period_;
        }
    }

    const MemoryConfig& memory_;
    Duration period_;
    Instant now_;  ///< an edge
};

}  // namespace rasterlab::reference
