#include "plots/scales.hpp"

#include <algorithm>
#include <cmath>

#include "reports/text_format.hpp"

namespace rasterlab {

LinearScale::LinearScale(double least, double most) {
    const bool is_flat = most - least <= 1e-6 * std::abs(most);
    const double range = is_flat ? std::max(1.0, std::abs(most)) : most - least;
    const double decade = std::pow(10.0, std::floor(std::log10(range / 6)));
    for (const double factor : {10.0, 5.0, 2.0, 1.0})
        step_ = range / (factor * decade) <= 9 ? factor * decade : step_;
    low_ = std::floor(least / step_) * step_;
    high_ = std::max(std::ceil(most / step_) * step_, low_ + step_);
}

LinearScale::LinearScale(const Plot& plot)
    : LinearScale(std::min(0.0, std::ranges::min(plot.samples, {}, &Plot::Sample::value).value),
                  std::max(0.0, std::ranges::max(plot.samples, {}, &Plot::Sample::value).value)) {}

std::vector<AxisTick> LinearScale::ticks() const {
    std::vector<AxisTick> result;
    for (auto i = std::llround(low_ / step_); i <= std::llround(high_ / step_); ++i) {
        const double value = static_cast<double>(i) * step_;
        result.push_back({place(value), plain_number(value, 7)});
    }
    return result;
}

std::vector<AxisTick> band_ticks(const std::vector<std::string>& values, std::size_t most) {
    std::vector<AxisTick> ticks;
    for (std::size_t i = 0; i < values.size(); i += (values.size() + most - 1) / most) {
        ticks.push_back(
            {(static_cast<double>(i) + 0.5) / static_cast<double>(values.size()), values[i]});
    }
    return ticks;
}

}  // namespace rasterlab
