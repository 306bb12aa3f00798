// What is asked of a memory device, and what it answers.
#pragma once

#include <vector>

#include "time/units.hpp"

namespace rasterlab {

enum class Direction : std::uint8_t { read, write };

/// A burst: words that follow each other within one memory row.
struct Access {
    std::int64_t address = 0;  ///< in words
    int words = 1;
    Direction direction = Direction::read;
    bool alone = false;  ///< on an asynchronous memory, it finds no row open and leaves none
};

/// When the words of a burst have moved.
struct WordTimes {
    Instant first;
    Instant
        end;  ///< of the whole burst, which a command's least length may put after its last word
    Duration step{};
    int words_per_step = 1;  ///< 1 or 2
    int head_words = 1;  ///< those of the first command; the others follow each other from `second`
    Instant second{};
    /// Unless it is zero, the words from `second` on rest for so long after each `group_words`, of
    /// which `words_of_group` came before.
    Duration pause{};
    int group_words = 1;
    int words_of_group = 0;

    /// For words that all follow each other.
    void set(Instant first_word, Instant last, Duration each, int per_step, int words) {
        first = first_word;
        end = last;
        step = each;
        words_per_step = per_step;
        head_words = words;
        pause = {};
    }

    [[nodiscard]] Instant of(int word) const {
        if (word < head_words) return first + steps_for(word) * step;
        const Instant even = second + steps_for(word - head_words) * step;
        if (pause == Duration{}) return even;
        return even + (words_of_group + word - head_words) / group_words * pause;
    }
    /// Rounded down.
    [[nodiscard]] int steps_for(int words) const { return words >> (words_per_step - 1); }
};

/// Where the memory's time goes in bursts.
struct TimeUse {
    Duration data{};
    Duration opening{};     ///< closing and opening rows; a PSRAM's command and latency
    Duration turnaround{};  ///< between reads and writes; a PSRAM's hold and deselect
    Duration overhead{};    ///< the controller's own

    TimeUse& operator+=(const TimeUse& more) {
        data += more.data;
        opening += more.opening;
        turnaround += more.turnaround;
        overhead += more.overhead;
        return *this;
    }
    friend bool operator==(const TimeUse&, const TimeUse&) = default;
};

/// How a burst or a refresh went.
struct Service {
    /// The time that counts as its own. No two overlap, so the latency of data is left out.
    Instant start;
    Instant until;
    Instant issued{};  ///< its first word has been asked for, with nothing left in its way
    WordTimes words{};
    TimeUse use{};  ///< all of that time; nothing for a refresh
    bool row_miss = false;
};

enum class Command : std::uint8_t { activate, read, write, precharge, precharge_all, refresh };

/// What does not apply to a command is 0.
struct IssuedCommand {
    Clocks clock;
    Instant time;
    Command command = Command::activate;
    int bank = 0;
    int row = 0;
    int column = 0;
    int words = 0;
    bool closes_row = false;  ///< a read or write with auto-precharge
};

using CommandLog = std::vector<IssuedCommand>;

/// The edges of a memory's clock.
struct MemoryClock {
    Instant first_edge;
    Duration period{};
    Ratio edges_a_picosecond{1, period.count()};

    [[nodiscard]] Instant time_of(Clocks clock) const { return first_edge + clock * period; }
    /// The first edge at or after `time`, which is not before the first.
    [[nodiscard]] Clocks edge_from(Instant time) const {
        return {edges_a_picosecond.ceil_of((time - first_edge).count())};
    }
};

}  // namespace rasterlab
