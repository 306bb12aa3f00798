// Decides who has the memory, and when. It asks a `Policy` who goes next, and leaves what that
// costs to the device. It runs lazily: only as far as someone needs to know.
//
// With engines the memory has several banks. Drawing asks each on its own, while a burst of the
// display, the host or refresh goes to all of them at once.
//
// Where the display never waits for a guest, nor a guest for all of the display's burst, the
// display has a "lane" of its own: a second device, which keeps its times.
//
// Leaves out reordering, and queues of more than one burst.
#pragma once

#include <optional>
#include <vector>

#include "controller/bus_watcher.hpp"
#include "controller/host_traffic.hpp"
#include "controller/ledger.hpp"

namespace rasterlab {

class Controller;

/// The display, as a client. A "turn" is what it reads after one decision.
class DisplayClient {
public:
    DisplayClient() = default;
    DisplayClient(const DisplayClient&) = delete;
    DisplayClient& operator=(const DisplayClient&) = delete;
    virtual ~DisplayClient() = default;

    [[nodiscard]] Instant wants_at() const { return wants_at_; }
    /// Makes its reads, if it still has any.
    virtual void take_turn(Instant now, Controller& controller) = 0;
    /// For a steady display: gives up the rest of the field if a turn from `start` would end too
    /// late, and says whether it did.
    virtual bool drop_if_late(Instant start) = 0;
    /// A guest has the memory in `time`, whatever the latest turns were reading then.
    virtual void spoil(Interval /*time*/) {}

protected:
    void want_at(Instant time) { wants_at_ = time; }

private:
    Instant wants_at_;
};

class Controller {
public:
    struct Granted {
        int bank = 0;
        Grant grant;
    };

    /// `rules` and `display` must outlive this.
    Controller(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
               DisplayClient& display, int banks = 1);

    /// Makes the decisions that fall before `time`, but stops after a grant to drawing. Gives that
    /// grant, which holds until the next, or null.
    const Granted* advance(Instant time) {
        return is_usual_ ? advance_as<true>(time) : advance_as<false>(time);
    }
    /// Drawing has one request at a time in each bank. No decision from `time` on has been made
    /// yet. Single cycles may be asked for many at a time; all but the first must then end by
    /// `until`.
    void ask_for_drawing(int bank, const Access& access, Instant time, Instant until = never) {
        Bank& own = banks_[to_size(bank)];
        // Field by field, as a copy of the whole would wait for the caller's stores.
        own.wanted.address = access.address;
        own.wanted.words = access.words;
        own.wanted.direction = access.direction;
        own.asked = own.tries_at = time;
        own.until = until;
        own.ledger.begin_wait(time, guests_keep_clear_ ? own.device.next_edge(time) : time);
    }

    /// A quicker way to ask the first bank and advance to `deadline`, for a burst that loses no
    /// time to others. It gives null, and changes nothing, unless drawing had the last burst and
    /// nobody else waits.
    const Grant* grant_at_once(const Access& access, Instant time, Instant deadline) {
        const Instant claimed =
            std::min({refresh_due_, display_.wants_at(), host_tries_at_, deadline});
        if (!drawing_is_alone_ || claimed <= time) return nullptr;
        return is_usual_ ? grant_before<true>(claimed, access, time)
                         : grant_before<false>(claimed, access, time);
    }

    /// The most words that any burst can have.
    [[nodiscard]] int longest_burst() const { return longest_burst_; }
    /// In its turn: the most words that the display can read next, from each of so many `streams`.
    [[nodiscard]] int display_words(int streams) const;
    /// In its turn. The answer holds until the next call.
    const Service& read_for_display(const Access& access);

