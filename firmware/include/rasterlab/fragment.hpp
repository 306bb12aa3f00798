// What is interpolated across a triangle. Public API.
#pragma once

#include <array>
#include <cstddef>

namespace rasterlab {

/// The values at one point, or their change from one pixel to the next.
struct Fragment {
    double z = 0;  ///< 0 to 2^depth_bits - 1
    /// The planes of each gun and then alpha, or first a table index as a whole; see
    /// `Datapath::fragment_of`.
    std::array<double, 4> channels{};
    /// A place in the texture, in texels, times `q`. For perspective `q` is 1/w, and otherwise 1.
    double u = 0;
    double v = 0;
    double q = 0;

    // Written out, because a loop over the channels is slower.
    friend constexpr Fragment operator+(const Fragment& a, const Fragment& b) {
        const auto sum = [&](std::size_t i) { return a.channels[i] + b.channels[i]; };
        return {a.z + b.z, {sum(0), sum(1), sum(2), sum(3)}, a.u + b.u, a.v + b.v, a.q + b.q};
    }
    friend constexpr Fragment operator*(const Fragment& a, double factor) {
        const auto part = [&](std::size_t i) { return a.channels[i] * factor; };
        return {a.z * factor,
                {part(0), part(1), part(2), part(3)},
                a.u * factor,
                a.v * factor,
                a.q * factor};
    }
    friend constexpr Fragment operator-(const Fragment& a, const Fragment& b) { return a + b * -1; }
};

}  // namespace rasterlab
