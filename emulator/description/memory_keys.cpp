#include "description/key_rows.hpp"

namespace rasterlab {

using namespace domains;
using namespace std::chrono_literals;

void add_memory_keys(std::vector<Key>& keys) {
    using M = MemoryConfig;
    const auto memory = section(keys, "memory", &MachineConfig::memory);
    memory("kind", &M::kind, MemoryKind::vram, one_of<MemoryKind>({"vram", "dram"}),
           "whether the display has a serial port");
    memory("bus_bits", &M::bus_bits, 32, power_of_two(256), "width of a word");
    memory("cycle_ns", &M::cycle, 190ns, time_in(1ns, real(0.1, 1e6)),
           "an access to a closed row: the full cycle, not the access time");
    memory("page_cycle_ns", &M::page_cycle, 60ns, time_in(1ns, real(0.1, 1e6, Zero::allowed)),
           "an access to the open row; 0 for no page mode");
    memory("row_words", &M::row_words, 512, whole(1, 1 << 20), "words in a memory row");
    memory("refresh_us", &M::refresh_interval, 15625ns,
           time_in(1us, real(0.01, 1e6, Zero::allowed)),
           "time between refresh cycles; 0 for static RAM");
    memory("write_mask", &M::write_mask, WriteMask::bit, one_of<WriteMask>({"bit", "byte", "none"}),
           "the least that a write can spare");
    memory("block_write", &M::block_write, 1, whole(1, 256), "words that one solid write covers");
    memory("serial_ns", &M::serial_cycle, 30ns, time_in(1ns, real(0.1, 1e6)),
           "VRAM: the serial port's shortest cycle");
    memory("serial_banks", &M::serial_banks, 1, whole(1, 256),
           "VRAM: banks that take turns in the pixel stream");
    memory("fifo_words", &M::fifo_words, 16, whole(1, 1 << 24),
           "DRAM: depth of the display's FIFO, per plane if planar");
    memory("arbitration", &M::arbitration, Arbitration::steal,
           one_of<Arbitration>({"steal", "interleave", "blanking", "processor"}),
           "how display and drawing share the port");
}

}  // namespace rasterlab
