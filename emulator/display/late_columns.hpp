// Holds the arrival of a frame's words against the beam. Times count from the frame's start, as
// if that were time zero.
#pragma once

#include <optional>

#include "controller/fetch_rules.hpp"
#include "device/access.hpp"

namespace rasterlab {

/// Some words of a line. They count as read when those of the last stream are.
struct FetchedBurst {
    int scan = 0;
    int first_word = 0;
    int words = 0;
    WordTimes times;
};

/// The FIFO's lowest level just before a word of the burst arrives, or `least` if that is lower.
/// Words that arrive before their field has begun to show do not count.
std::optional<std::int64_t> fifo_level(const FetchRules& rules, const FetchedBurst& burst,
                                       std::optional<std::int64_t> least = {});

class LateColumns {
public:
    LateColumns(const FetchRules& rules, const MemoryConfig& memory);

    /// In the order of the beam within each field.
    void note(const FetchedBurst& burst);
    /// The beam has got to `time`: what was due before and has not been noted is late.
    void pass(Instant time);
    /// Starts on a new frame.
    void reset();

    /// For each column of each scan, the column that is on show when it is due: itself, an earlier
    /// one if it is late, or -1 for none. Empty if nothing is late.
    [[nodiscard]] std::span<const int> shown() const { return shown_; }

private:
    /// Columns count through the frame.
    struct Progress {
        int first = 0;
        int end = 0;
        int next = 0;     ///< to arrive
        int settled = 0;  ///< the columns before this are due before `next` can arrive
    };

    [[nodiscard]] Instant due(int scan, int column) const;
    [[nodiscard]] Duration serial_time(int columns) const;
    [[nodiscard]] Instant ready(const FetchedBurst& burst, int column) const;
    [[nodiscard]] bool clearly_on_time(const FetchedBurst& burst, int first, int end) const;
    [[nodiscard]] int first_due_from(Instant time, int scan) const;
    void miss_until(Progress& field, int column);

    const FetchRules& rules_;
    Duration serial_cycle_;
    int serial_banks_;
    bool serial_keeps_up_;
    std::array<Progress, 2> fields_{};
    std::vector<int> shown_;
};

}  // namespace rasterlab
