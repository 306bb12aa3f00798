// The use of the memory by a steady display, solved from one line's bursts without
// playing a frame.
//
// Going backwards from each word's deadline gives the latest time at which every burst may start.
// The display is fed if each burst is asked for by then. All lines are alike, so three of them
// and the drift from one to the next settle it for the field.
#pragma once

#include <vector>

#include "budget/display_model.hpp"

namespace rasterlab {

class FetchModel final : public DisplayModel {
public:
    explicit FetchModel(const MachineConfig& config);

    [[nodiscard]] int bursts_per_line() const { return int_size(bursts_) * rules_.shape.streams; }
    /// Port time that one line's fetch takes.
    [[nodiscard]] Seconds line_work() const { return Seconds{line_work_}; }
    [[nodiscard]] bool keeps_picture_time() const { return keeps_picture_time_; }
    [[nodiscard]] const FetchRules& rules() const { return rules_; }

    [[nodiscard]] FetchDemand demand(const FetchRules& rules) const override;
    [[nodiscard]] Seconds slack(const FetchRules& rules) const override {
        return solve(rules, false).slack;
    }

    /// The fractions of the port's time that drawing cannot have.
    [[nodiscard]] double scanout_share() const;
    [[nodiscard]] double refresh_share() const;

    /// The most by which the slack can be too pessimistic, as refresh cycles and interleaved
    /// slots are taken to fall at the worst moment.
    [[nodiscard]] Seconds margin() const;

private:
    /// Times in seconds, places in pixels.
    struct LineBurst {
        int end_word;
        double work;
        double first_done;  ///< from its start until its first column is complete
        double last_done;
        int first_x;  ///< where the word that sets the earlier deadline is due
        int last_x;
        int request_line;  ///< where the beam is when it is asked for; the line is relative
        int request_x;
    };
    struct ServiceClock;

    [[nodiscard]] FetchDemand solve(const FetchRules& rules, bool size_fifo) const;
    [[nodiscard]] FetchDemand solve_field(const FetchRules& rules, std::size_t index,
                                          bool size_fifo) const;
    [[nodiscard]] std::int64_t words_due_by(const ServiceClock& clock, double time) const;
    [[nodiscard]] double work_in_horizontal_blanking() const;
    [[nodiscard]] double field_scanout_time(std::size_t index) const;

    FetchRules rules_;
    int fifo_words_;
    bool keeps_picture_time_;  ///< the guests get nothing while the beam is on
    std::vector<LineBurst> bursts_;
    double line_work_ = 0;
};

}  // namespace rasterlab
