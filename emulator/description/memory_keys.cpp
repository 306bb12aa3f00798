#include "description/key_rows.hpp"
#include "description/parts.hpp"
#include "description/tick_list.hpp"

namespace rasterlab {

using namespace domains;
using namespace std::chrono_literals;

namespace {

using M = MemoryConfig;

Domain<std::string> part_name() {
    std::vector<std::string> names{""};
    for (const EmbeddedFile& part : parts()) names.emplace_back(part.name);
    return {"\"\", or one that 'rasterlab list parts' shows",
            [=](const KeyValue& value) -> std::optional<std::string> {
                std::string name = lowercase(to_text(value));
                if (std::ranges::find(names, name) == names.end()) return std::nullopt;
                return name;
            },
            [](const std::string& name) { return KeyValue{name}; }, names};
}

Domain<Clocks> clocks(int low, int high) {
    const Domain<int> range = whole(low, high);
    return {range.allowed,
            [=](const KeyValue& value) -> std::optional<Clocks> {
                const auto count = range.read(value);
                return count ? std::optional(Clocks{*count}) : std::nullopt;
            },
            [](Clocks held) { return KeyValue{held.count}; }};
}

Domain<int> chip_burst_length() {
    return whole_where("0, or " + power_of_two(max_command_words).allowed, [](int words) {
        return words == 0 || power_of_two(max_command_words).read(std::int64_t{words});
    });
}

void add_slot_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory, needs::slots);
    memory("slot_ticks", &M::slot_ticks, 0, whole(0, max_slot_ticks),
           "the ticks of a line, from the start of its sync; 0 counts pixels");
    memory("slots", &M::slots, {}, tick_list(), "where an access of drawing or the host may start");
    memory("blank_slots", &M::blank_slots, {}, tick_list(),
           "if not empty, the same for lines outside the picture");
}

void add_clock_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory, needs::clocked);
    memory("clock_mhz", &M::clock_mhz, 100, real(0.1, 10000), "the memory's clock");
    memory("max_clock_mhz", &M::max_clock_mhz, 0, real(0.1, 10000, Zero::allowed),
           "if not 0, the highest clock that the chip allows");
    memory("data_rate", &M::data_rate, 1, power_of_two(2), "words a clock: 2 for DDR");
    memory("controller", &M::controller, ControllerKnowledge::ideal,
           one_of<ControllerKnowledge>({"ideal", "measured"}),
           "measured says that the keys describe a real controller, so no design is called tight");
    memory("overhead_clocks", &M::overhead, {}, clocks(0, 1000),
           "what the controller adds to each burst");
    memory("max_burst_words", &M::longest_burst, 0, whole(0, max_burst_words),
           "if not 0, the controller cuts longer bursts into pieces of this length");
    memory("rows", &M::rows, 4096, whole(2, 1 << 20), "rows in a bank, or a PSRAM's pages");
}

