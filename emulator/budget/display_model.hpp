// Whether a machine's display is fed. There are four ways to know: `FetchModel` for a steady
// display, `WorstCase` for any other even stream, `SeveralStreams` where it has layers, sprites
// or uneven words, and `BetweenSlots`, which plays the display or bounds it.
#pragma once

#include <memory>
#include <optional>

#include "controller/fetch_rules.hpp"

namespace rasterlab {

enum class Drawing : std::uint8_t { idle, flat_out };

/// The longest that a display can wait, from asking for a burst until its first word is there.
struct LongestWait {
    Seconds others{};   ///< the bursts of the host and of drawing that go first
    Seconds opening{};  ///< what the burst before leaves to finish, and opening rows
    Seconds refresh{};
    Seconds latency{};  ///< from its own read until the word arrives
    /// After that wait, a word of each stream comes at least this often.
    Seconds word_time{};

    [[nodiscard]] Seconds total() const { return others + opening + refresh + latency; }

    friend bool operator==(const LongestWait&, const LongestWait&) = default;
};

/// All for the field with the least room.
struct FetchDemand {
    Seconds port_needed{};  ///< fetch and refresh
    Seconds port_available{};
    std::int64_t fifo_words_needed = 0;  ///< at the machine's present burst length; not on VRAM
    Seconds transfer_lead_needed{};      ///< VRAM, and sprites
    Seconds transfer_lead{};
    /// By how much the tightest word makes its deadline; negative if it misses.
    Seconds slack{};
    std::optional<LongestWait> longest_wait{};

    /// Takes the worse of each figure.
    void include(const FetchDemand& other);
};

class DisplayModel {
public:
    static std::unique_ptr<DisplayModel> of(const MachineConfig& config, Drawing drawing,
                                            Content content);

    DisplayModel() = default;
    DisplayModel(const DisplayModel&) = delete;
    DisplayModel& operator=(const DisplayModel&) = delete;
    virtual ~DisplayModel() = default;

    /// `rules` are this machine's, at its own or at another pixel clock.
    [[nodiscard]] virtual FetchDemand demand(const FetchRules& rules) const = 0;
    /// Only `demand(rules).slack`, and perhaps faster.
    [[nodiscard]] virtual Seconds slack(const FetchRules& rules) const {
        return demand(rules).slack;
    }
};

inline bool cost_depends_on_content(const MachineConfig& config) {
    return config.sprites.count > 0 || Source::of(config, 0)->cost_depends_on_content();
}

}  // namespace rasterlab
