// Judges a trace of memory commands as the chip would. It is written from the data sheets, in
// their terms: edges of the clock, words on the data pins, and times. Of the emulator it takes only
// the values of the keys. Leaves out initialisation, and how often refresh is needed.
#pragma once

#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "description/memory_config.hpp"
#include "device/access.hpp"

namespace rasterlab {

/// By their names in a data sheet, such as "tRCD".
using BrokenRules = std::vector<std::string_view>;

class CommandChecker {
public:
    /// `memory` is an SDRAM or a PSRAM, and must outlive this.
    explicit CommandChecker(const MemoryConfig& memory);

    /// What `command` would break if it came next.
    [[nodiscard]] BrokenRules judge(const IssuedCommand& command) const;
    /// The same, and it does come next.
    BrokenRules take(const IssuedCommand& command);

private:
    /// Empty if the thing has not happened yet.
    using Edge = std::optional<Clocks>;

    struct Bank {
        std::optional<int> open_row;
        Edge activated;
        Edge precharged;
        Edge read;
        Edge last_read_data;
        Edge last_write_data;
    };
    class Verdict;

    void judge_activate(const IssuedCommand& command, Verdict& verdict) const;
    void judge_transfer(const IssuedCommand& command, Verdict& verdict) const;
    void judge_precharge(const Bank& bank, Verdict& verdict) const;
    void judge_refresh(Verdict& verdict) const;
    void judge_select(const IssuedCommand& command, Verdict& verdict) const;
    void note(const IssuedCommand& command);

    [[nodiscard]] bool is_psram() const { return memory_->kind == MemoryKind::psram; }
    [[nodiscard]] Clocks clocks_for(Duration time) const;
    [[nodiscard]] Clocks latency_of(Command command) const;
    [[nodiscard]] Clocks clocks_on_pins(int words) const;
    [[nodiscard]] Clocks clocks_selected(const IssuedCommand& command) const;

    const MemoryConfig* memory_;
    std::vector<Bank> banks_;
    std::deque<Clocks> last_four_activates_;
    Edge last_command_;
    Edge last_transfer_;
    Edge last_read_data_;
    Edge last_write_data_;
    Edge refreshed_;
    Edge deselected_;
};

}  // namespace rasterlab
