// Plays the changes of a VCD file, and keeps the levels of the pins that are watched.
#pragma once

#include <deque>

#include "waveforms/vcd_header.hpp"

namespace rasterlab {

/// The lowest 32 bits of a pin.
struct PinLevel {
    std::uint32_t bits = 0;
    std::uint32_t unknown = 0;  ///< those that are neither 0 nor 1; they are 0 in `bits`

    [[nodiscard]] bool is(std::uint32_t value) const { return unknown == 0 && bits == value; }
    friend bool operator==(const PinLevel&, const PinLevel&) = default;
};

class VcdChanges {
public:
    /// Both must outlive this, and `words` has just given the header.
    VcdChanges(DumpWords& words, const VcdHeader& header);

    /// The level stays in its place, and is unknown until the dump gives it.
    const PinLevel& watch(std::span<const SignalBits> parts);

    /// Goes to the next time at which a watched pin is given, and takes all changes of that time.
    /// False at the end. Throws InputError.
    bool step();
    /// After the end, the dump's last time.
    [[nodiscard]] Instant time() const { return time_; }
    /// No two times of the dump are closer than this.
    [[nodiscard]] Duration resolution() const { return unit_; }
    [[nodiscard]] bool is_cut_short() const { return words_.is_cut_short() || lacks_code_; }

private:
    struct Target {
        PinLevel* level;
        unsigned from;  ///< the lowest bit in the variable
        unsigned to;    ///< and in the level
        std::uint32_t mask;
        int next;  ///< of the same variable, or -1
    };
    /// The lowest bits of a variable.
    struct Value {
        std::uint64_t bits = 0;
        std::uint64_t unknown = 0;
    };

    [[nodiscard]] Instant time_of(std::string_view word) const;
    [[nodiscard]] Value value_of(std::string_view digits) const;
    bool set(std::string_view code, Value value);
    void pass_keyword(std::string_view word);

    DumpWords& words_;
    const VcdCodes& codes_;
    Duration unit_;
    std::int64_t units_in_picosecond_;
    std::int64_t latest_count_;
    std::deque<PinLevel> levels_;
    std::vector<Target> targets_;
    std::vector<int> first_target_;  ///< by code, or -1
    Instant time_;
    Instant next_time_;
    bool lacks_code_ = false;
};

}  // namespace rasterlab
