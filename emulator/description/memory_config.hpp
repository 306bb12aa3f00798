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
enum class PagePolicy : std::uint8_t { open, closed, auto_precharge };
enum class AddressMap : std::uint8_t { row_bank_column, bank_row_column };
enum class SdramStandard : std::uint8_t { any, ddr3 };
enum class ControllerKnowledge : std::uint8_t { ideal, measured };
enum class HostPattern : std::uint8_t { sequential, random };

inline constexpr int max_banks = 16;
inline constexpr int max_command_words = 16;
inline constexpr int max_burst_words = 4096;
inline constexpr int max_reads_in_flight = 64;
inline constexpr Clocks max_extra_clocks{1000};

struct MemoryConfig {
    MemoryKind kind{};
    std::string part;
    int size_kib{};
    int bus_bits{};
    int row_words{};
    Duration refresh_interval{};
    WriteMask write_mask{};

    // The controller.
    ControllerKnowledge controller{};
    bool fixed_chip{};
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
    int longest_burst{};
    int rows{};

    // SDRAM.
    SdramStandard standard{};
    int banks{};
    PagePolicy page_policy{};
    AddressMap address_map{};
    int command_words{};
    Duration cas{}, rcd{}, rp{}, ras{}, rc{}, rrd{}, faw{}, wr{}, wtr{}, rtp{}, rfc{};
    Clocks cas_clocks, cwl_clocks, ccd_clocks, rrd_clocks, wr_clocks, wtr_clocks, rtp_clocks;

    // What a real SDRAM controller adds.
    int reads_in_flight{};
    Clocks return_clocks, miss_clocks, turn_clocks, write_word_clocks, refresh_clocks;
    Clocks early_clocks;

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
    /// After `reads_in_flight` reads, the clocks until the first of them has returned.
    [[nodiscard]] Clocks read_pause() const {
        if (kind != MemoryKind::sdram || reads_in_flight == 0) return {};
        const int words = command_words == 0 ? row_words : command_words;
        const Clocks others{std::int64_t{reads_in_flight - 1} * words / data_rate};
        return std::max(Clocks{}, cas_latency() + return_clocks - others);
    }
    /// Guests that keep clear of the display never make it wait, however early they are chosen.
    [[nodiscard]] Clocks arbiter_lead() const {
        return kind == MemoryKind::sdram && rule().sharing == Sharing::waiting ? early_clocks
                                                                               : Clocks{};
    }
    /// The same chip, behind a controller that adds nothing.
    [[nodiscard]] MemoryConfig without_extra_clocks() const {
        MemoryConfig ideal = *this;
        ideal.overhead = ideal.return_clocks = ideal.miss_clocks = ideal.turn_clocks = {};
        ideal.write_word_clocks = ideal.refresh_clocks = ideal.early_clocks = {};
        ideal.reads_in_flight = ideal.longest_burst = 0;
        return ideal;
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
        return (kind == MemoryKind::sdram ? in_clocks(rfc, {1}) + refresh_clocks
                                          : in_clocks(latency, {1})) *
               clock_period();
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
