// From a sweep's rows to its plot.
#pragma once

#include "plots/plot.hpp"
#include "sweep/columns.hpp"
#include "sweep/variations.hpp"

namespace rasterlab {

/// The first key that takes several values runs across, and the combinations of the others are the
/// series.
class SweepPlot {
public:
    /// Several keys make a map, unless `as_series`. Throws InputError if there are too many series.
    SweepPlot(const Combinations& combinations, Column figure, std::string subtitle,
              bool as_series);

    /// Several threads may call this at once.
    [[nodiscard]] Plot::Sample sample_of(const Json& row) const;
    /// A row that is never set counts as left out.
    void set(std::size_t row, Plot::Sample sample) { plot_.samples[row] = sample; }

    /// Warns if no row has the figure.
    [[nodiscard]] std::string svg() const;

private:
    Column figure_;
    Plot plot_;
    bool is_map_;
};

}  // namespace rasterlab
