// Decides who gets the memory next, a burst at a time, and leaves what that costs to the device.
// It runs lazily: only as far as someone needs to know. Leaves out reordering, and queues of more
// than one burst.
#pragma once

#include <optional>
#include <vector>

#include "controller/bus_watcher.hpp"
#include "controller/host_traffic.hpp"
#include "controller/slot_table.hpp"
#include "device/device.hpp"

namespace rasterlab {

class Controller;

/// The display, as a client.
class DisplayClient {
public:
    DisplayClient() = default;
    DisplayClient(const DisplayClient&) = delete;
    DisplayClient& operator=(const DisplayClient&) = delete;
    virtual ~DisplayClient() = default;

    /// Changes only with a turn.
    [[nodiscard]] Instant wants_at() const { return wants_at_; }
    /// Makes its reads, if it still has any, of at most `most_words` from each stream.
    virtual void take_turn(Instant now, int most_words, Controller& controller) = 0;

protected:
    void want_at(Instant time) { wants_at_ = time; }

private:
    Instant wants_at_;
};

class Controller {
public:
    /// What drawing got of a burst. Under `steal` and `slots` that may be only its first words.
    struct Granted {
        int words = 0;
        Service service;
    };

    /// All arguments but `map` must outlive this.
    Controller(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
               DisplayClient& display);

    /// Makes the decisions that fall before `time`, but stops after granting drawing its burst.
    std::optional<Granted> advance(Instant time);
    /// Drawing asks for one burst at a time. No decision from `time` on has been made yet.
    void ask_for_drawing(Access access, Instant time);
    /// For the display, in its turn.
    Service read_for_display(Access access);

    /// The most words that any burst can have.
    [[nodiscard]] int longest_burst() const { return longest_burst_; }
    /// What drawing's latest burst has lost to others so far.
    [[nodiscard]] const Waits& drawing_waits() const { return waits_; }
    /// `never` if it is not waiting.
    [[nodiscard]] Instant drawing_asked_at() const { return drawing_asked_; }
    /// From time zero to `time`, which this has just advanced to. Under `slots`, to a frame's end.
    [[nodiscard]] BusTime bus_time(Instant time) const;
    [[nodiscard]] const BurstCounters& burst_counters() const { return bursts_; }
    [[nodiscard]] const HostCounters& host_counters() const { return host_.counters(); }
    void set_watcher(BusWatcher* watcher) { watcher_ = watcher; }

private:
    struct Decision {
        Instant time;
        BusOwner owner;
    };
    struct Stretch {
        Instant start;
        Instant until;
        BusOwner owner = BusOwner::idle;
    };

    /// Whether the memory also stands idle for the display's sake.
    [[nodiscard]] bool counts_idle_waits() const {
        return slots_ || arbitration_ == Arbitration::steal;
    }
    [[nodiscard]] Decision next_decision() const;
    [[nodiscard]] Decision next_between_slots() const;
    [[nodiscard]] Instant wants_at(BusOwner guest) const;
    [[nodiscard]] BusOwner next_guest(Instant now) const;
    [[nodiscard]] int words_that_fit(Access access) const;
    std::optional<Granted> grant_guest(BusOwner guest);
    void grant_display();
    void grant_refresh();
    Service serve(BusOwner owner, Access access);
    void account(BusOwner owner, Access access, const Service& service);
    void note_wait(const Stretch& stretch);
    [[nodiscard]] CommandLog* log();

    const FetchRules& rules_;
    DisplayClient& display_;
    Arbitration arbitration_;
    bool keeps_to_plan_;
    bool host_goes_first_;
    int longest_burst_;
    std::optional<SlotTable> slots_;
    Device device_;
    HostTraffic host_;

    Instant now_;  ///< of the decision in hand
    std::int64_t refreshes_done_ = 0;
    Instant refresh_due_;
    Access drawing_;
    Instant drawing_asked_ = never;
    BusOwner last_in_turn_ = BusOwner::drawing;
    /// Under `steal`: found no room, and cannot before another burst has changed things.
    bool host_is_blocked_ = false;
    bool drawing_is_blocked_ = false;

    std::vector<Stretch> latest_;  ///< all that reach beyond the last decision, as a turn may
    BusTime granted_time_;
    Waits waits_;
    Duration waited_{};  ///< by drawing's latest burst for any other, from its first clock edge
    BurstCounters bursts_;
    BusWatcher* watcher_ = nullptr;
    CommandLog commands_;
};

}  // namespace rasterlab