    /// What drawing's latest request to the first bank has lost to others, as far as is known at
    /// `time`. Where guests keep clear of the display, the memory also stands idle for its sake.
    [[nodiscard, gnu::always_inline]] Waits drawing_waits(Instant time) const {
        const Bank& bank = banks_.front();
        const Waits& waits = bank.ledger.waits();
        const bool counts_idle = guests_keep_clear_ && (draws_in_cycles_ || bank.asked == never);
        return {counts_idle ? std::max(Duration{}, waits.scanout + bank.ledger.idle_wait(time))
                            : waits.scanout,
                waits.refresh, waits.host};
    }
    /// Since when drawing waits in any bank; `never` if it does not.
    [[nodiscard]] Instant drawing_asked_at() const;
    /// From time zero to `time`, which this has just advanced to. The mean of all banks.
    [[nodiscard]] BusTime bus_time(Instant time) const;
    /// The mean of all banks.
    [[nodiscard]] BurstCounters burst_counters() const;
    [[nodiscard]] const HostCounters& host_counters() const { return host_.counters(); }
    /// Calls `visit(interval)` for each part of `time` that the policy keeps from the guests.
    template <typename Visit>
    void for_each_kept(Interval time, const Visit& visit) const {
        while (keeps_time_ && time.start < time.end) {
            const Interval free = policy_->guest_time(time.start);
            if (free.start > time.start)
                visit(Interval{time.start, std::min(free.start, time.end)});
            time.start = free.end;
        }
    }
    /// It is told of the first bank.
    void set_watcher(BusWatcher* watcher);

private:
    struct Bank {
        Device device;
        Ledger ledger;
        Instant free;        ///< for the next decision
        Instant busy_until;  ///< the end of its last burst or refresh
        Policy::Last last{};
        BurstCounters bursts{};
        Service service{};  ///< its latest
        // Drawing's request.
        Access wanted{};
        Instant asked = never;
        Instant until = never;
        Instant tries_at = never;  ///< later than `asked` once it has found no room
    };
    /// It is small enough to be passed in registers.
    struct Decision {
        Instant time;
        BusOwner owner;
        std::uint32_t bank = 0;
    };
    /// The words that a guest gets. If none, it tries again at `retry`.
    struct Room {
        int words;
        Instant retry = never;
    };

    // `usual` is `is_usual_`. Where it is true, the compiler leaves out all that cannot happen.
    template <bool usual>
    [[gnu::flatten]] const Granted* advance_as(Instant time);
    template <bool usual>
    [[nodiscard]] Decision decision_in(const Bank& bank) const;
    template <bool usual>
    bool grant_drawing(Bank& bank, Instant now);
    template <bool usual>
    [[gnu::flatten]] const Grant* grant_before(Instant claimed, const Access& access, Instant time);
    template <bool usual>
    void grant_host(Instant now);
    template <bool usual>
    void grant_display(Instant now);
    template <bool usual>
    const Service& serve(Bank& bank, BusOwner owner, const Access& access, Instant now);
    template <bool usual>
    const Service& serve_in_all(BusOwner owner, const Access& access, Instant now);

    [[nodiscard]] static Instant first_edge(const Bank& bank, Instant time);
    [[nodiscard]] Decision with_other_banks_and_lane(Decision next) const;
    [[nodiscard]] Instant display_free() const;
    [[nodiscard]] Instant display_start() const;
    [[nodiscard]] Instant refresh_start() const;
    void drop_what_is_late();
    void pass_refresh();

    [[nodiscard]] Instant next_claim() const;
    Room find_room(Bank& bank, Access access, Instant now, Instant rather_by);
    void grant_refresh(Instant now);
    void let_guests_try_again(Instant now);
    const Service& read_in_banks(const Access& access);
    const Service& read_in_lane(const Access& access);
    void account(Bank& bank, BusOwner owner, const Access& access, const Service& service,
                 Instant now);
    void tell_watcher(BusOwner owner, const Access& access, const Service& service);
    void run_over_display(const Service& service);
    [[nodiscard]] CommandLog* log(const Bank& bank);

    const FetchRules& rules_;
    DisplayClient& display_;
    std::unique_ptr<Policy> policy_;
    PickTable picks_;
    bool guests_keep_clear_;  ///< of the display and of refresh, so they must look ahead
    bool keeps_time_;
    bool makes_snow_;
    bool draws_in_cycles_;
    bool display_is_steady_;
    bool display_shows_in_banks_;  ///< its bursts count there, though it may have a lane
    int most_streams_;
    int longest_burst_;

    std::vector<Bank> banks_;
    bool has_one_bank_;
    /// One bank of SDRAM with an ideal controller, which all clients wait for and nobody watches.
    bool is_usual_ = false;
    /// Drawing had the last burst, and `grant_at_once` has no more to do.
    bool drawing_is_alone_ = false;
    Granted granted_;
    std::optional<Device> lane_;
    Service lane_service_;
    bool refresh_uses_lane_ = false;
    Instant turn_start_;       ///< the display's latest
    Instant last_guest_ends_;  ///< where they make snow

    HostTraffic host_;
    Instant host_tries_at_;
    bool any_guest_is_refused_ = false;

    // The next refresh: its frame's start, its number there, and when it is asked for.
    Instant refresh_frame_;
    std::int64_t refresh_number_ = 0;
    Instant refresh_due_;
    Instant last_refresh_ends_;

    BusWatcher* watcher_ = nullptr;
    CommandLog commands_;
};

}  // namespace rasterlab
