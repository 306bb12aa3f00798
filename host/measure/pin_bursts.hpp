// An SDRAM's commands, gathered into bursts and refreshes.
#pragma once

#include <span>

#include "device/access.hpp"
#include "measure/pin_command.hpp"

namespace rasterlab {

/// Reads or writes whose words follow each other in one row, with no clock between them.
struct PinBurst {
    enum class Row : std::uint8_t {
        open,    ///< it was, from an earlier burst
        opened,  ///< in a bank that had none open
        changed  ///< a `PRE` closed another since the burst before
    };

    Direction direction{};
    int bank = 0;
    int row = 0;  ///< -1 if the dump began while it was open
    int column = 0;
    int words = 0;
    int commands = 0;
    Row found{};
    bool has_auto_precharge = false;
    bool was_prepared = false;  ///< its row was opened during an earlier burst
    Clocks first{};             ///< its first read or write
    Clocks done{};              ///< when the next could follow

    // Since the burst before. Refreshes that follow each other at once count as one.
    int refreshes = 0;
    Clocks refresh_start{};  ///< of the first, with its precharge
    Clocks last_refresh{};

    [[nodiscard]] bool reads() const { return direction == Direction::read; }
    [[nodiscard]] bool goes_on_with(const PinBurst& earlier) const {
        return direction == earlier.direction && bank == earlier.bank && row == earlier.row &&
               column == earlier.column + earlier.words;
    }
};

struct PinTraffic {
    /// `chip` has the measured mode.
    PinTraffic(std::span<const PinCommand> commands, const MemoryConfig& chip,
               const ModeRegister& mode);

    std::vector<PinBurst> bursts;
    std::vector<Clocks> refreshes;  ///< when each began, from the first burst on
    /// Then those refreshes count as a part of each burst, and not among the others.
    bool refreshes_before_each_burst = false;
    bool writes_single_words = false;  ///< by the mode register
};

/// The usual step between the columns of two reads that follow each other in a row. A controller
/// may use fewer words than the chip's burst length. Nothing if there are no such reads.
std::optional<int> usual_column_step(std::span<const PinCommand> commands);

}  // namespace rasterlab
