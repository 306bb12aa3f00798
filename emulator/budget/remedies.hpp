#pragma once

#include <string>
#include <vector>

#include "description/description.hpp"

namespace rasterlab {

/// What a change takes, from cheap to dear. The last two give up the picture that was asked for.
enum class Price : std::uint8_t { setting, logic, parts, lesser_picture, made_up_mode };

/// A change, or a pair of them, that makes a failing design meet all of its limits.
struct Remedy {
    std::string what;                   ///< "a wider bus"
    std::vector<std::string> settings;  ///< `KEY=VALUE`, for `--set`
    Price price = Price::setting;       ///< of a pair, the dearer
    double free_share = 0;              ///< of the port, afterwards
    bool holds_while_drawing = true;
    bool is_tight = false;  ///< afterwards, under the heaviest load that it holds for
};

/// The smallest change of each kind that mends the machine, cheapest first; and before them any
/// cheaper pairs, if those need other parts or more. Each has been applied and checked. Only if
/// none mends it with drawing at full load are those given that do with drawing idle.
std::vector<Remedy> find_remedies(const Description& machine);

}  // namespace rasterlab
