#pragma once

#include "plan/bus_plan.hpp"

namespace rasterlab {

/// A frame is torn if a row on show is written between the first and the last word of a field.
class TearDetector {
public:
    explicit TearDetector(const BusPlan& plan) : plan_(plan) {
        for (const Beam::Field& field : plan.beam().fields()) {
            Scanning scanning{plan.scans[to_size(field.first_scan)].first_done, {}};
            scanning.until = scanning.from;
            for (int scan = field.first_scan; scan < field.end_scan(); ++scan) {
                if (plan.scans[to_size(scan)].bursts > 0)
                    scanning.until = plan.scans[to_size(scan)].last_done;
            }
            fields_.push_back(scanning);
        }
    }

    /// Writes that end before this time cannot change the count.
    [[nodiscard]] Instant quiet_until() const { return quiet_until_; }

    void note_write(Instant time, bool row_on_show) {
        if (time < quiet_until_) return;
        const std::int64_t frame = plan_.frame_at(time);
        const Instant start = plan_.beam().frame_start(frame);
        const Instant next_frame = start + plan_.period() + plan_.rules.origin();
        for (const Scanning& field : fields_) {
            if (time < start + field.from) {
                quiet_until_ = start + field.from;
                return;
            }
            if (time < start + field.until) {
                if (!row_on_show) return;
                ++count_;
                last_torn_ = frame;
                break;
            }
        }
        quiet_until_ = next_frame;
    }

    /// Torn frames among the first `frames`, which have just ended.
    [[nodiscard]] std::int64_t count(std::int64_t frames) const {
        return count_ - (last_torn_ >= frames ? 1 : 0);
    }

private:
    struct Scanning {
        Duration from;
        Duration until;
    };

    const BusPlan& plan_;
    std::vector<Scanning> fields_;
    Instant quiet_until_;
    std::int64_t count_ = 0;
    std::int64_t last_torn_ = -1;
};

}  // namespace rasterlab
