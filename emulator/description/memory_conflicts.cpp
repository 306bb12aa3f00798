#include "description/memory_conflicts.hpp"

#include <fmt/format.h>

#include "description/display_conflicts.hpp"
#include "description/parts.hpp"

namespace rasterlab {
namespace {

Seconds field_time(const MachineConfig& config) {
    return Seconds{1 / config.timing.field_hz()};
}

void check_cycles(const MachineConfig& config, const ReportConflict& conflict) {
    const MemoryConfig& memory = config.memory;
    if (memory.page_cycle > memory.cycle) {
        conflict({"memory.page_cycle_ns", "memory.cycle_ns"},
                 fmt::format("must not exceed memory.cycle_ns = {}; 0 means no page mode",
                             in_ns(memory.cycle)));
    }
    if (memory.refresh_interval != Duration::zero() && memory.refresh_interval < 4 * memory.cycle) {
        conflict({"memory.refresh_us", "memory.cycle_ns"},
                 fmt::format("must be 0 or at least four memory cycles, {} us",
                             in_us(4 * memory.cycle)));
    }
    if (field_time(config) < 8 * memory.cycle) {
        conflict({"memory.cycle_ns", "video.mode", "video.refresh_hz"},
                 fmt::format("must not exceed an eighth of a field, {:g} ns",
                             in_seconds(field_time(config)) * 1e9 / 8));
    }
}

void check_clocked(const MachineConfig& config, const ReportConflict& conflict) {
    const MemoryConfig& memory = config.memory;
    const char* refresh_key =
        memory.kind == MemoryKind::sdram ? "memory.rfc_ns" : "memory.latency_ns";
    const auto refresh_time = [&] {
        return fmt::format("{} ns with {}", in_ns(memory.longest_step()),
                           setting_of(config, refresh_key));
    };
    const Duration least_interval = 4 * memory.longest_step();
    if (memory.refresh_interval != Duration::zero() && memory.refresh_interval < least_interval) {
        conflict(
            {"memory.refresh_us", refresh_key, "memory.clock_mhz", "memory.part"},
            fmt::format("must be 0 or at least {} us, four times what a refresh takes: {} and {}",
                        in_us(least_interval), refresh_time(),
                        setting_of(config, "memory.clock_mhz")));
    }
    if (field_time(config) < 2 * least_interval) {
        conflict({"memory.clock_mhz", refresh_key, "video.mode", "video.refresh_hz"},
                 fmt::format("a refresh would take over an eighth of a field: {}", refresh_time()));
    }
}

void check_sdram(const MemoryConfig& memory, const ReportConflict& conflict) {
    // Each time was rounded to a picosecond.
    if (memory.rc + Duration{1} < memory.ras + memory.rp) {
        conflict({"memory.rc_ns", "memory.ras_ns", "memory.rp_ns", "memory.part"},
                 fmt::format("must be at least {}, memory.ras_ns = {} plus memory.rp_ns = {}, as a "
                             "row is opened and closed in its cycle",
                             in_ns(memory.ras + memory.rp), in_ns(memory.ras), in_ns(memory.rp)));
    }
    if (memory.rcd > memory.ras) {
        conflict(
            {"memory.rcd_ns", "memory.ras_ns", "memory.part"},
            fmt::format("must not exceed memory.ras_ns = {}, as a row is read while it is open",
                        in_ns(memory.ras)));
    }
    const Clocks row_cycle = memory.in_clocks(memory.rc, {3});
    if (memory.in_clocks(memory.rrd, memory.rrd_clocks) > row_cycle) {
        conflict(
            {memory.rrd > memory.rc ? "memory.rrd_ns" : "memory.rrd_clocks", "memory.rc_ns",
             "memory.clock_mhz"},
            fmt::format(
                "must not exceed memory.rc_ns = {}, which is {} clocks, as another bank is never "
                "slower than the same",
                in_ns(memory.rc), row_cycle.count));
    }
    if (memory.faw > 4 * memory.rc) {
        conflict({"memory.faw_ns", "memory.rc_ns"},
                 fmt::format("must not exceed four times memory.rc_ns = {}, in which one bank "
                             "alone opens four rows",
                             in_ns(memory.rc)));
    }
    if (memory.cwl_clocks > memory.cas_latency()) {
        conflict(
            {"memory.cwl_clocks", "memory.cas_clocks", "memory.cas_ns", "memory.clock_mhz"},
            fmt::format(
                "must not exceed the CAS latency, which is {} clocks with memory.cas_clocks = {}",
                memory.cas_latency().count, memory.cas_clocks.count));
    }
    if (memory.command_words == 0) {
        if (memory.data_rate == 2 || memory.page_policy == PagePolicy::auto_precharge)
            conflict({"memory.command_words", "memory.data_rate", "memory.page_policy"},
                     "a full page goes with neither DDR nor auto-precharge");
        return;
    }
    if (memory.command_words < memory.ccd_clocks.count * memory.data_rate) {
        conflict({"memory.command_words", "memory.ccd_clocks", "memory.data_rate"},
                 fmt::format("must be at least the {} words that move in memory.ccd_clocks = {} at "
                             "memory.data_rate = {}",
                             memory.ccd_clocks.count * memory.data_rate, memory.ccd_clocks.count,
                             memory.data_rate));
    }
    if (memory.row_words % memory.command_words != 0) {
        conflict(
            {"memory.row_words", "memory.command_words"},
            fmt::format(
                "must be a multiple of memory.command_words = {}, as a command stays in its row",
                memory.command_words));
    }
}

void check_psram(const MemoryConfig& memory, const ReportConflict& conflict) {
    if (memory.select != Duration::zero() && memory.select_room() < Clocks{1}) {
        conflict({"memory.select_us", "memory.clock_mhz", "memory.read_clocks",
                  "memory.write_clocks", "memory.latency_ns", "memory.hold_clocks"},
                 fmt::format("leaves no time for data: at memory.clock_mhz = {} it is {} clocks, "
                             "and command, latency and hold take {}",
                             memory.clock_mhz, memory.select / memory.clock_period(),
                             memory.select / memory.clock_period() - memory.select_room().count));
    }
}

void check_sharing(const MachineConfig& config, const ReportConflict& conflict) {
    const MemoryConfig& memory = config.memory;
    const bool has_slots = memory.rule().unit == DrawingUnit::slot;
    if (memory.is_clocked() && memory.rule().needs_fixed_cycle()) {
        conflict(
            {"memory.arbitration", "memory.kind"},
            fmt::format("needs a memory whose cycle has a fixed length, and {} has none; choose "
                        "priority, round-robin, steal or blanking",
                        setting_of(config, "memory.kind")));
    } else if (has_slots && config.framebuffer.split_banks) {
        conflict({"memory.arbitration", "framebuffer.split_banks"},
                 "shares one bus with the display, so it does not go with framebuffer.split_banks");
    } else if (has_slots && memory.slots.empty()) {
        conflict({"memory.arbitration"},
                 "needs memory.slots, the ticks of a line at which drawing may start");
    } else if (const auto fault = has_slots ? find_slot_fault(config) : std::nullopt) {
        conflict({fault->key, "memory.slot_ticks", "memory.cycle_ns", "video.mode"}, fault->reason);
    }
}

void check_port(const MachineConfig& config, const ReportConflict& conflict) {
    const MemoryConfig& memory = config.memory;
    if (memory.kind == MemoryKind::sdram) {
        check_clocked(config, conflict);
        check_sdram(memory, conflict);
    } else if (memory.kind == MemoryKind::psram) {
        check_clocked(config, conflict);
        check_psram(memory, conflict);
    } else {
        check_cycles(config, conflict);
    }
    check_sharing(config, conflict);
    if (config.has_fifo() && !config.framebuffer.line_buffer &&
        memory.burst_words > memory.fifo_words) {
        conflict(
            {"memory.burst_words", "memory.fifo_words"},
            fmt::format("must not exceed memory.fifo_words = {}, as the FIFO takes a burst whole",
                        memory.fifo_words));
    }
    if (config.host.present() && config.host.burst_words > memory.row_words) {
        conflict({"host.burst_words", "memory.row_words"},
                 fmt::format("must not exceed memory.row_words = {}, as a burst stays in its row",
                             memory.row_words));
    }
}

}  // namespace

std::optional<SlotFault> find_slot_fault(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    const int ticks = config.slot_ticks();
    // Less a picosecond, as the instants of slots are rounded.
    const auto cycles_in = [&](int span) {
        return (Duration{mul_div(
                    config.timing.pixel_clock.edge(config.timing.horizontal.total()).count(), span,
                    ticks)} -
                Duration{1}) /
               memory.cycle;
    };
    const std::vector<int>& blank = memory.blank_slots.empty() ? memory.slots : memory.blank_slots;
    const int first_of_next_line = ticks + std::min(memory.slots.front(), blank.front());
    for (const auto& [key, slots] :
         {std::pair{"memory.slots", &memory.slots}, {"memory.blank_slots", &blank}}) {
        if (slots->back() >= ticks)
            return SlotFault{
                key, fmt::format("tick {} is beyond the {} of a line, which memory.slot_ticks sets",
                                 slots->back(), ticks)};
        std::int64_t widest = 0;
        for (std::size_t i = 0; i < slots->size(); ++i) {
            // A line of the other kind may have its first slot sooner, and loses it if need be.
            const int next = i + 1 < slots->size() ? (*slots)[i + 1] : ticks + slots->front();
            widest = std::max(widest, cycles_in(std::min(next, first_of_next_line) - (*slots)[i]));
            if (cycles_in(next - (*slots)[i]) > 0) continue;
            return SlotFault{key, fmt::format("a cycle from tick {1} does not end before tick {2}, "
                                              "with memory.cycle_ns = {0}",
                                              in_ns(memory.cycle), (*slots)[i], next % ticks)};
        }
        if (slots == &memory.slots && widest <= config.most_streams())
            return SlotFault{key, "no gap between these slots holds a word of the display"};
    }
    return std::nullopt;
}

void add_memory_conflicts(const MachineConfig& config, const ReportConflict& conflict) {
    const MemoryConfig& memory = config.memory;
    if (!config.draws_in_bands()) check_port(config, conflict);
    if (memory.is_clocked() && memory.write_mask == WriteMask::bit)
        conflict({"memory.write_mask", "memory.kind", "memory.part"},
                 "SDRAM and PSRAM mask whole bytes; choose byte or none");
    if (const std::optional<MemoryKind> kind = kind_of_part(memory.part);
        kind && kind != memory.kind)
        conflict({"memory.kind", "memory.part"},
                 fmt::format("{} is another kind of memory; leave out one of the two",
                             setting_of(config, "memory.part")));
}

}  // namespace rasterlab
