// Turns the levels of an SDRAM's pins into commands.
#pragma once

#include "measure/pin_command.hpp"
#include "waveforms/pins.hpp"
#include "waveforms/vcd_changes.hpp"

namespace rasterlab {

/// Without a clock, it finds the period from the times at which the commands change, and samples in
/// the middle of each.
class SdramSampler {
public:
    using Sink = std::function<void(const PinCommand&)>;

    SdramSampler(const Pins& pins, VcdChanges& changes, Sink sink);

    /// After each step of the changes. Throws InputError if no clock fits them.
    void look(Instant time);
    void finish(Instant time);

    /// The mean since the first command; 0 if it is not known yet.
    [[nodiscard]] Seconds period() const;
    /// The number of the last edge.
    [[nodiscard]] Clocks now() const { return edges_; }

private:
    enum Input : std::uint8_t { cs, ras, cas, we, cke, bank, address };
    using Levels = std::array<PinLevel, 7>;
    struct Change {
        Instant time;
        Levels levels;
    };

    [[nodiscard]] static bool have_same_command(const Levels& a, const Levels& b) {
        return std::equal(a.begin(), a.begin() + cke, b.begin());
    }
    [[nodiscard]] std::optional<PinCommand::Kind> kind() const;
    void take_edge(Instant time);
    void find_period();
    void play(const Change& change);

    PinLevel low_;
    PinLevel high_{1, 0};
    const PinLevel* clock_ = nullptr;
    std::array<const PinLevel*, 7> pins_{};
    Duration jitter_;
    Sink sink_;

    Levels levels_;  ///< just before the present time
    bool clock_was_low_ = false;
    Clocks edges_;
    std::optional<std::pair<Clocks, Instant>> first_edge_;  ///< of those that the period is from
    std::pair<Clocks, Instant> last_edge_;
    bool has_given_command_ = false;

    // Without a clock.
    std::vector<Change> waiting_;  ///< until the period is known
    Seconds first_period_{};
    std::pair<Clocks, Instant> anchor_;  ///< the last change of the command, and the edge before it
};

}  // namespace rasterlab
