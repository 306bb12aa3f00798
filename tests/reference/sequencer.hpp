// Who gets the chips next: the controller, stepped from one instant to the next.
#pragma once

#include <functional>

#include "reference/client.hpp"
#include "reference/guest_times.hpp"
#include "reference/ledger.hpp"
#include "reference/streams.hpp"

namespace rasterlab::reference {

class Sequencer {
public:
    /// There is a bank for each client in `drawing`. `spoil` is told when a guest makes snow.
    Sequencer(const MachineConfig& config, const Raster& raster, const Timetable& timetable,
              Streams& display, Client& host, const std::vector<Client*>& drawing,
              std::function<void(Span)> spoil);

    /// Takes the next decision, or says that there is none before `limit`.
    bool step(Instant limit);

    [[nodiscard]] Instant now() const { return decided_; }
    /// What a request of the first bank lost between asking and its start.
    [[nodiscard]] Waits waits(Span time) const;
    /// From time zero, up to where it has been stepped. Both are the mean of the banks.
    [[nodiscard]] BusTime usage(Instant end) const;
    [[nodiscard]] BurstCounters bursts() const;
    /// Whether a burst has got only some of its words, for want of time.
    [[nodiscard]] bool has_cut() const { return has_cut_; }

private:
    struct Guest {
        Client* client;
        Instant refused_until{
            Duration::min()};  ///< `never` for until the display or refresh has had a turn
        [[nodiscard]] Instant asks_at() const { return std::max(client->asks_at(), refused_until); }
    };
    struct Bank {
        std::unique_ptr<Chip> chip;
        Guest drawing;
        Instant used_until;
        Ledger ledger{};
        BusOwner last_turn = BusOwner::drawing;
        BusOwner last_guest = BusOwner::drawing;
        /// It has picked a client that needs all banks, and waits for the others.
        BusOwner picked = BusOwner::idle;
        Instant picked_at{};
    };

    [[nodiscard]] bool is(Arbitration rule) const { return memory_.arbitration == rule; }
    [[nodiscard]] bool guests_look_ahead() const {
        return !is(Arbitration::priority) && !is(Arbitration::round_robin);
    }
    [[nodiscard]] Instant refresh_due() const;
    [[nodiscard]] Instant next_instant() const;
    [[nodiscard]] BusOwner pick(const Bank& bank, Instant now) const;
    bool decide(Instant now);
    bool decide_in_banks(Instant now);
    void release_guests();

    // sequencer_display.cpp
    [[nodiscard]] Instant display_ready(Instant time) const;
    [[nodiscard]] Instant next_gap(Instant time, int cycles) const;
    [[nodiscard]] Instant turn_start(Instant from) const;
    [[nodiscard]] Instant refresh_start(Instant from) const;
    void drop_what_is_late(Instant now);
    void refresh(Instant now);
    void display_turn(Instant now);
    [[nodiscard]] int words_before_guest(Instant start, int streams, int wanted) const;
    Served read_apart(Instant from, Burst burst);
    void check_against_plan(Instant turn) const;

    [[nodiscard]] Instant next_claim(Instant now) const;
    int words_that_fit(Bank& bank, Guest& guest, Burst burst, Instant now);
    void guest_turn(BusOwner owner, std::span<Bank> banks, Guest& guest, Instant now);
    Served serve(BusOwner owner, std::span<Bank> banks, Instant now, const Burst& burst);
    [[nodiscard]] BusTime usage_of(const Bank& bank, Instant end) const;

    const MachineConfig& config_;
    const MemoryConfig& memory_;
    const Raster& raster_;
    const Timetable& timetable_;
    Streams& display_;
    Guest host_;
    std::function<void(Span)> spoil_;
    std::vector<Bank> banks_;
    std::optional<EveryFrame> guest_times_;  ///< none if they may have any time
    std::optional<EveryFrame> even_cycles_;  ///< under `interleave`, as the next
    std::optional<EveryFrame> odd_cycles_;

    // Where the display does not take turns with the guests.
    bool display_is_apart_;
    std::unique_ptr<Chip> display_chip_;
    Instant display_reads_until_;
    Ledger display_ledger_;
    bool makes_snow_;
    Instant guests_end_;

    Instant decided_;       ///< the last decision
    bool in_vain_ = false;  ///< which gave nobody anything
    std::int64_t refreshes_done_ = 0;
    Instant refreshed_until_;
    bool has_cut_ = false;
};

}  // namespace rasterlab::reference
