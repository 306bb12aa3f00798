// One stream of the display, as the sequencer sees it.
#pragma once

#include "reference/addresses.hpp"
#include "reference/guest_times.hpp"
#include "reference/screen.hpp"
#include "reference/timetable.hpp"

namespace rasterlab::reference {

class Stream {
public:
    /// What a stream reads from, and where its words go.
    struct Wires {
        const MachineConfig& config;
        const Raster& raster;
        const Timetable& timetable;
        const Scene& scene;
        const Addresses& addresses;
        Screen& screen;
        bool delivers;  ///< if not, a `Display` reads the words
    };

    Stream() = default;
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    virtual ~Stream() = default;

    [[nodiscard]] virtual Instant asks_at() const = 0;
    /// When its next word is needed.
    [[nodiscard]] virtual Instant next_due() const = 0;
    /// When the time for the field in hand is over.
    [[nodiscard]] virtual Instant closes_at() const = 0;
    virtual void drop_field() = 0;
    /// The bursts of a turn that is granted at `now`.
    [[nodiscard]] virtual std::vector<Burst> wanted(Instant now) const = 0;
    /// Whether those may be cut short, all alike. If not, they go on after a slot.
    [[nodiscard]] virtual bool may_be_cut() const { return false; }
    /// A guest has the memory in `time`, which begins with or after the latest turn.
    virtual void spoil(Span time) = 0;
    /// How each of those went.
    virtual void take(Instant grant, const std::vector<Served>& bursts) = 0;
};

}  // namespace rasterlab::reference
