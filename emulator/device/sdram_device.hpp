// SDR and DDR SDRAM: banks with an open row each, one command a clock, and the data sheet's gaps
// between commands. Bursts are served in order, and a row is opened only once the read or write
// before it has been issued. Leaves out bank groups, ranks, power-down, tRAS's
// upper bound and initialisation.
#pragma once

#include <array>
#include <optional>

#include "description/memory_config.hpp"
#include "device/access.hpp"

namespace rasterlab {

class SdramDevice {
public:
    SdramDevice(const MemoryConfig& memory, Instant start);

    [[nodiscard]] Instant ready() const { return ready_at_; }
    [[nodiscard]] Instant next_edge(Instant time) const {
        return clock_.time_of(clock_.edge_from(time));
    }
    [[nodiscard]] std::int64_t rival_address() const {
        return row_words_.value() * (map_ == AddressMap::row_bank_column ? banks_.value() : 1);
    }

    void serve(const Access& access, Instant start, Service& service, CommandLog* log);
    Service refresh(Instant start, CommandLog* log);

private:
    static constexpr Clocks long_ago{-1'000'000'000};
    static constexpr int no_row = -1;

    /// With the first clock at which each command may go to it. A read or write is "done" when it
    /// has had the clocks for its data, latency apart.
    struct Bank {
        int open_row = no_row;
        Clocks activate = long_ago;
        Clocks access = long_ago;  ///< a read or a write
        Clocks precharge = long_ago;
    };

    /// The least distances, by the data sheet's symbols.
    struct Gaps {
        explicit Gaps(const MemoryConfig& memory);

        Clocks rc, rrd, faw, rp, rfc, rcd, ras, rtp;
        Clocks read_to_write, write_to_read, write_recovery;
    };
    /// What the controller adds; memory_keys.cpp has the meaning of each.
    struct Habits {
        explicit Habits(const MemoryConfig& memory);

        Clocks miss, turn, write_word, pause;
        int reads_in_flight;
        bool any;
    };
    /// The pauses of a burst of reads.
    struct Pauses {
        Clocks after_first{};  ///< command
        Clocks before_last{};  ///< all of them
        Clocks at_end{};
    };
    struct Place {
        int bank = 0;
        int row = 0;
        int column = 0;
    };

    [[nodiscard]] Place locate(std::int64_t address) const;
    [[nodiscard]] Clocks data_clocks(int words) const;
    template <typename Log>
    void serve_with(const Access& access, Instant start, Service& service, const Log& log);
    template <typename Log>
    Clocks issue(Clocks earliest, Command command, Place place, const Log& log);
    template <typename Log>
    void open_row(Place place, const Log& log);
    template <typename Log>
    void close_row(int bank, const Log& log);
    template <typename Log>
    Pauses move_words(const Access& access, Place place, Clocks first, WordTimes& times,
                      const Log& log);
    Clocks extra_clocks(const Access& access, bool row_miss);
    Pauses take_reads(Clocks first, int commands);
    void become_ready(Instant granted, Clocks ready);

    MemoryClock clock_;
    Gaps gaps_;
    Habits habits_;
    Clocks arbiter_lead_;
    Clocks read_latency_;  ///< up to the client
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

    std::array<Bank, max_banks> state_{};
    // The first clock for such a command to any bank.
    Clocks activate_ = long_ago;
    Clocks read_ = long_ago;
    Clocks write_ = long_ago;
    Clocks refresh_ = long_ago;
    std::array<Clocks, 4> last_activates_{long_ago, long_ago, long_ago, long_ago};
    std::size_t oldest_activate_ = 0;
    Clocks bus_free_;   ///< for the next command
    Clocks until_;      ///< the end of the last service
    Clocks ready_;      ///< for the next burst
    Instant ready_at_;  ///< for its grant, which an early arbiter gives sooner
    std::optional<Direction> last_direction_;
    int reads_out_ = 0;
    Clocks reads_returned_ = long_ago;
};

}  // namespace rasterlab
