// A display of several streams, or of one whose words do not fall evenly, against the worst load.
//
// The stream whose words are due first goes next. So all are fed if, in every stretch of time, the
// words that are both asked for and due within it can be read within it, after whatever is in
// flight as it begins. Every turn is taken to find its row closed, unless each stream has banks of
// its own, and under `round-robin` to be followed by a burst of each guest.
#pragma once

#include "budget/stream_loads.hpp"

namespace rasterlab {

class SeveralStreams final : public DisplayModel {
public:
    SeveralStreams(const MachineConfig& config, const GuestLoad& guests, Content content);

    [[nodiscard]] FetchDemand demand(const FetchRules& rules) const override;

private:
    class TimedLoad;
    class StretchSearch;

    std::vector<StreamLoad> loads_;
    int fifo_words_;
    Seconds guests_first_{};  ///< what the host and drawing can put before a first turn
    Seconds lead_in_{};
    Seconds refresh_{};
};

}  // namespace rasterlab
