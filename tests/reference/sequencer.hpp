// Who gets the chip next: the controller of bursts, stepped from one decision to the next.
#pragma once

#include <memory>
#include <optional>

#include "reference/client.hpp"
#include "reference/ledger.hpp"
#include "reference/slots.hpp"
#include "reference/streams.hpp"

namespace rasterlab::reference {

class Sequencer {
public:
    Sequencer(const MachineConfig& config, const Raster& raster, const Timetable& timetable,
              Streams& display, Client& host, Client& drawing);

    /// Takes the next decision, or says that there is none before `limit`.
    bool step(Instant limit);

    [[nodiscard]] const Ledger& ledger() const { return ledger_; }
    [[nodiscard]] Instant edge_from(Instant time) const;
    /// From time zero, up to where it has been stepped.
    [[nodiscard]] BusTime usage(Instant end) const;
    /// Whether a burst has got only some of its words, for want of time.
    [[nodiscard]] bool has_cut() const { return has_cut_; }

private:
    [[nodiscard]] Instant refresh_due() const;
    [[nodiscard]] Instant next_decision() const;
    /// How many of its first words the burst can move by `deadline`, from each of `bursts` in turn.
    [[nodiscard]] int words_that_fit(Instant now, std::vector<Burst> bursts,
                                     Instant deadline) const;
    void check_against_plan(Instant turn) const;

    // Each of these says whether it changed anything.
    bool decide(Instant now);
    bool decide_by_slots(Instant now);
    bool try_refresh(Instant now);
    bool try_display(Instant now, Instant deadline);
    bool try_client(Instant now, BusOwner owner, Instant deadline);
    bool try_clients_in_turn(Instant now, Instant deadline);

    const MemoryConfig& memory_;
    bool host_goes_first_;
    const Raster& raster_;
    const Timetable& timetable_;
    Streams& display_;
    Client& host_;
    Client& drawing_;
    std::unique_ptr<Chip> chip_;
    std::optional<Slots> slots_;

    Instant decided_;       ///< the last decision
    bool in_vain_ = false;  ///< which gave nobody anything
    BusOwner last_turn_ = BusOwner::drawing;
    BusOwner last_client_ = BusOwner::drawing;
    std::int64_t refreshes_done_ = 0;
    Ledger ledger_;
    bool has_cut_ = false;
};

}  // namespace rasterlab::reference
