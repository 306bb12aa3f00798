// A memory chip behind its controller, as the reference model sees one.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "description/config.hpp"

namespace rasterlab::reference {

/// Words that follow each other within one row. Rows are counted through all banks.
struct Burst {
    std::int64_t row = 0;
    int column = 0;
    int words = 1;
    bool writes = false;
    bool alone = false;  ///< without a clock, it finds no row open and leaves none
};

struct Served {
    /// The time that counts as the burst's, and what it went on.
    Instant start{};
    Instant until{};
    Duration data{};
    Duration opening{};
    Duration turnaround{};
    Duration overhead{};

    bool row_miss = false;
    std::vector<Instant> arrivals{};  ///< of each word
    Instant end{};                    ///< of its data
};

class Chip {
public:
    Chip() = default;
    Chip(const Chip&) = default;
    Chip& operator=(const Chip&) = delete;
    virtual ~Chip() = default;

    /// To try a burst on.
    [[nodiscard]] virtual std::unique_ptr<Chip> copy() const = 0;
    /// The first instant from `time` on at which it can be given a burst.
    [[nodiscard]] virtual Instant ready_from(Instant time) const = 0;
    virtual Served serve(Instant grant, const Burst& burst) = 0;
    virtual Served refresh(Instant grant) = 0;
    /// Only a chip without a clock loses its row when others have the bus.
    virtual void lose_row() {}
};

/// A clock, if it has one, has its first edge at `origin`.
std::unique_ptr<Chip> make_chip(const MemoryConfig& memory, Instant origin);

/// Only a HyperRAM among PSRAMs has a refresh that shows.
inline bool needs_refresh(const MemoryConfig& memory) {
    return memory.refresh_interval > Duration{} && memory.kind != MemoryKind::sram &&
           (memory.kind != MemoryKind::psram ||
            (memory.latency > Duration{} && !memory.fixed_latency));
}

inline bool takes_single_cycles(const MemoryConfig& memory) {
    const Arbitration rule = memory.arbitration;
    return !memory.is_clocked() && rule != Arbitration::priority &&
           rule != Arbitration::round_robin && rule != Arbitration::slots;
}

inline Duration page_cycle_of(const MemoryConfig& memory) {
    return memory.kind != MemoryKind::sram && memory.page_cycle > Duration{} ? memory.page_cycle
                                                                             : memory.cycle;
}

/// A row, or less if the controller cuts it or a PSRAM's select has no time for it.
inline int words_in_select(const MemoryConfig& memory) {
    const int most = memory.is_clocked() && memory.longest_burst != 0
                         ? std::min(memory.longest_burst, memory.row_words)
                         : memory.row_words;
    if (memory.kind != MemoryKind::psram || memory.select == Duration{}) return most;
    return static_cast<int>(
        std::min<std::int64_t>(most, memory.select_room().count * memory.data_rate));
}

inline int longest_burst_of(const MemoryConfig& memory) {
    const int asked =
        memory.burst_words != 0 ? memory.burst_words : std::clamp(memory.fifo_words / 2, 1, 64);
    return memory.is_clocked() ? std::min(asked, words_in_select(memory)) : asked;
}

}  // namespace rasterlab::reference
