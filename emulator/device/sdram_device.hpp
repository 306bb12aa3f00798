// SDR and DDR SDRAM: banks with an open row each, one command a clock, and the data sheet's gaps
// between commands. Bursts are served in order, and a row is opened only once the read or write
// before it has been issued. Leaves out bank groups, ranks, power-down, tRAS's upper bound and
// initialisation.
//
// Every instant here is an edge of the clock, and every duration a whole number of its periods.
#pragma once

#include <array>
#include <optional>

#include "description/memory_config.hpp"
#include "device/access.hpp"

namespace rasterlab {

class SdramDevice {
public:
    SdramDevice(const MemoryConfig& memory, Instant start);

    [[nodiscard]] Instant ready() const { return next_grant_; }
    [[nodiscard]] Instant next_edge(Instant time) const {
        return clock_.time_of(clock_.edge_from(time));
    }
    [[nodiscard]] std::int64_t rival_address() const {
        return row_words_.value() * (map_ == AddressMap::row_bank_column ? banks_ : 1);
    }

    void serve(const Access& access, Instant granted, Service& service, CommandLog* log) {
        if (log == nullptr && is_ideal()) {
            serve_plainly(access, granted, service);
        } else {
            serve_in_full(access, granted, service, log);
        }
    }
    /// Whether the controller adds nothing to the times of the chip.
    [[nodiscard]] bool is_ideal() const { return !habits_.any; }
    /// `serve` where that is so, and without a log.
    void serve_plainly(const Access& access, Instant granted, Service& service);
    Service refresh(Instant granted, CommandLog* log);

private:
    static constexpr std::int64_t no_row = -1;

    /// With the first edge at which each command may go to it. A read or write is "done" when it
    /// has had the clocks for its data, latency apart.
    struct Bank {
        std::int64_t open_row = no_row;  ///< counted through all banks
        Instant activate = long_ago;
        Instant access = long_ago;  ///< a read or a write
        Instant precharge = long_ago;
    };

    /// The least distances, by the data sheet's symbols.
    struct Gaps {
        explicit Gaps(const MemoryConfig& memory);

        Duration rc, rrd, faw, rp, rfc, rcd, ras, ccd;
    };
    /// What differs between reads and writes.
    struct Transfer {
        Transfer(const MemoryConfig& memory, Direction direction);

        Duration latency{};  ///< up to the client
        Duration command_to_precharge{};
        Duration done_to_precharge{};
        Duration done_to_other{};  ///< a transfer in the other direction
        Instant allowed = long_ago;
    };
    /// What the controller adds; memory_keys.cpp has the meaning of each.
    struct Habits {
        explicit Habits(const MemoryConfig& memory);

        Duration overhead, miss, turn, write_word, pause, lead;
        int reads_in_flight;
        PagePolicy pages;
        bool any;
    };
    /// The pauses of a burst of reads.
    struct Pauses {
        Duration after_first{};  ///< command
        Duration before_last{};  ///< all of them
        Duration at_end{};
        int reads_before = 0;  ///< that are still in flight
    };
    struct Place {
        int bank = 0;
        std::int64_t row = 0;  ///< counted through all banks
        int column = 0;
    };

    [[nodiscard]] Place locate(std::int64_t address) const;
    [[nodiscard]] Duration data_time(int words) const;
    void note(CommandLog& log, Instant time, Command command, Place place, int words = 0) const;
    void note_transfers(CommandLog& log, const Access& access, Place place,
                        const WordTimes& times) const;
    Instant issue(Instant earliest, Command command, Place place, CommandLog* log);
    void open_row(Place place, CommandLog* log);
    void close_row(int number, CommandLog* log);
    Duration extra_time(const Access& access, bool row_miss);
    Pauses take_reads(Instant first, int commands);
    Instant move_words(const Access& access, Place place, Instant first, const Pauses& pauses,
                       WordTimes& times);
    /// Without `has_habits`, the compiler leaves out all that an ideal controller does not need.
    template <bool has_habits>
    void serve_with(const Access& access, Instant granted, Service& service, CommandLog* log);
    void serve_in_full(const Access& access, Instant granted, Service& service, CommandLog* log);
    void become_ready(Instant granted, Instant ready);

    MemoryClock clock_;
    Gaps gaps_;
    Habits habits_;
    Duration refresh_time_;
    int data_rate_;
    int command_words_;
    int banks_;
    Divisor rows_;
    Divisor all_rows_;
    Divisor row_words_;
    AddressMap map_;

    std::array<Bank, max_banks> state_{};
    std::array<Transfer, 2> transfers_;  ///< by `Direction`
    // The first edge for such a command to any bank.
    Instant activate_ = long_ago;
    Instant refresh_ = long_ago;
    std::array<Instant, 4> last_activates_{long_ago, long_ago, long_ago, long_ago};
    std::size_t oldest_activate_ = 0;
    Instant bus_free_;    ///< for the next command
    Instant until_;       ///< the end of the last service
    Instant ready_;       ///< for the next burst
    Instant next_grant_;  ///< which an early arbiter gives before that
    std::optional<Direction> last_direction_;
    int reads_out_ = 0;
    Instant reads_returned_ = long_ago;
};

}  // namespace rasterlab
