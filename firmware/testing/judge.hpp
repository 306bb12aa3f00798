// What the matchers share.
#pragma once

#include "instructions/picture_comparison.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {

/// What is wrong with a value, or nothing.
using Objection = std::optional<std::string>;

/// A matcher from its description and a function that objects.
template <typename Subject>
class Judge {
public:
    using is_gtest_matcher = void;

    Judge(std::string description, std::function<Objection(const Subject&)> object)
        : description_(std::move(description)), object_(std::move(object)) {}

    bool MatchAndExplain(const Subject& subject, std::ostream* out) const {
        const Objection objection = object_(subject);
        if (objection && out != nullptr) *out << "where " << *objection;
        return !objection;
    }
    void DescribeTo(std::ostream* out) const { *out << description_; }
    void DescribeNegationTo(std::ostream* out) const { *out << "not: " << description_; }

private:
    std::string description_;
    std::function<Objection(const Subject&)> object_;
};

/// `value_at(point)` for each pixel of the bench.
template <typename T, typename ValueAt>
Grid<T> grid_over(const Bench& bench, const ValueAt& value_at) {
    Grid<T> grid(bench.bounds().width, bench.bounds().height);
    for (int y = 0; y < grid.height(); ++y) {
        for (int x = 0; x < grid.width(); ++x) grid[{x, y}] = value_at(Point{x, y});
    }
    return grid;
}

inline Grid<Pixel> picture_of(const Bench& bench) {
    return grid_over<Pixel>(bench, [&](Point at) { return bench.pixel(at); });
}

Objection find_second_write(const Bench& bench);

}  // namespace rasterlab
