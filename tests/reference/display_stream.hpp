// One stream of the display as a client of the sequencer: it walks the words of each field, and
// asks for a burst when its FIFO has room.
#pragma once

#include <deque>
#include <optional>
#include <set>

#include "reference/addresses.hpp"
#include "reference/screen.hpp"
#include "reference/timetable.hpp"

namespace rasterlab::reference {

class DisplayStream {
public:
    /// What a stream reads from, and where its words go.
    struct Wires {
        const std::vector<WordMemory>& banks;
        const Addresses& addresses;
        const Registers& registers;
        Screen& screen;
    };

    DisplayStream(const MachineConfig& config, const Raster& raster, const Timetable& timetable,
                  Wires wires);

    [[nodiscard]] Instant asks_at() const;
    /// When the time for the field in hand is over.
    [[nodiscard]] Instant closes_at() const;
    void drop_field();
    /// The bursts of a turn, one for each plane that has words of its own. A VRAM's transfer is a
    /// burst of one word.
    [[nodiscard]] std::vector<Burst> wanted() const;
    /// How each of those went. They may have been cut, all alike.
    void take(Instant grant, const std::vector<Served>& bursts);
    /// Call as a write is granted.
    void note_write(std::size_t bank, int y);

    [[nodiscard]] const std::set<std::int64_t>& torn_frames() const { return torn_frames_; }
    /// Of the levels just before a word came, once the field's first pixel was out. An underflow
    /// has found it empty.
    [[nodiscard]] std::optional<std::int64_t> least_words() const {
        return !vram_ && wires_.screen.underflow_pixels > 0 ? 0 : least_words_;
    }
    [[nodiscard]] bool has_dropped() const { return has_dropped_; }

private:
    [[nodiscard]] std::size_t field() const { return to_size(raster_.scans[scan_].field); }
    [[nodiscard]] Instant due(std::size_t scan, int word) const;
    /// The words that the FIFO must have room for, or that a transfer moves.
    [[nodiscard]] int words_to_ask_for() const;
    [[nodiscard]] Point line_origin() const;
    void push(Instant leaves, Instant arrives);
    void begin_next_field();

    const MachineConfig& config_;
    const Raster& raster_;
    const Timetable& timetable_;
    Wires wires_;
    const Wiring& wiring_;
    bool vram_;

    std::int64_t frame_ = 0;  ///< the next word to fetch
    std::size_t scan_ = 0;
    int word_ = 0;
    Point line_origin_;
    std::deque<Instant> fifo_;  ///< when each word that has a place in it leaves

    std::set<std::int64_t> torn_frames_;
    std::optional<std::int64_t> least_words_;
    bool has_dropped_ = false;
};

}  // namespace rasterlab::reference
