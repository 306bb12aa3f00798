#include "reference/chip.hpp"

#include "reference/async_chip.hpp"
#include "reference/psram_chip.hpp"
#include "reference/sdram_chip.hpp"

namespace rasterlab::reference {

std::unique_ptr<Chip> make_chip(const MemoryConfig& memory, Instant origin) {
    if (memory.kind == MemoryKind::sdram) return std::make_unique<SdramChip>(memory, origin);
    if (memory.kind == MemoryKind::psram) return std::make_unique<PsramChip>(memory, origin);
    return std::make_unique<AsyncChip>(memory, origin);
}

}  // namespace rasterlab::reference
