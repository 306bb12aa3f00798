// The description of the memory, its controller, and a host that shares it. memory_keys.cpp has
// the meaning of each member.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "description/arbitration.hpp"
#include "time/units.hpp"

namespace rasterlab {

enum class MemoryKind : std::uint8_t { vram, dram, sram, sdram, psram };
enum class WriteMask : std::uint8_t { bit, byte, none };
enum class PagePolicy : std::uint8_t { open, closed };
enum class AddressMap : std::uint8_t { row_bank_column, bank_row_column };
enum class SdramStandard : std::uint8_t { any, ddr3 };
enum class HostPattern : std::uint8_t { sequential, random };

inline constexpr int max_banks = 16;
inline constexpr int max_command_words = 16;

struct MemoryConfig {
    MemoryKind kind{};
    std::string part;
    int size_kib{};
    int bus_bits{};
    int row_words{};
    Duration refresh_interval{};
    WriteMask write_mask{};

    // The controller.
    int fifo_words{};
    int burst_words{};
    Arbitration arbitration{};
    int slot_ticks{};
    std::vector<int> slots;
    std::vector<int> blank_slots;

    // DRAM, video RAM and static RAM.
    Duration cycle{};
    Duration page_cycle{};
    int block_write{};
    Duration serial_cycle{};
    int serial_banks{};

    // SDRAM and PSRAM.
    double clock_mhz{};
    double max_clock_mhz{};
    int data_rate{};
    Clocks overhead;
    int rows{};

    // SDRAM.
    SdramStandard standard{};
    int banks{};
    PagePolicy page_policy{};
    AddressMap address_map{};
    int command_words{};
    Duration cas{}, rcd{}, rp{}, ras{}, rc{}, rrd{}, faw{}, wr{}, wtr{}, rtp{}, rfc{};
    Clocks cas_clocks, cwl_clocks, ccd_clocks, rrd_clocks, wr_clocks, wtr_clocks, rtp_clocks;

    // PSRAM.
    Duration latency{}, deselect{}, select{}, rwr{};
    bool fixed_latency{};
    Clocks read_clocks, write_clocks, hold_clocks, deselect_clocks;

    [[nodiscard]] bool is_clocked() const {
        return kind == MemoryKind::sdram || kind == MemoryKind::psram;
    }
    [[nodiscard]] const ArbitrationKind& rule() const {
        return arbitrations[static_cast<std::size_t>(arbitration)];
    }
    [[nodiscard]] Duration clock_period() const { return Frequency::from_mhz(clock_mhz).period(); }
    /// A data sheet's time, rounded up to clocks.
    [[nodiscard]] Clocks in_clocks(Duration time, Clocks least = {}) const {
        return std::max(least, Clocks{Frequency::from_mhz(clock_mhz).edges_before(time)});
    }
    [[nodiscard]] Clocks cas_latency() const {
        return cas_clocks > Clocks{} ? cas_clocks : in_clocks(cas, {2});
    }
    /// What each burst of a HyperRAM waits.
    [[nodiscard]] Clocks burst_latency() const {
        return {in_clocks(latency).count * (fixed_latency ? 2 : 1)};
    }
    /// What a PSRAM's longest select leaves for data, in either direction.
    [[nodiscard]] Clocks select_room() const {
        return Clocks{select / clock_period()} - std::max(read_clocks, write_clocks) -
               burst_latency() - hold_clocks;
    }
    /// What a refresh keeps the memory busy for, which is a full cycle where there is no clock.
    [[nodiscard]] Duration longest_step() const {
        if (!is_clocked()) return cycle;
        return in_clocks(kind == MemoryKind::sdram ? rfc : latency, {1}) * clock_period();
    }
    /// The rows of all banks of a clocked memory.
    [[nodiscard]] std::int64_t all_rows() const {
        return std::int64_t{rows} * (kind == MemoryKind::sdram ? banks : 1);
    }
};

struct HostConfig {
    double mb_per_s{};
    int burst_words{};
    double write_share{};
    HostPattern pattern{};
    bool before_drawing{};

    [[nodiscard]] bool present() const { return mb_per_s > 0; }
};

}  // namespace rasterlab
