#include "description/chip_limits.hpp"

#include <fmt/format.h>

#include <array>

namespace rasterlab {
namespace {

/// A range of DDR3 clocks has one CWL, and allows a few values of CL.
struct SpeedBin {
    double highest_mhz;
    Clocks cwl;
    Clocks least_cl;
    Clocks most_cl;
};

constexpr double lowest_ddr3_mhz = 303;  // with the DLL on: a clock of 3.3 ns
constexpr double highest_mhz_with_cl_5 = 333.34;
constexpr auto ddr3_bins = std::to_array<SpeedBin>({{highest_mhz_with_cl_5, {5}, {5}, {6}},
                                                    {400, {5}, {6}, {6}},
                                                    {533.34, {6}, {7}, {8}},
                                                    {666.67, {7}, {9}, {10}},
                                                    {800, {8}, {11}, {11}},
                                                    {933.34, {9}, {12}, {13}},
                                                    {1066.67, {10}, {14}, {14}}});

bool is_ddr3(const MemoryConfig& memory) {
    return memory.kind == MemoryKind::sdram && memory.standard == SdramStandard::ddr3;
}

const SpeedBin* bin_of(const MemoryConfig& memory) {
    const auto bin =
        std::ranges::lower_bound(ddr3_bins, memory.clock_mhz, {}, &SpeedBin::highest_mhz);
    return bin == ddr3_bins.end() ? nullptr : &*bin;
}

/// Latencies that no bin allows are left to a chip with its DLL off, which is slow.
double highest_ddr3_mhz(const MemoryConfig& memory) {
    constexpr double highest_without_dll = 125;
    double mhz = highest_without_dll;
    for (const SpeedBin& bin : ddr3_bins) {
        if (memory.cwl_clocks >= bin.cwl && memory.cas_latency() >= bin.least_cl)
            mhz = bin.highest_mhz;
    }
    return mhz;
}

}  // namespace

double capacity_kib(const MemoryConfig& memory, int access_bits) {
    const bool has_own_size =
        memory.kind == MemoryKind::sdram || (memory.is_clocked() && !memory.part.empty());
    if (memory.size_kib > 0 || !has_own_size) return memory.size_kib;
    return static_cast<double>(memory.all_rows() * memory.row_words) * access_bits / 8192;
}

double highest_clock_mhz(const MemoryConfig& memory) {
    double highest = memory.is_clocked() ? memory.max_clock_mhz : 0;
    const auto at_most = [&](double mhz) { highest = highest > 0 ? std::min(highest, mhz) : mhz; };
    if (memory.kind == MemoryKind::sdram && memory.cas_clocks > Clocks{} &&
        memory.cas > Duration::zero())
        at_most(static_cast<double>(memory.cas_clocks.count) / in_us(memory.cas));
    if (is_ddr3(memory)) at_most(highest_ddr3_mhz(memory));
    return highest;
}

std::optional<Latencies> shortest_latencies(const MemoryConfig& memory) {
    if (!is_ddr3(memory)) return Latencies{memory.in_clocks(memory.cas), memory.cwl_clocks};
    const SpeedBin* bin = bin_of(memory);
    if (bin == nullptr) return std::nullopt;
    return Latencies{memory.in_clocks(memory.cas, bin->least_cl), bin->cwl};
}

std::string clock_advice(const MemoryConfig& memory) {
    if (!is_ddr3(memory) || memory.clock_mhz > highest_clock_mhz(memory)) return {};
    if (memory.clock_mhz < lowest_ddr3_mhz)
        return fmt::format(
            "this is below DDR3's lowest clock of {} MHz, unless the chip's DLL is off, which "
            "allows at most 125 MHz",
            lowest_ddr3_mhz);
    const SpeedBin* bin = bin_of(memory);
    if (memory.cwl_clocks == bin->cwl && memory.cas_latency() <= bin->most_cl) return {};
    return fmt::format(
        "DDR3 does not allow CL = {} with CWL = {} at this clock; set memory.cas_clocks = {} and "
        "memory.cwl_clocks = {}",
        memory.cas_latency().count, memory.cwl_clocks.count,
        memory.in_clocks(memory.cas, bin->least_cl).count, bin->cwl.count);
}

}  // namespace rasterlab
