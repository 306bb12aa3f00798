#pragma once

#include "controller/policies/steal.hpp"
#include "controller/policy.hpp"

namespace rasterlab {

/// As `steal`, and the guests get nothing while the beam is on.
class BlankingPolicy final : public StealPolicy {
public:
    BlankingPolicy(const MachineConfig& config, const FetchRules& rules)
        : StealPolicy(config), blankings_(blankings_of(rules.beam), rules.beam.frame_period()) {}

    [[nodiscard]] bool keeps_time() const override { return true; }
    [[nodiscard]] Interval guest_time(Instant time) const override { return blankings_.next(time); }
    [[nodiscard]] Duration kept_between(Instant from, Instant to) const override {
        return to - from - blankings_.between(from, to);
    }

private:
    static std::vector<Interval> blankings_of(const Beam& beam) {
        std::vector<Interval> all;
        Instant off;
        for (int scan = 0; scan < beam.scans(); ++scan) {
            if (const Instant on{beam.pixel_due(scan, 0)}; on > off) all.push_back({off, on});
            off = Instant{beam.pixel_due(scan, beam.timing().width())};
        }
        return all;
    }

    RepeatingIntervals blankings_;
};

}  // namespace rasterlab
