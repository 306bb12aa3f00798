// DRAM, VRAM or static RAM, a cycle at a time.
#pragma once

#include <optional>

#include "reference/chip.hpp"

namespace rasterlab::reference {

class AsyncChip final : public Chip {
public:
    AsyncChip(const MemoryConfig& memory, Instant origin) : memory_(memory), now_(origin) {}

    [[nodiscard]] std::unique_ptr<Chip> copy() const override {
        return std::make_unique<AsyncChip>(*this);
    }
    [[nodiscard]] Instant ready_from(Instant time) const override { return std::max(time, now_); }

    Served serve(Instant grant, const Burst& burst) override {
        if (burst.alone) open_row_.reset();
        Served served{.start = now_ = grant, .row_miss = open_row_ != burst.row};
        for (int word = 0; word < burst.words; ++word) {
            const Duration cycle = open_row_ == burst.row ? page_cycle_of(memory_) : memory_.cycle;
            open_row_ = burst.row;
            served.arrivals.push_back(now_ += cycle);
            served.data += page_cycle_of(memory_);
            served.opening += cycle - page_cycle_of(memory_);
        }
        if (burst.alone) open_row_.reset();
        served.until = served.end = now_;
        return served;
    }

    Served refresh(Instant grant) override {
        open_row_.reset();
        now_ = grant + memory_.cycle;
        return {grant, now_};
    }

    void lose_row() override { open_row_.reset(); }

private:
    const MemoryConfig& memory_;
    Instant now_;
    std::optional<std::int64_t> open_row_;
};

}  // namespace rasterlab::reference
