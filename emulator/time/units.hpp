// Frequencies, and conversions between exact time and the real numbers of reports.
#pragma once

#include <cmath>

#include "rasterlab/time.hpp"
#include "support/ratio.hpp"

namespace rasterlab {

using Seconds = std::chrono::duration<double>;

/// Later than any run lasts (53 days), with room to add to it.
inline constexpr Instant never{Duration::max() / 2};
/// Earlier than anything in a run, with room to subtract it.
inline constexpr Instant long_ago{-never.time_since_epoch() / 2};

constexpr double in_seconds(Seconds time) {
    return time.count();
}
constexpr double in_ms(Duration time) {
    return static_cast<double>(time.count()) / 1e9;
}
constexpr double in_us(Duration time) {
    return static_cast<double>(time.count()) / 1e6;
}
constexpr double in_ns(Duration time) {
    return static_cast<double>(time.count()) / 1e3;
}
inline Duration rounded(Seconds time) {
    return Duration{std::llround(time.count() * 1e12)};
}
/// `part` as a fraction of `whole`; 0 if `whole` is.
constexpr double share(Duration part, Duration whole) {
    return whole.count() == 0
               ? 0
               : static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

/// A number of a memory's clock periods, or the edge that many after the first.
struct Clocks {
    std::int64_t count = 0;

    friend constexpr Clocks operator+(Clocks a, Clocks b) { return {a.count + b.count}; }
    friend constexpr Clocks operator-(Clocks a, Clocks b) { return {a.count - b.count}; }
    friend constexpr Duration operator*(Clocks a, Duration period) { return a.count * period; }
    friend constexpr auto operator<=>(const Clocks&, const Clocks&) = default;
};

/// A clock, held exactly as a whole number of microhertz.
class Frequency {
public:
    constexpr Frequency() = default;
    static Frequency from_hz(double hz) { return Frequency(std::llround(hz * 1e6)); }
    static Frequency from_mhz(double mhz) { return Frequency(std::llround(mhz * 1e12)); }

    [[nodiscard]] constexpr double hz() const { return static_cast<double>(microhertz_) / 1e6; }
    [[nodiscard]] constexpr double mhz() const { return static_cast<double>(microhertz_) / 1e12; }

    /// To the nearest microhertz.
    [[nodiscard]] constexpr Frequency scaled(int times, int parts) const {
        return Frequency((microhertz_ * times + parts / 2) / parts);
    }

    /// The time of edge `n`, rounded down. Computed from `n`, so that errors do not add up.
    [[nodiscard]] constexpr Duration edge(std::int64_t n) const {
        return Duration{picoseconds_an_edge_.floor_of(n)};
    }

    /// Rounded up, for a clock whose edges are taken to be a whole number of picoseconds apart.
    [[nodiscard]] constexpr Duration period() const {
        return Duration{ceil_div(picoseconds_by_microhertz, microhertz_)};
    }

    /// How many edges, from edge 0 on, come strictly before `time`.
    [[nodiscard]] constexpr std::int64_t edges_before(Duration time) const {
        return time.count() <= 0 ? 0 : edges_a_picosecond_.ceil_of(time.count());
    }

    friend constexpr bool operator==(const Frequency& a, const Frequency& b) {
        return a.microhertz_ == b.microhertz_;
    }
    friend constexpr auto operator<=>(const Frequency& a, const Frequency& b) {
        return a.microhertz_ <=> b.microhertz_;
    }

private:
    static constexpr std::int64_t picoseconds_by_microhertz = 1'000'000'000'000'000'000;

    explicit constexpr Frequency(std::int64_t microhertz)
        : microhertz_(microhertz),
          picoseconds_an_edge_(picoseconds_by_microhertz, microhertz),
          edges_a_picosecond_(microhertz, picoseconds_by_microhertz) {}

    std::int64_t microhertz_ = 0;
    Ratio picoseconds_an_edge_;
    Ratio edges_a_picosecond_;
};

}  // namespace rasterlab
