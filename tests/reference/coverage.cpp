#include "reference/coverage.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace rasterlab::reference {
namespace {

constexpr std::array named_kinds{
    std::pair{MemoryKind::vram, "vram"}, std::pair{MemoryKind::dram, "dram"},
    std::pair{MemoryKind::sram, "sram"}, std::pair{MemoryKind::sdram, "sdram"},
    std::pair{MemoryKind::psram, "psram"}};
constexpr std::array named_arbitrations{std::pair{Arbitration::priority, "priority"},
                                        std::pair{Arbitration::round_robin, "round-robin"},
                                        std::pair{Arbitration::steal, "steal"},
                                        std::pair{Arbitration::slots, "slots"},
                                        std::pair{Arbitration::blanking, "blanking"},
                                        std::pair{Arbitration::interleave, "interleave"},
                                        std::pair{Arbitration::processor, "processor"}};

}  // namespace

void Coverage::note(const MachineConfig& config, const BurstMachine& machine,
                    const FrameCounters& totals, bool halted) {
    const MemoryConfig& memory = config.memory;
    const ProcessorCounters& processor = machine.processor_totals();
    const bool sdram = memory.kind == MemoryKind::sdram;
    const bool psram = memory.kind == MemoryKind::psram;
    const bool hosted = totals.host.requests > 0;
    for (const auto& [kind, kind_name] : named_kinds) {
        for (const auto& [rule, rule_name] : named_arbitrations) {
            const bool has_clock = kind == MemoryKind::sdram || kind == MemoryKind::psram;
            if (!has_clock || !arbitrations[static_cast<std::size_t>(rule)].needs_fixed_cycle())
                count(fmt::format("{} under {}", kind_name, rule_name),
                      memory.kind == kind && memory.arbitration == rule);
        }
    }
    count("open pages", sdram && memory.page_policy == PagePolicy::open);
    count("closed pages", sdram && memory.page_policy == PagePolicy::closed);
    count("banks in the low bits",
          sdram && memory.banks > 1 && memory.address_map == AddressMap::row_bank_column);
    count("banks in the high bits",
          sdram && memory.banks > 1 && memory.address_map == AddressMap::bank_row_column);
    count("SDR", sdram && memory.data_rate == 1);
    count("DDR", sdram && memory.data_rate == 2);
    count("an SDRAM's turnaround", sdram && totals.bursts.use.turnaround > Duration{});
    count("auto-precharge", sdram && memory.page_policy == PagePolicy::auto_precharge);
    count("full pages", sdram && memory.command_words == 0);
    count("a limit on reads in flight", memory.read_pause() > Clocks{});
    count("an early arbiter", memory.arbiter_lead() > Clocks{});
    count("an SDRAM's overhead", sdram && totals.bursts.use.overhead > Duration{});
    count("an SDRAM's refresh", sdram && totals.bus.refresh > Duration{});
    count("a HyperRAM's refresh", psram && totals.bus.refresh > Duration{});
    count("a select shorter than the host's burst",
          psram && hosted && words_in_select(memory) < config.host.burst_words);
    count("a burst cut short by the display",
          memory.arbitration == Arbitration::steal && machine.sequencer().has_cut());
    count("a burst cut short by a slot",
          memory.arbitration == Arbitration::slots && machine.sequencer().has_cut());
    count("split banks with a clock", memory.is_clocked() && config.framebuffer.split_banks);
    count("block writes in bursts", memory.block_write > 1 && config.draws_in_bursts());
    count("no host", !config.host.present());
    count("a host that keeps up", hosted && !machine.host().has_stalled());
    count("a host that stalls", machine.host().has_stalled());
    count("a random host that writes",
          hosted && config.host.pattern == HostPattern::random && config.host.write_share > 0);
    count("a stall for the display", processor.wait_scanout > Duration{});
    count("a stall for refresh", processor.wait_refresh > Duration{});
    count("a stall for the host", processor.wait_host > Duration{});
    count("paced words", config.processor.paces_words());
    count("pixels wider than a word", LineFormat(config, 0).wiring.words_in_pixel() > 1);
    count("planes fetched in turn",
          config.framebuffer.layout == Layout::planar && config.framebuffer.planes > 2);
    count("underflow", totals.underflow_pixels > 0);
    count("a FIFO that is never empty", machine.streams().least_words() > 0);
    count("a dropped field", machine.streams().has_dropped());
    count("a torn frame", totals.torn_frames > 0);
    count("a program that halts", halted);
    count("drawing that starves", !halted);
}

}  // namespace rasterlab::reference
