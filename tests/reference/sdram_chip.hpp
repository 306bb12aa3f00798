// An SDRAM and the sequencer in front of it, a clock at a time. Each command starts timers, each
// clock counts them down, and a command goes out when those that bar it have run out.
#pragma once

#include <array>
#include <optional>

#include "reference/chip.hpp"

namespace rasterlab::reference {

class SdramChip final : public Chip {
public:
    SdramChip(const MemoryConfig& memory, Instant origin);

    [[nodiscard]] std::unique_ptr<Chip> copy() const override {
        return std::make_unique<SdramChip>(*this);
    }
    [[nodiscard]] Instant ready_from(Instant time) const override;
    Served serve(Instant grant, const Burst& burst) override;
    Served refresh(Instant grant) override;

private:
    struct Timer {
        Clocks left;

        [[nodiscard]] bool runs() const { return left.count > 0; }
        void start(Clocks clocks) { left = std::max(left, clocks); }
        void tick() { left.count -= left.count > 0 ? 1 : 0; }
    };

    /// Timers are named for the command that they bar.
    struct Bank {
        std::optional<std::int64_t> open_row;
        Timer activate;
        Timer access;
        Timer precharge;
    };

    void tick();
    void begin_at(Instant grant);
    [[nodiscard]] Clocks extra_for(const Burst& burst, bool row_miss);
    void count_read(Clocks length);
    void try_activate(Bank& bank, std::int64_t row);
    void precharge(Bank& bank) const;
    /// Gives how many words the next read or write moves, or 0 if it must wait.
    int try_access(Bank& bank, const Burst& burst, int moved, Served& served);
    /// Gives the command, and notes when its words move.
    void access(Bank& bank, bool writes, int words, Served& served);

    const MemoryConfig& memory_;
    Duration period_;
    Instant now_;      ///< the edge on which the next command may go
    Instant granted_;  ///< the latest burst or refresh
    std::vector<Bank> banks_;
    Timer activate_;
    Timer read_;
    Timer write_;
    Timer done_;       ///< the last read or write
    Timer returning_;  ///< the reads in flight
    Timer pause_;      ///< the same, once there are as many as may be
    int reads_in_flight_ = 0;
    std::optional<bool> last_wrote_;
    std::array<Timer, 4> last_activates_;  ///< tFAW, oldest first
    bool settled_ = true;                  ///< no timer runs
};

}  // namespace rasterlab::reference
