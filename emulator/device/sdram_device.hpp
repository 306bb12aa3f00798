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
        return std::int64_t{row_words_} * (map_ == AddressMap::row_bank_column ? banks_ : 1);
    }

    Service serve(const Access& access, Instant start, CommandLog* log);
    Service refresh(Instant start, CommandLog* log);

private:
    /// What a command may have to keep its distance from. A read or write is "done" when it has had
    /// the clocks for its data, latency apart.
    enum class Event : std::uint8_t {
        activate,
        fourth_last_activate,
        read,
        read_done,
        write_done,
        precharge,
        refresh
    };
    enum class Scope : std::uint8_t { same_bank, any_bank };
    struct Rule {
        Event after = Event::activate;
        Scope scope = Scope::same_bank;
        Clocks gap;
    };
    /// A rule that is left out keeps a command behind its bank's last activate, as it is anyway.
    using Rules = std::array<Rule, 5>;
    using LastEvents = std::array<Clocks, 7>;

    struct Place {
        int bank = 0;
        int row = 0;
        int column = 0;
    };

    static std::array<Rules, 6> rules_of(const MemoryConfig& memory);
    [[nodiscard]] Place locate(std::int64_t address) const;
    [[nodiscard]] Clocks earliest(Command command, int bank) const;
    [[nodiscard]] Clocks data_clocks(int words) const;
    void note(Event event, int bank, Clocks clock);
    Clocks issue(Command command, Place place, CommandLog* log);
    void open_row(Place place, CommandLog* log);
    void close_row(int bank, CommandLog* log);
    WordTimes move_words(const Access& access, Place place, Clocks first, CommandLog* log);

    static constexpr int no_row = -1;

    MemoryClock clock_;
    std::array<Rules, 6> rules_;  ///< by command
    Clocks read_latency_;
    Clocks write_latency_;
    Clocks shortest_command_;
    Clocks row_to_column_;
    Clocks refresh_time_;
    Clocks overhead_;
    int data_rate_;
    int command_words_;
    int banks_;
    int rows_;
    int row_words_;
    AddressMap map_;
    PagePolicy policy_;

    std::array<int, max_banks> open_rows_{};
    std::array<LastEvents, max_banks> last_in_bank_{};
    LastEvents last_in_any_{};
    std::array<Clocks, 3> earlier_activates_{};  ///< the last three, oldest first
    Clocks bus_free_;                            ///< for the next command
    Clocks until_;                               ///< the end of the last service
    Clocks ready_;
};

}  // namespace rasterlab
