// Where values lie along an axis, from 0 to 1.
#pragma once

#include "plots/plot.hpp"

namespace rasterlab {

struct AxisTick {
    double place;
    std::string label;
};

/// Round steps that cover `least` to `most`.
class LinearScale {
public:
    LinearScale(double least, double most);
    /// For the plot's values, and zero.
    explicit LinearScale(const Plot& plot);

    [[nodiscard]] double place(double value) const { return (value - low_) / (high_ - low_); }
    [[nodiscard]] std::vector<AxisTick> ticks() const;

private:
    double step_ = 1;
    double low_;
    double high_;
};

/// Each value in a band of its own, with labels for at most `most` of them.
std::vector<AxisTick> band_ticks(const std::vector<std::string>& values, std::size_t most);

}  // namespace rasterlab
