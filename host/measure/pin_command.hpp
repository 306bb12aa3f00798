// What an SDRAM's pins say at one edge of its clock.
#pragma once

#include <array>
#include <optional>

#include "description/memory_config.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

struct PinCommand {
    /// `stop` ends a burst on SDR, and calibrates on DDR3. `unknown` has `x` or `z` on a pin.
    enum class Kind : std::uint8_t {
        activate,
        read,
        write,
        precharge,
        precharge_all,
        refresh,
        set_mode,
        stop,
        unknown
    };

    Clocks clock;
    Instant time;
    Kind kind{};
    std::uint8_t bank = 0;
    std::uint32_t address = 0;

    [[nodiscard]] bool is(Kind other) const { return kind == other; }
    [[nodiscard]] bool moves_words() const { return is(Kind::read) || is(Kind::write); }
    /// A10 asks for auto-precharge in a read or write, and for all banks in a precharge.
    [[nodiscard]] bool has_a10() const { return (address & 0x400U) != 0; }
    /// A10 is no part of a column, and neither is DDR3's A12.
    [[nodiscard]] int column() const {
        return static_cast<int>((address & 0x3FFU) | (address >> 1U & 0x400U));
    }
};

/// By `PinCommand::Kind`, up to `set_mode`.
inline constexpr std::array pin_command_names{"ACT", "RD", "WR", "PRE", "PREA", "REF", "MRS"};

/// What the mode registers have been given. Each member is empty until then.
struct ModeRegister {
    std::optional<Clocks> cas;
    std::optional<Clocks> cwl;
    std::optional<int> command_words;  ///< 0 for a full page
    bool writes_single_words = false;
    Clocks additive;  ///< DDR3's AL, by which the chip holds back a read or write

    /// By JESD21-C for SDR, and by JESD79-3 for DDR3.
    void take(const PinCommand& command, bool is_ddr3) {
        const auto field = [&](unsigned low, int bits) {
            return static_cast<int>(command.address >> low & low_bits(bits));
        };
        if (command.bank == 0 && !is_ddr3) {
            command_words = field(0, 3) > 3 ? 0 : 1 << field(0, 3);
            cas = Clocks{std::max(1, field(4, 3))};
            writes_single_words = field(9, 1) != 0;
        }
        if (!is_ddr3) return;
        if (command.bank == 0) {
            command_words = 8;  // a chopped burst takes as long
            cas = Clocks{4 + field(4, 3) + 8 * field(2, 1)};
        }
        if (command.bank == 1) additive_step_ = field(3, 2);
        if (command.bank == 2) cwl = Clocks{5 + field(3, 3)};
        additive = additive_step_ > 0 && cas ? *cas - Clocks{additive_step_} : Clocks{};
    }

private:
    int additive_step_ = 0;
};

}  // namespace rasterlab
