// SDR and DDR SDRAM: banks with an open row each, one command a clock, and the data sheet's gaps
// between commands. Bursts are served in order, and a row is opened only once the read or write
// before it has been issued. Leaves out bank groups, ranks, auto-precharge, power-down, tRAS's
// upper bound and initialisation.
#pragma once

#include <array>

#include "description/memory_config.hpp"
#include "device/access.hpp"

namespace rasterlab {

class SdramDevice {
public:
    SdramDevice(const MemoryConfig& memory, Instant start);

    [[nodiscard]] Instant ready() const { return clock_.time_of(ready_); }
    [[nodiscard]] Instant next_edge(Instant time) const {
        return clock_.time_of(clock_.edge_from(time));
    }
    [[nodiscard]] std::int64_t rival_address() const {
        return row_words_.value() * (map_ == AddressMap::row_bank_column ? banks_.value() : 1);
    }

    Service serve(Access access, Instant start, CommandLog* log);
    Service refresh(Instant start, CommandLog* log);

private:
    /// When the things last happened that a command may have to keep its distance from. A read or
    /// write is "done" when it has had the clocks for its data, latency apart.
    struct LastEvents {
        static constexpr Clocks long_ago{-1'000'000'000};

        Clocks activate = long_ago;
        Clocks read = long_ago;
        Clocks read_done = long_ago;
        Clocks write_done = long_ago;
        Clocks precharge = long_ago;
    };
    /// The least distances, by the data sheet's symbols.
    struct Gaps {
        explicit Gaps(const MemoryConfig& memory);

        Clocks rc, rrd, faw, rp, rfc, rcd, ras, rtp;
        Clocks read_to_write, write_to_read, write_recovery;
    };
    struct Place {
        int bank = 0;
        int row = 0;
        int column = 0;
    };

    [[nodiscard]] Place locate(std::int64_t address) const;
    [[nodiscard]] Clocks earliest(Command command, int bank) const;
    [[nodiscard]] Clocks data_clocks(int words) const;
    void note(Clocks LastEvents::* event, int bank, Clocks clock);
    Clocks issue(Command command, Place place, CommandLog* log);
    void open_row(Place place, CommandLog* log);
    void close_row(int bank, CommandLog* log);
    WordTimes move_words(Access access, Place place, Clocks first, CommandLog* log);

    static constexpr int no_row = -1;

    MemoryClock clock_;
    Gaps gaps_;
    Clocks read_latency_;
    Clocks write_latency_;
    Clocks shortest_command_;
    Clocks refresh_time_;
    Clocks overhead_;
    int data_rate_;
    int command_words_;
    Divisor banks_;
    Divisor rows_;
    Divisor row_words_;
    AddressMap map_;
    PagePolicy policy_;

    std::array<int, max_banks> open_rows_{};
    std::array<LastEvents, max_banks> last_in_bank_{};
    LastEvents last_in_any_{};
    std::array<Clocks, 4> last_activates_{};  ///< oldest first
    Clocks last_refresh_ = LastEvents::long_ago;
    Clocks bus_free_;  ///< for the next command
    Clocks until_;     ///< the end of the last service
    Clocks ready_;
};

}  // namespace rasterlab
