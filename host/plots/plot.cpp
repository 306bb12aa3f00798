#include "plots/plot.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace rasterlab {

bool Plot::Axis::is_numeric() const {
    return values.size() > 1 && std::ranges::all_of(values, [](const std::string& value) {
               return parse_real(value).has_value();
           });
}

bool Plot::has(Kind kind) const {
    return std::ranges::count(samples, kind, &Sample::kind) != 0;
}

}  // namespace rasterlab
