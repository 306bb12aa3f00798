// A display of one even stream that can be delayed, against the worst that the host, drawing and
// refresh can do.
//
// Once it asks, the display gets its first word after a longest wait, and further words at a least
// rate for as long as it keeps asking. Those after its first burst can be later by a fixed time. It
// is fed if that is soon enough for every word, from wherever in a line it begins to ask. The host
// is taken to write and to miss its row every time.
#pragma once

#include "budget/display_model.hpp"
#include "budget/pace.hpp"

namespace rasterlab {

class WorstCase final : public DisplayModel {
public:
    WorstCase(const MachineConfig& config, const GuestLoad& load);

    [[nodiscard]] FetchDemand demand(const FetchRules& rules) const override;

private:
    /// The display's pace, with the bursts that can come after each of its turns.
    struct Share {
        Pace pace;
        Seconds others{};  ///< the bursts that can go before its first
        /// If not zero, the host is left out above and takes this at its own pace.
        Seconds host_request{};
        /// Whether the host's further requests can pass a display that waits.
        bool host_passes = true;
    };
    /// The same in real time, where refresh and a paced host take their share.
    struct Supply {
        LongestWait wait;
        Seconds after_first_burst;  ///< what a short burst and new rows add from then on
        Seconds line_time;          ///< for all of a line's words
        Seconds turn;
    };

    [[nodiscard]] Supply supply_of(const Share& sharing, const FetchRules& rules) const;
    [[nodiscard]] bool host_never_queues(const FetchRules& rules) const;
    [[nodiscard]] bool host_catches_up(const FetchRules& rules) const;
    [[nodiscard]] FetchDemand solve(const Share& sharing, const FetchRules& rules) const;
    [[nodiscard]] FetchDemand solve_field(const Supply& supply, const FetchRules& rules,
                                          std::size_t index) const;

    int grain_;  ///< bursts begin at multiples of this many words of a line
    /// A display that reads full pages may wait for room for a whole burst even at a line's end.
    bool asks_beyond_line_;
    Seconds lead_in_{};
    Seconds latency_{};
    Seconds refresh_{};
    Seconds reopening_{};  ///< the part of that which the first burst's wait has anyway
    Seconds longest_burst_{};
    Seconds host_interval_{};
    int host_bursts_ = 0;  ///< in a request
    Share sharing_;
    std::optional<Share> with_paced_host_;
};

}  // namespace rasterlab
