// The ways in which the clients can share the memory. The host and drawing are its "guests".
// A row here says what kind of rule an arbitration is, and its class in controller/policies has the
// rule itself.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace rasterlab {

enum class Sharing : std::uint8_t {
    waiting,      ///< the display waits for a guest's burst that has begun
    gaps,         ///< a guest must be done when the display or refresh next asks
    fixed_times,  ///< the display and the guests each have times of their own
    overrunning,  ///< a guest does not wait for the display, and spoils what that reads
};

/// What drawing asks for at a time, on a memory without a clock. With a clock it asks for bursts.
enum class DrawingUnit : std::uint8_t { burst, cycle, slot };

/// In the order of `arbitrations`.
enum class Arbitration : std::uint8_t {
    steal,
    interleave,
    blanking,
    processor,
    priority,
    round_robin,
    slots
};

struct ArbitrationKind {
    std::string_view name;
    Sharing sharing;
    DrawingUnit unit;
    /// An arbitration that is better for the display, and how the budget offers it.
    std::string_view remedy{};
    std::string_view remedy_words{};

    [[nodiscard]] constexpr bool needs_fixed_cycle() const {
        return sharing == Sharing::fixed_times || sharing == Sharing::overrunning;
    }
    /// Whether the display has every second cycle.
    [[nodiscard]] constexpr bool alternates() const {
        return sharing == Sharing::fixed_times && unit == DrawingUnit::cycle;
    }
};

inline constexpr auto arbitrations = std::to_array<ArbitrationKind>({
    {"steal", Sharing::gaps, DrawingUnit::cycle},
    {"interleave", Sharing::fixed_times, DrawingUnit::cycle, "steal", "cycles on demand"},
    {"blanking", Sharing::gaps, DrawingUnit::cycle},
    {"processor", Sharing::overrunning, DrawingUnit::cycle, "steal", "the display first"},
    {"priority", Sharing::waiting, DrawingUnit::burst},
    {"round-robin", Sharing::waiting, DrawingUnit::burst, "priority", "the display first"},
    {"slots", Sharing::fixed_times, DrawingUnit::slot},
});

}  // namespace rasterlab
