// The memory port as drawing sees it: one cycle at a time, with a real open row.
#pragma once

#include <optional>

#include "controller/bus_counters.hpp"
#include "reference/controller.hpp"

namespace rasterlab::reference {

/// Thrown through the processor when the display leaves drawing no slot.
struct Starved {};

class Port {
public:
    /// Bank, stream, line of pixels, and the memory row within that line.
    using Row = std::array<int, 4>;

    struct Cycle {
        Instant start;
        Instant end;
        Duration waited_for_display{};
        Duration waited_for_refresh{};
    };

    Port(const MachineConfig& config, const Controller& controller, Duration period);

    /// Of a word among the textures, which begin a row.
    static Row texture_row(const MemoryConfig& memory, std::int64_t address) {
        return {-1, 0, 0, static_cast<int>(address / memory.row_words)};
    }

    /// Nothing if no gap is long enough.
    std::optional<Cycle> access(Instant asked, const Row& row);
    /// Who had the port from time zero to `end`, which is after the last access.
    [[nodiscard]] BusTime usage(Instant end) const;

private:
    enum class Claim : std::uint8_t { none, display, refresh };

    /// A stretch in which the claim on the port does not change.
    struct Slice {
        Instant end;
        Claim claim;
    };

    [[nodiscard]] Slice slice_at(Instant time) const;
    [[nodiscard]] Duration claimed(Instant from, Instant to, Claim claim) const;

    const MemoryConfig& memory_;
    bool own_bus_;
    bool yields_;
    Duration origin_;
    Duration period_;
    std::vector<Slice> slices_;  ///< of frame 0

    std::optional<Row> open_row_;
    Instant last_end_;
    Duration drawing_{};
    Duration taken_from_display_{};
};

}  // namespace rasterlab::reference