void add_sdram_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory, needs::sdram);
    const Domain<Duration> gap = time_in(1ns, real(0, 10000));
    memory("standard", &M::standard, SdramStandard::any, one_of<SdramStandard>({"any", "ddr3"}),
           "with ddr3, the clock, CL and CWL must go together as that standard says");
    memory("banks", &M::banks, 4, power_of_two(max_banks),
           "banks, each with an open row of its own");
    memory("page_policy", &M::page_policy, PagePolicy::open,
           one_of<PagePolicy>({"open", "closed", "auto-precharge"}),
           "whether a row stays open after a burst, or what closes it: a PRE, or the chip");
    memory("address_map", &M::address_map, AddressMap::row_bank_column,
           one_of<AddressMap>({"row-bank-column", "bank-row-column"}),
           "the parts of an address, highest first");
    memory("command_words", &M::command_words, 8, chip_burst_length(),
           "the chip's burst length: the most that one read or write moves; 0 for a full page");
    memory("cas_clocks", &M::cas_clocks, {}, clocks(0, 100),
           "CL, from a read to its data; 0 for the least that cas_ns allows, and at least 2");
    memory("cas_ns", &M::cas, 0ns, gap, "tAA, the least time that CL may be");
    memory("cwl_clocks", &M::cwl_clocks, {}, clocks(0, 100), "CWL, from a write to its data");
    memory("ccd_clocks", &M::ccd_clocks, {1}, clocks(1, max_command_words),
           "tCCD, the least that a read or write takes");
    memory("rcd_ns", &M::rcd, 20ns, gap, "tRCD, from opening a row to a read or write");
    memory("rp_ns", &M::rp, 20ns, gap, "tRP, from closing a row to opening the next");
    memory("ras_ns", &M::ras, 44ns, gap, "tRAS, the least that a row stays open");
    memory("rc_ns", &M::rc, 66ns, gap, "tRC, between opening two rows of a bank");
    memory("rrd_ns", &M::rrd, 15ns, gap, "tRRD, between opening rows of two banks");
    memory("rrd_clocks", &M::rrd_clocks, {}, clocks(0, 100), "the least clocks for tRRD");
    memory("faw_ns", &M::faw, 0ns, gap, "tFAW, in which at most four rows are opened");
    memory("wr_ns", &M::wr, 15ns, gap, "tWR, from written data to closing the row");
    memory("wr_clocks", &M::wr_clocks, {}, clocks(0, 100), "the least clocks for tWR");
    memory("wtr_ns", &M::wtr, 0ns, gap, "tWTR, from written data to a read");
    memory("wtr_clocks", &M::wtr_clocks, {}, clocks(0, 100), "the least clocks for tWTR");
    memory("rtp_ns", &M::rtp, 0ns, gap, "tRTP, from a read to closing the row");
    memory("rtp_clocks", &M::rtp_clocks, {}, clocks(0, 100), "the least clocks for tRTP");
    memory("rfc_ns", &M::rfc, 66ns, gap, "tRFC, what a refresh takes");
}

void add_real_controller_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory, needs::sdram);
    const Domain<Clocks> extra = clocks(0, static_cast<int>(max_extra_clocks.count));
    memory("reads_in_flight", &M::reads_in_flight, 0, whole(0, max_reads_in_flight),
           "if not 0, after so many reads the controller waits until the first has returned");
    memory("return_clocks", &M::return_clocks, {}, extra,
           "from a word on the chip's pins until its client has it");
    memory("miss_clocks", &M::miss_clocks, {}, extra,
           "what the controller adds to a burst that opens a row");
    memory("turn_clocks", &M::turn_clocks, {}, extra,
           "what it adds to a read after a write, and to a write after a read");
    memory("write_word_clocks", &M::write_word_clocks, {}, extra,
           "what it adds for each word of a write but the first, if it writes word by word");
    memory("refresh_clocks", &M::refresh_clocks, {}, extra, "what it adds to a refresh");
    memory("early_clocks", &M::early_clocks, {}, extra,
           "how long before the memory is ready the arbiter chooses the next burst",
           needs::waiting_on_sdram);
}

void add_psram_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory, needs::psram);
    const Domain<Duration> gap = time_in(1ns, real(0, 10000));
    memory("read_clocks", &M::read_clocks, {14}, clocks(0, 1000),
           "from selecting the chip to a read's data: set-up, command, address and wait");
    memory("write_clocks", &M::write_clocks, {8}, clocks(0, 1000), "the same for a write");
    memory("latency_ns", &M::latency, 0ns, gap,
           "a HyperRAM's latency, which adds to both; a refresh takes as long again");
    memory("fixed_latency", &M::fixed_latency, false, any<bool>("true or false"),
           "each burst waits that latency twice, and refresh hides in it, as after a reset");
    memory("rwr_ns", &M::rwr, 0ns, gap,
           "tRWR, from deselecting a HyperRAM to the end of the next command's second clock");
    memory("hold_clocks", &M::hold_clocks, {}, clocks(0, 1000),
           "from the data's end to deselecting");
    memory("deselect_ns", &M::deselect, 18ns, gap, "the least time between two selects");
    memory("deselect_clocks", &M::deselect_clocks, {}, clocks(0, 1000),
           "the least clocks for that time");
    memory("select_us", &M::select, 8us, time_in(1us, real(0.001, 1e6, Zero::allowed)),
           "if not 0, the longest select, which cuts a burst");
}

