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

    friend constexpr Fragment operator+(Fragment a, const Fragment& b) {
        for (std::size_t i = 0; i < a.channels.size(); ++i) a.channels[i] += b.channels[i];
        return {a.z + b.z, a.channels, a.u + b.u, a.v + b.v, a.q + b.q};
    }
    friend constexpr Fragment operator*(Fragment a, double factor) {
        for (double& channel : a.channels) channel *= factor;
        return {a.z * factor, a.channels, a.u * factor, a.v * factor, a.q * factor};
    }
    friend constexpr Fragment operator-(const Fragment& a, const Fragment& b) { return a + b * -1; }
};

}  // namespace rasterlab
