// Holds the commands on an SDRAM's pins against the rules of the chip.
#pragma once

#include <functional>
#include <map>
#include <string_view>

#include "measure/pin_command.hpp"

namespace rasterlab {

struct BrokenRule {
    std::string_view rule;  ///< "tRCD"
    std::int64_t count = 0;
    Instant first;
    std::string what;  ///< happened that first time
};

class SdramRules {
public:
    /// A controller may put off this many refreshes, as DDR3 allows.
    static constexpr int most_refreshes_owed = 8;

    /// `chip` has the measured clock and mode. Without `knows_times` only the order of commands is
    /// checked.
    SdramRules(MemoryConfig chip, bool knows_times, const ModeRegister& mode);

    void take(const PinCommand& command);
    /// At the dump's last edge.
    void finish(Clocks now);

    /// In the order of their first times.
    [[nodiscard]] const std::vector<BrokenRule>& broken() const { return broken_; }
    /// For each rule that is a least time, the least that the controller has left.
    [[nodiscard]] const std::map<std::string_view, Clocks>& least_gaps() const { return least_; }

private:
    using Edge = std::optional<Clocks>;
    struct Bank {
        std::optional<bool> is_open;  ///< unknown where a dump begins late
        Edge activated, precharged, read, last_word_written;
    };

    void note(std::string_view rule, Instant time, const std::function<std::string()>& what);
    void require_gap(std::string_view rule, Clocks gap, Edge since, const char* earlier);
    void require_closed(Bank& bank);
    void activate(Bank& bank);
    void move_words(Bank& bank);
    void precharge(Bank& bank);
    void refresh();
    void check_mode();
    void check_refresh_debt(Clocks now);
    void cut_write_short(Clocks now, Clocks rest);
    [[nodiscard]] Clocks write_recovery() const;

    MemoryConfig chip_;
    bool knows_times_;
    ModeRegister mode_;
    PinCommand command_;
    std::array<Bank, max_banks> banks_{};
    std::array<Edge, 4> last_activates_{};  ///< oldest first
    Edge refreshed_, mode_set_, read_, last_word_written_, moved_;
    Edge refreshes_cover_;  ///< the time up to which there have been enough
    std::vector<BrokenRule> broken_;
    std::map<std::string_view, Clocks> least_;
};

}  // namespace rasterlab
