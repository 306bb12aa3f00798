// Which machines use a key: the last column of its row.
#pragma once

#include "description/keys.hpp"

namespace rasterlab::needs {

template <MemoryKind... Kinds>
bool memory_is(const MachineConfig& config) {
    return ((config.memory.kind == Kinds) || ...);
}

inline constexpr Condition memory{
    "a framebuffer.kind other than bands",
    [](const MachineConfig& config) { return !config.draws_in_bands(); }};

inline constexpr Condition vram{"memory.kind = vram", memory_is<MemoryKind::vram>, &memory};
inline constexpr Condition sdram{"memory.kind = sdram", memory_is<MemoryKind::sdram>, &memory};
inline constexpr Condition psram{"memory.kind = psram", memory_is<MemoryKind::psram>, &memory};
inline constexpr Condition clocked{"memory.kind = sdram or psram",
                                   memory_is<MemoryKind::sdram, MemoryKind::psram>, &memory};
inline constexpr Condition unclocked{
    "memory.kind = vram, dram or sram",
    memory_is<MemoryKind::vram, MemoryKind::dram, MemoryKind::sram>, &memory};
inline constexpr Condition page_mode{"memory.kind = vram or dram",
                                     memory_is<MemoryKind::vram, MemoryKind::dram>, &memory};

inline constexpr Condition refresh{
    "memory.kind = vram, dram or sdram, or psram with a memory.latency_ns that is not fixed",
    [](const MachineConfig& config) {
        return config.memory.kind == MemoryKind::psram
                   ? config.memory.latency != Duration::zero() && !config.memory.fixed_latency
                   : config.memory.kind != MemoryKind::sram;
    },
    &memory};

/// VRAM shifts out whole rows, so there only drawing and a FIFO can have bursts.
inline constexpr Condition bursts{
    "a memory.kind other than vram, or drawing in bursts",
    [](const MachineConfig& config) { return config.has_fifo() || config.draws_in_bursts(); },
    &memory};
/// On VRAM it only stands in for the length of a burst.
inline constexpr Condition fifo{
    "a memory.kind other than vram",
    [](const MachineConfig& config) {
        return config.has_fifo() || (config.draws_in_bursts() && config.memory.burst_words == 0);
    },
    &memory};
inline constexpr Condition drawing_bursts{
    "sdram or psram, or memory.arbitration = priority or round-robin",
    [](const MachineConfig& config) { return config.draws_in_bursts(); }, &memory};
inline constexpr Condition waiting_on_sdram{
    "memory.arbitration = priority or round-robin",
    [](const MachineConfig& config) { return config.memory.rule().sharing == Sharing::waiting; },
    &sdram};
inline constexpr Condition own_accesses{
    "a processor that draws without stages or engines",
    [](const MachineConfig& config) { return !config.rasterizer.has_engines(); }, &memory};
inline constexpr Condition slots{
    "memory.arbitration = slots",
    [](const MachineConfig& config) { return config.memory.rule().unit == DrawingUnit::slot; },
    &memory};
inline constexpr Condition host{"host.mb_per_s above 0",
                                [](const MachineConfig& config) { return config.host.present(); }};
inline constexpr Condition host_without_rounds{
    "a host, and a memory.arbitration other than round-robin",
    [](const MachineConfig& config) {
        return config.memory.arbitration != Arbitration::round_robin;
    },
    &host};
inline constexpr Condition bands{"framebuffer.kind = bands", [](const MachineConfig& config) {
                                     return config.draws_in_bands();
                                 }};
inline constexpr Condition runs{"framebuffer.kind = runs", [](const MachineConfig& config) {
                                    return config.framebuffer.kind == LayerKind::runs;
                                }};
inline constexpr Condition cells{"a layer of cells",
                                 [](const MachineConfig& config) { return config.has_cells(); }};
inline constexpr Condition sprites{
    "sprites.count above 0", [](const MachineConfig& config) { return config.sprites.count > 0; }};
inline constexpr Condition three_guns{
    "color.guns = 3", [](const MachineConfig& config) { return config.color.guns == 3; }};
inline constexpr Condition tube{"crt.kind = tube",
                                [](const MachineConfig& config) { return config.has_tube(); }};
inline constexpr Condition color_tube{
    "crt.kind = tube, with color.guns = 3",
    [](const MachineConfig& config) { return config.has_tube() && config.color.guns == 3; }};

}  // namespace rasterlab::needs
