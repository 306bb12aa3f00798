// What the window and the web page say beside the picture.
#pragma once

#include "guide/player.hpp"
#include "guide/statistics.hpp"

namespace rasterlab {

inline constexpr std::string_view still_running_text =
    "The last good program and machine are still running.";
inline constexpr std::string_view seeking_remedies_text = "Looking for what mends it...";
inline constexpr std::string_view no_remedy_text = "No single change mends it, and no pair.";
inline constexpr std::string_view preset_help =
    "A whole machine to start from. Choosing one undoes your other changes.";

/// The verdict and its reasons.
std::string trouble_note(const BudgetVerdict& verdict);
/// Nothing if the machine fails, or draws in bands.
std::optional<std::string> free_time_note(const Budget& budget);

/// It warns of the flashing light for as long as that is hidden.
std::string flicker_note(const Player& player);
const char* flicker_button_text(const Player& player);

struct TearingNote {
    static constexpr const char* text =
        "Most frames are torn: drawing crosses the beam, so they show parts of two pictures.";

    const char* advice;
    /// If there are any, `advice` is the name of a button that sets them.
    std::vector<std::string> settings{};
};

/// Nothing unless most frames so far are torn.
std::optional<TearingNote> tearing_note(const Player& player);

/// The row that a lesson watches, as "underflow pixels: 0".
std::string watched_text(const std::optional<Statistic>& row, const std::string& name);

}  // namespace rasterlab