void add_host_keys(std::vector<Key>& keys) {
    using H = HostConfig;
    const auto host = section(keys, "host", &MachineConfig::host);
    host("mb_per_s", &H::mb_per_s, 0, real(0.001, 1e6, Zero::allowed),
         "what a processor or DMA asks of the same memory, at an even pace, in 10^6 bytes");
    host("burst_words", &H::burst_words, 8, whole(1, max_burst_words),
         "words in each of its requests", needs::host);
    host("write_share", &H::write_share, 0, real(0, 1), "the fraction of them that are writes",
         needs::host);
    host("pattern", &H::pattern, HostPattern::sequential,
         one_of<HostPattern>({"sequential", "random"}),
         "its addresses; random ones are the same in every run", needs::host);
    host("before_drawing", &H::before_drawing, false, any<bool>("true or false"),
         "when both wait, the host always goes first; otherwise they alternate",
         needs::host_without_rounds);
}

}  // namespace

void add_memory_keys(std::vector<Key>& keys) {
    const auto memory = section(keys, "memory", &MachineConfig::memory);
    memory("kind", &M::kind, MemoryKind::vram,
           one_of<MemoryKind>({"vram", "dram", "sram", "sdram", "psram"}),
           "sdram is SDR and DDR; psram is QSPI, octal and HyperRAM");
    memory("part", &M::part, "", part_name(),
           "a chip: sets kind, width, geometry and timing, where no other key does");
    memory("size_kib", &M::size_kib, 0, whole(0, 1 << 30),
           "if not 0, the frame buffer must fit in this", needs::memory);
    memory("bus_bits", &M::bus_bits, 32, power_of_two(256), "width of a word");
    memory("cycle_ns", &M::cycle, 190ns, time_in(1ns, real(0.1, 1e6)),
           "an access to a closed row: the full cycle, not the access time", needs::unclocked);
    memory("page_cycle_ns", &M::page_cycle, 60ns, time_in(1ns, real(0.1, 1e6, Zero::allowed)),
           "an access to the open row; 0 for no page mode", needs::page_mode);
    memory("row_words", &M::row_words, 512, whole(1, 1 << 20),
           "words in a memory row, or a PSRAM's page", needs::memory);
    memory("refresh_us", &M::refresh_interval, 15625ns,
           time_in(1us, real(0.01, 1e6, Zero::allowed)),
           "tREFI, the time between refreshes; 0 for none", needs::refresh);
    memory("write_mask", &M::write_mask, WriteMask::bit, one_of<WriteMask>({"bit", "byte", "none"}),
           "the smallest part of a word that a write can leave unchanged; on SDRAM and PSRAM the "
           "default is a byte");
    memory("block_write", &M::block_write, 1, whole(1, 256), "words that one solid write covers",
           needs::memory);
    memory("serial_ns", &M::serial_cycle, 30ns, time_in(1ns, real(0.1, 1e6)),
           "the serial port's shortest cycle", needs::vram);
    memory("serial_banks", &M::serial_banks, 1, whole(1, 256),
           "banks that are interleaved in the pixel stream", needs::vram);
    memory("fifo_words", &M::fifo_words, 16, whole(1, 1 << 24),
           "depth of the display's FIFO, per plane if planar", needs::fifo);
    std::vector<std::string> names;
    names.reserve(arbitrations.size());
    for (const ArbitrationKind& kind : arbitrations) names.emplace_back(kind.name);
    memory("arbitration", &M::arbitration, Arbitration::steal, one_of<Arbitration>(names),
           "how display, drawing and host share the port", needs::memory);
    memory("burst_words", &M::burst_words, 0, whole(0, max_burst_words),
           "the longest burst of the display and of drawing; 0 for half the FIFO, at most 64",
           needs::bursts);
    memory("fixed_chip", &M::fixed_chip, false, any<bool>("true or false"),
           "the display is a finished chip, so remedies change only what its software can");
    add_slot_keys(keys);
    add_clock_keys(keys);
    add_sdram_keys(keys);
    add_real_controller_keys(keys);
    add_psram_keys(keys);
    add_host_keys(keys);
}

}  // namespace rasterlab
