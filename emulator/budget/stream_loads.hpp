// The most that each stream of the display can ask for, wherever its layer is and whatever it
// shows.
#pragma once

#include <vector>

#include "budget/display_model.hpp"
#include "budget/pace.hpp"

namespace rasterlab {

struct StreamLoad {
    /// The sprites of a line count as one word, which is asked for as the blanking begins.
    enum class Kind : std::uint8_t { fifo, serial, sprites };

    Kind kind = Kind::fifo;
    LineShape line;
    Pace pace{};
    Seconds longest_turn{};  ///< with the guests after it
    Seconds latency{};       ///< from a turn's first read until its first word is there
    bool trickles = false;   ///< a turn's first words are there before its last have been read
};

/// Whether there are several streams, and none reads a bank of the SDRAM that another does.
bool streams_have_own_banks(const MachineConfig& config);

std::vector<StreamLoad> stream_loads(const MachineConfig& config, const BurstCosts& costs,
                                     Duration guests_between_turns, Content content);

}  // namespace rasterlab
