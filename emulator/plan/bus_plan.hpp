// The plan: a record of the controller's decisions through one frame, for a machine whose frames
// repeat. It is only a cache, and a run without it gives the same results more slowly. Times count
// from the start of the frame, and lie within a period from `rules.origin()`.
#pragma once

#include <vector>

#include "controller/bus_counters.hpp"
#include "controller/fetch_rules.hpp"

namespace rasterlab {

/// A time that the display or refresh has on drawing's bus.
struct Reservation {
    Duration start;
    Duration end;
    BusOwner owner;
};

/// Some words of a line, fetched from each stream in turn.
struct Burst {
    Duration start;
    int scan;
    int first_word;
    int words;
};

/// The bursts of one scan.
struct ScanFetch {
    int first_burst = 0;
    int bursts = 0;         ///< none if the window closed before this scan's turn
    Duration first_done{};  ///< when its first word has been read
    Duration last_done{};
};

struct BusPlan {
    /// Throws as `check_run_size` does.
    explicit BusPlan(const MachineConfig& config);

    [[nodiscard]] const Beam& beam() const { return rules.beam; }
    [[nodiscard]] Duration period() const { return rules.beam.frame_period(); }
    /// The frame whose plan covers `time`.
    [[nodiscard]] std::int64_t frame_at(Instant time) const {
        return beam().frame_at(time - rules.origin());
    }
    /// The same, and quicker if it is the `likely` one.
    [[nodiscard]] std::int64_t frame_at(Instant time, std::int64_t likely) const {
        const Duration offset = time - rules.origin() - beam().frame_start(likely);
        return offset >= Duration{} && offset < period() ? likely : frame_at(time);
    }

    /// Calls `visit(start, end, owner)` for the reserved parts of `from` to `to`, in order.
    template <typename Visit>
    void for_each_reserved(Instant from, Instant to, const Visit& visit) const {
        for (std::int64_t frame = frame_at(from); frame <= frame_at(to); ++frame) {
            const Instant base = beam().frame_start(frame);
            auto next = std::ranges::upper_bound(reservations, from - base, {}, &Reservation::end);
            for (; next != reservations.end() && base + next->start < to; ++next) {
                visit(std::max(from, base + next->start), std::min(to, base + next->end),
                      next->owner);
            }
        }
    }

    FetchRules rules;
    bool makes_snow;  ///< drawing does not keep out of the reservations of the display
    std::vector<Burst> bursts;
    std::vector<ScanFetch> scans;
    std::vector<Reservation> reservations;  ///< in order, never overlapping
    Duration scanout_time{};
    Duration refresh_time{};
};

}  // namespace rasterlab
