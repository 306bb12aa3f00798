// All that an SDRAM's pins tell: the chip's mode, the rules that are broken, and the controller.
#pragma once

#include <memory>
#include "description/description.hpp"
#include "measure/clock_use.hpp"
#include "measure/controller_fit.hpp"
#include "measure/sdram_rules.hpp"
#include "measure/sdram_sampler.hpp"

namespace rasterlab {

struct MeasuredSdram {
    MemoryConfig chip;          ///< the machine's, with the clock and the mode that were measured
    bool knows_times = false;   ///< of the chip, from the machine; else only the order was checked
    bool has_real_time = true;  ///< otherwise the clock is the machine's
    ModeRegister mode;
    std::optional<int> command_words;  ///< from the mode register, or else from the columns
    std::array<std::int64_t, pin_command_names.size()> commands{};
    ClockUse use;
    std::vector<BrokenRule> broken_rules;
    std::vector<MeasuredKey> keys;  ///< of the chip, and then of the controller
};

class SdramMeter {
public:
    /// The mode and the controller are found from the first so many. All are counted and checked.
    static constexpr std::size_t commands_kept = 200'000;

    /// `machine` gives the chip's times, if it has an SDRAM.
    SdramMeter(const Pins& pins, VcdChanges& changes, Description machine, bool has_timescale);

    /// After each step of the changes. Throws InputError.
    void look(Instant time) { sampler_.look(time); }
    /// Nothing if there were fewer than two commands.
    std::optional<MeasuredSdram> finish(Instant time);

private:
    void take(const PinCommand& command);
    void check(const PinCommand& command);
    void set(std::string name, const KeyValue& value, std::string_view not_measured = {});
    void describe_unknown_chip(bool is_ddr3);
    void describe_chip();
    void shorten_unknown_times();

    const Pins& pins_;
    Description machine_;
    bool has_timescale_;
    SdramSampler sampler_;
    std::vector<PinCommand> kept_;
    MeasuredSdram result_;
    // Made once the chip is known.
    std::unique_ptr<SdramRules> rules_;
    std::unique_ptr<ClockUseCounter> use_;
};

}  // namespace rasterlab
