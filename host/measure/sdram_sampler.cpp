#include "measure/sdram_sampler.hpp"

namespace rasterlab {

SdramSampler::SdramSampler(const Pins& pins, VcdChanges& changes, Sink sink)
    : jitter_(2 * changes.resolution()), sink_(std::move(sink)) {
    if (const Pin* clock = pins.find(PinRole::sdram_clock)) clock_ = &changes.watch(clock->parts);
    constexpr std::array roles{PinRole::cs,  PinRole::ras, PinRole::cas, PinRole::we,
                               PinRole::cke, PinRole::ba,  PinRole::a};
    for (std::size_t i = 0; i < roles.size(); ++i) {
        const Pin* pin = pins.find(roles[i]);
        const PinLevel* tied = i == cke ? &high_ : &low_;
        pins_[i] = pin != nullptr ? &changes.watch(pin->parts) : tied;
        levels_[i] = *pins_[i];
    }
}

std::optional<PinCommand::Kind> SdramSampler::kind() const {
    using enum PinCommand::Kind;
    if (levels_[cs].is(1) || levels_[cke].is(0)) return std::nullopt;
    if ((levels_[cs].unknown | levels_[ras].unknown | levels_[cas].unknown | levels_[we].unknown) !=
        0)
        return has_given_command_ ? std::optional(unknown) : std::nullopt;
    constexpr std::array by_pins{set_mode, refresh, precharge, activate, write, read, stop};
    const std::size_t pins = levels_[ras].bits << 2U | levels_[cas].bits << 1U | levels_[we].bits;
    // In reset, many designs hold all pins low. No chip has such a mode.
    const bool is_reset =
        !has_given_command_ && pins == 0 && levels_[address].bits == 0 && levels_[bank].bits == 0;
    if (pins == by_pins.size() || is_reset) return std::nullopt;
    const bool has_a10 = (levels_[address].bits & 0x400U) != 0;
    return by_pins[pins] == precharge && has_a10 ? precharge_all : by_pins[pins];
}

void SdramSampler::take_edge(Instant time) {
    ++edges_.count;
    const std::optional<PinCommand::Kind> given = kind();
    if (!given) return;
    has_given_command_ = true;
    sink_({edges_, time, *given, static_cast<std::uint8_t>(levels_[bank].bits),
           levels_[address].bits});
}

Seconds SdramSampler::period() const {
    if (!first_edge_ || last_edge_.first == first_edge_->first) return first_period_;
    return Seconds{last_edge_.second - first_edge_->second} /
           static_cast<double>((last_edge_.first - first_edge_->first).count);
}

/// The longest of which the short times between changes are all multiples. The first change may
/// come with a reset, and not with the clock.
void SdramSampler::find_period() {
    std::vector<Duration> gaps;
    const Change* last = nullptr;
    for (std::size_t i = 1; i < waiting_.size(); ++i) {
        if (have_same_command(waiting_[i].levels, waiting_[i - 1].levels)) continue;
        if (last != nullptr) gaps.push_back(waiting_[i].time - last->time);
        last = &waiting_[i];
    }
    if (gaps.size() < 2) return;
    gaps.erase(gaps.begin());
    const Duration least = std::ranges::min(gaps);
    std::erase_if(gaps, [&](Duration gap) { return gap / 8 > least; });
    for (int parts = 1; parts <= 4 && first_period_ == Seconds{}; ++parts) {
        const Seconds period = Seconds{least} / parts;
        const auto is_whole = [&](Duration gap) {
            const double clocks = gap / period;
            return std::abs(std::remainder(clocks, 1)) <=
                   std::min(0.2, (1 + clocks) * (jitter_ / period));
        };
        if (std::ranges::all_of(gaps, is_whole)) first_period_ = period;
    }
    if (first_period_ == Seconds{})
        throw InputError(
            "the SDRAM's commands change at times that fit no clock; dump its clock, and name it "
            "with --signal sdram_clock=NAME");
    anchor_.second = waiting_.front().time;
    for (const Change& change : std::exchange(waiting_, {})) play(change);
}

void SdramSampler::play(const Change& change) {
    constexpr std::int64_t most_alike = 1 << 16;
    const Seconds step = period();
    const double since = std::min((change.time - anchor_.second) / step, 1e15);
    const Clocks until = anchor_.first + Clocks{std::llround(since)};
    for (std::int64_t alike = 0; edges_ < until && kind() && alike < most_alike; ++alike)
        take_edge(anchor_.second +
                  rounded(step * (static_cast<double>((edges_ - anchor_.first).count) + 0.5)));
    edges_ = std::max(edges_, until);
    if (!have_same_command(change.levels, levels_)) {
        // After a long rest the count of clocks is only as good as the period, so it begins anew.
        const bool is_sure =
            first_edge_ &&
            since * (jitter_ / step) <
                0.1 * static_cast<double>(1 + (last_edge_.first - first_edge_->first).count);
        first_period_ = step;
        last_edge_ = anchor_ = {edges_, change.time};
        if (!is_sure && has_given_command_) first_edge_ = anchor_;
    }
    levels_ = change.levels;
}

void SdramSampler::look(Instant time) {
    if (clock_ != nullptr && std::exchange(clock_was_low_, clock_->is(0)) && clock_->is(1)) {
        take_edge(time);
        last_edge_ = {edges_, time};
        if (has_given_command_ && !first_edge_) first_edge_ = last_edge_;
    }
    Change change{time, {}};
    std::ranges::transform(pins_, change.levels.begin(), [](const PinLevel* pin) { return *pin; });
    if (clock_ != nullptr) {
        levels_ = change.levels;
    } else if (first_period_ > Seconds{}) {
        if (change.levels != levels_) play(change);
    } else if (waiting_.empty() || change.levels != waiting_.back().levels) {
        constexpr std::size_t enough = 4096;
        // So many changes without a period are of the address alone, and give no command.
        if (waiting_.size() >= 2 * enough)
            waiting_.erase(waiting_.begin(), waiting_.begin() + enough);
        waiting_.push_back(change);
        if (waiting_.size() == 2 * enough - 1) find_period();
    }
}

void SdramSampler::finish(Instant time) {
    if (clock_ != nullptr) return;
    if (first_period_ == Seconds{}) find_period();
    if (first_period_ > Seconds{}) play({time, levels_});
}

}  // namespace rasterlab
