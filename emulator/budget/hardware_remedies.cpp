// Remedies that keep the picture and its mode.
#include <fmt/format.h>

#include "budget/remedy_search.hpp"
#include "description/chip_limits.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

int tenths_of_ns(Duration time) {
    return static_cast<int>(ceil_div(time.count(), 100));
}

void try_other_sharing(RemedySearch& search, const MachineConfig& config) {
    if (const ArbitrationKind& rule = config.memory.rule(); !rule.remedy.empty())
        search.offer(std::string(rule.remedy_words),
                     {fmt::format("memory.arbitration={}", rule.remedy)});
    if (!config.guests_delay_display()) return;
    for (int words = drawing_burst_words(config) / 2; words > 0; words /= 2) {
        const int bytes = std::max(1, words * config.memory.bus_bits / 8);
        if (search.offer("shorter bursts of drawing", setting("processor.burst_bytes")(bytes)))
            break;
    }
    if (!config.host.present()) return;
    for (int words = config.host.burst_words / 2; words > 0; words /= 2) {
        if (search.offer("shorter bursts of the host", setting("host.burst_words")(words))) break;
    }
}

void try_other_bursts(RemedySearch& search, const MachineConfig& config) {
    const int words = longest_burst_words(config);
    for (int longer = 2 * words; longer <= config.memory.fifo_words; longer *= 2) {
        if (search.offer("longer bursts", setting("memory.burst_words")(longer))) break;
    }
    for (int shorter = words / 2; shorter > 0; shorter /= 2) {
        if (search.offer("shorter bursts", setting("memory.burst_words")(shorter))) break;
    }
}

/// Those that must change for an SDRAM's clock.
Settings latencies_for(const MemoryConfig& memory) {
    const std::optional<Latencies> wanted = shortest_latencies(memory);
    if (memory.kind != MemoryKind::sdram || !wanted) return {};
    Settings settings;
    if (memory.cas_latency() < wanted->read ||
        (memory.cwl_clocks != wanted->write && memory.cas_latency() != wanted->read))
        settings.push_back(fmt::format("memory.cas_clocks={}", wanted->read.count));
    if (memory.cwl_clocks != wanted->write)
        settings.push_back(fmt::format("memory.cwl_clocks={}", wanted->write.count));
    return settings;
}

Settings with_clock(MemoryConfig memory, int mhz) {
    memory.clock_mhz = mhz;
    Settings settings = setting("memory.clock_mhz")(mhz);
    std::ranges::copy(latencies_for(memory), std::back_inserter(settings));
    return settings;
}

void try_chip_settings(RemedySearch& search, const MemoryConfig& memory) {
    if (memory.kind == MemoryKind::sdram && memory.page_policy != PagePolicy::open)
        search.offer("open pages", {"memory.page_policy=open"});
    if (memory.kind == MemoryKind::psram && memory.fixed_latency)
        search.offer("variable latency", {"memory.fixed_latency=false"});
    if (const Settings latencies = latencies_for(memory);
        !latencies.empty() && memory.clock_mhz > highest_clock_mhz(memory))
        search.offer("a longer CAS latency", latencies);
    if (memory.max_clock_mhz > 0 && memory.clock_mhz > memory.max_clock_mhz)
        search.offer("a clock that the part allows",
                     with_clock(memory, static_cast<int>(memory.max_clock_mhz)));
}

void try_deeper_fifos(RemedySearch& search, const MemoryConfig& memory) {
    // Up to 128 words the burst grows with the FIFO, and deeper is not always better.
    constexpr int shallow = 128;
    const SettingsFor depth = setting("memory.fifo_words");
    if (!search.offer_first("a deeper FIFO", memory.fifo_words + 1, shallow, 1, depth))
        search.offer_nearest("a deeper FIFO", std::max(shallow, memory.fifo_words), 1 << 24, depth);
}

void try_faster_clocks(RemedySearch& search, const MemoryConfig& memory) {
    const auto mhz = static_cast<int>(memory.clock_mhz);
    const int highest = memory.max_clock_mhz > 0 ? static_cast<int>(memory.max_clock_mhz) : 2 * mhz;
    // Times round up to clocks, so a faster clock is not always better.
    search.offer_first("a faster clock", mhz + 1, highest, 1 + std::max(0, highest - mhz) / 100,
                       [&](int faster) { return with_clock(memory, faster); });
}

void try_faster_cycles(RemedySearch& search, const MemoryConfig& memory) {
    // A faster part is faster in page mode too, in proportion.
    search.offer_nearest("faster memory", tenths_of_ns(memory.cycle), 1, [&](int tenths) {
        Settings settings = setting("memory.cycle_ns", 10)(tenths);
        if (memory.page_cycle != Duration::zero()) {
            const auto page = static_cast<int>(tenths * share(memory.page_cycle, memory.cycle));
            settings.push_back(setting("memory.page_cycle_ns", 10)(std::max(1, page)).front());
        }
        return settings;
    });
}

void try_video_ram(RemedySearch& search, const MemoryConfig& memory) {
    const SettingsFor banks = setting("memory.serial_banks");
    if (memory.kind == MemoryKind::vram) {
        search.offer_first("more serial banks", memory.serial_banks + 1, 256, 1, banks);
        search.offer_nearest("a faster serial port", tenths_of_ns(memory.serial_cycle), 1,
                             setting("memory.serial_ns", 10));
    } else if (!search.offer("video RAM", {"memory.kind=vram"})) {
        search.offer_first("video RAM", 2, 256, 1, [&](int count) {
            return Settings{"memory.kind=vram", banks(count).front()};
        });
    }
}

void try_other_parts(RemedySearch& search, const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    if (config.has_cells() && config.framebuffer.tile_memory == TileMemory::shared)
        search.offer("a memory for the tiles", {"framebuffer.tile_memory=own"});
    if (const std::int64_t kib = ceil_div(MemoryMap(config).frame_buffer_bytes(), 1024);
        memory.size_kib > 0 && kib > memory.size_kib)
        search.offer("a larger memory", {fmt::format("memory.size_kib={}", kib)});
    const auto dac_mhz = static_cast<int>(std::ceil(config.mode().pixel_clock.mhz()));
    search.offer("a faster DAC", setting("dac.max_mhz")(dac_mhz));
    for (int bits = memory.bus_bits * 2; bits <= 256; bits *= 2) {
        if (search.offer("a wider bus", setting("memory.bus_bits")(bits))) break;
    }
    if (memory.is_clocked()) return;
    try_video_ram(search, memory);
    try_faster_cycles(search, memory);
}

}  // namespace

void try_hardware_changes(RemedySearch& search, const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    search.set_price(Price::setting);
    try_other_sharing(search, config);
    if (memory.kind != MemoryKind::vram && (!config.display_is_steady() || memory.burst_words != 0))
        try_other_bursts(search, config);
    if (memory.is_clocked()) try_chip_settings(search, memory);

    search.set_price(Price::logic);
    if (memory.kind != MemoryKind::vram || config.has_fifo()) try_deeper_fifos(search, memory);
    if (!config.framebuffer.line_buffer)
        search.offer("a line buffer", {"framebuffer.line_buffer=true"});
    if (config.framebuffer.layout == Layout::packed)
        search.offer("no padding", {"framebuffer.layout=tight"});
    if (memory.is_clocked()) try_faster_clocks(search, memory);

    search.set_price(Price::parts);
    try_other_parts(search, config);
}

}  // namespace rasterlab
