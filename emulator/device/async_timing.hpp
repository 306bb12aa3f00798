// The timing of DRAM, video RAM and static RAM: a full cycle that opens a row, and a page cycle for
// each further access to it. Leaves out separate RAS, CAS and precharge times, and turnaround.
#pragma once

#include "description/config.hpp"

namespace rasterlab {

class AsyncTiming {
public:
    explicit AsyncTiming(const MemoryConfig& memory)
        : page_(memory.page_cycle == Duration::zero() ? memory.cycle : memory.page_cycle),
          full_(memory.cycle) {}

    /// Back-to-back `cycles`, of which `rows_opened` find their row closed.
    [[nodiscard]] Duration time(std::int64_t cycles, std::int64_t rows_opened) const {
        return (cycles - rows_opened) * page_ + rows_opened * full_;
    }
    [[nodiscard]] Duration cycle(bool row_is_open) const { return row_is_open ? page_ : full_; }
    /// Also what a refresh and a VRAM's row transfer take.
    [[nodiscard]] Duration full_cycle() const { return full_; }
    /// How many such cycles end within `room`.
    [[nodiscard]] std::int64_t cycles_within(Duration room, bool row_is_open) const {
        return std::max<std::int64_t>(0, room / cycle(row_is_open));
    }

private:
    Duration page_;
    Duration full_;
};

}  // namespace rasterlab
