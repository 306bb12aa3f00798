#include "reference/port.hpp"

#include <algorithm>
#include <map>

namespace rasterlab::reference {

Port::Port(const MachineConfig& config, const Controller& controller, Duration period)
    : memory_(config.memory),
      own_bus_(config.framebuffer.split_banks),
      yields_(memory_.arbitration != Arbitration::processor),
      origin_(controller.origin),
      period_(period) {
    // At each boundary: by how many the display's and refresh's claims change.
    std::map<Duration, std::array<int, 2>> changes{{origin_ + period_, {}}};
    const auto add = [&](const std::vector<Controller::Period>& periods, std::size_t who) {
        for (const Controller::Period& period : periods) {
            ++changes[std::clamp(period.start, origin_, origin_ + period_)][who];
            --changes[std::clamp(period.end, origin_, origin_ + period_)][who];
        }
    };
    if (!own_bus_) add(controller.held, 0);
    add(controller.refreshes, 1);
    std::array<int, 2> claims{};
    for (const auto& [time, change] : changes) {
        const Claim unless_refresh = claims[0] > 0 ? Claim::display : Claim::none;
        slices_.push_back({Instant{time}, claims[1] > 0 ? Claim::refresh : unless_refresh});
        claims = {claims[0] + change[0], claims[1] + change[1]};
    }
}

Port::Slice Port::slice_at(Instant time) const {
    const Duration frames = (time.time_since_epoch() - origin_) / period_ * period_;
    const Slice slice = *std::ranges::upper_bound(slices_, time - frames, {}, &Slice::end);
    return {slice.end + frames, slice.claim};
}

Duration Port::claimed(Instant from, Instant to, Claim claim) const {
    Duration total{};
    while (from < to) {
        const Slice slice = slice_at(from);
        if (slice.claim == claim) total += std::min(slice.end, to) - from;
        from = slice.end;
    }
    return total;
}

std::optional<Port::Cycle> Port::access(Instant asked, const Row& row) {
    if (claimed(last_end_, asked, Claim::none) != asked - last_end_) open_row_.reset();
    Cycle cycle{asked, asked};
    for (Instant probe = asked;
         probe <
         (cycle.end = cycle.start + (open_row_ == row ? page_cycle_of(memory_) : memory_.cycle));) {
        const Slice slice = slice_at(probe);
        probe = slice.end;
        if (slice.claim == Claim::none || (slice.claim == Claim::display && !yields_)) continue;
        (slice.claim == Claim::refresh ? cycle.waited_for_refresh : cycle.waited_for_display) +=
            slice.end - cycle.start;
        cycle.start = slice.end;
        open_row_.reset();
        if (cycle.start > asked + 3 * period_) return std::nullopt;
    }
    open_row_ = row;
    last_end_ = cycle.end;
    drawing_ += cycle.end - cycle.start;
    taken_from_display_ += claimed(cycle.start, cycle.end, Claim::display);
    return cycle;
}

BusTime Port::usage(Instant end) const {
    return {claimed({}, end, Claim::display) - taken_from_display_,
            claimed({}, end, Claim::refresh), drawing_,
            claimed({}, end, Claim::none) - (drawing_ - taken_from_display_)};
}

}  // namespace rasterlab::reference
