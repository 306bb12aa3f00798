// The rule of one arbitration. The controller asks it who goes next, and when each client may
// start. The budget asks it how long the display can have to wait.
//
// Refresh always goes first. Unless a policy says otherwise, the display is next, the two guests
// (the host and drawing) alternate, and anyone may start at any time.
#pragma once

#include <memory>
#include <optional>

#include "controller/bus_counters.hpp"
#include "controller/fetch_rules.hpp"
#include "controller/repeating_intervals.hpp"
#include "device/device.hpp"

namespace rasterlab {

class Policy {
public:
    /// Who waits for the memory.
    struct Waiting {
        bool display;
        bool host;
        bool drawing;
    };
    /// Who has had it. At reset both are drawing.
    struct Last {
        BusOwner client = BusOwner::drawing;
        BusOwner guest = BusOwner::drawing;
    };
    /// The most time that the guests can put before the display's bursts.
    struct DisplayWait {
        Duration before_first{};
        Duration before_each_further{};
    };

    static std::unique_ptr<Policy> of(const MachineConfig& config, const FetchRules& rules);

    explicit Policy(const MachineConfig& config) : host_goes_first_(config.host.before_drawing) {}
    Policy(const Policy&) = delete;
    Policy& operator=(const Policy&) = delete;
    virtual ~Policy() = default;

    /// Asked only if two or three wait. The answer may depend on nothing but the arguments.
    [[nodiscard]] virtual BusOwner pick(Waiting waiting, Last last) const {
        if (waiting.display) return BusOwner::scanout;
        return host_goes_first_ || last.guest != BusOwner::host ? BusOwner::host
                                                                : BusOwner::drawing;
    }

    /// `host` and `drawing` are their longest bursts. Nothing if only a run can tell.
    [[nodiscard]] virtual std::optional<DisplayWait> longest_wait(Duration host,
                                                                  Duration drawing) const = 0;

    /// Whether some times are kept from the guests, even if the display does not use them.
    [[nodiscard]] virtual bool keeps_time() const { return false; }
    /// The first interval that the guests may use, of those that are not over by `time`.
    [[nodiscard]] virtual Interval guest_time(Instant /*time*/) const {
        return {Instant{-never.time_since_epoch()}, never};
    }
    /// How much of the time from `from` to `to` is kept from them.
    [[nodiscard]] virtual Duration kept_between(Instant /*from*/, Instant /*to*/) const {
        return {};
    }

    // The rest is asked only where the display does not wait for the guests.

    [[nodiscard]] virtual Instant refresh_start(Instant earliest) const { return earliest; }
    /// When the display can begin to read a word from each of so many `streams`.
    [[nodiscard]] virtual Instant display_start(Instant earliest, int /*streams*/) const {
        return earliest;
    }
    /// How many words of each it can read from such a `start`.
    [[nodiscard]] virtual std::int64_t display_words(Instant /*start*/, int /*streams*/) const {
        return std::numeric_limits<int>::max();
    }
    /// The memory as it seems to the display.
    [[nodiscard]] virtual MemoryConfig display_memory(MemoryConfig memory) const { return memory; }
    /// `device` is such a memory.
    virtual void read_for_display(Device& device, const Access& access, Instant start,
                                  Service& service) const {
        device.serve(access, start, service, nullptr);
    }

private:
    bool host_goes_first_;
};

/// Who goes next in each case, asked of a policy once. It is `idle` where nobody waits.
class PickTable {
public:
    explicit PickTable(const Policy& policy);

    [[nodiscard]] BusOwner of(Policy::Waiting waiting, Policy::Last last) const {
        return picks_[index_of(waiting, last)];
    }

private:
    static std::size_t index_of(Policy::Waiting waiting, Policy::Last last) {
        return (waiting.display ? 1U : 0U) + (waiting.host ? 2U : 0U) +
               (waiting.drawing ? 4U : 0U) + 8U * static_cast<unsigned>(last.client) +
               64U * static_cast<unsigned>(last.guest);
    }

    std::array<BusOwner, 64 * BusTime::parts().size()> picks_{};
};

}  // namespace rasterlab
