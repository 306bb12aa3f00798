#pragma once

#include <string>
#include <vector>

#include "description/description.hpp"

namespace rasterlab {

/// One change that makes a failing design meet all of its limits.
struct Remedy {
    std::string what;                   ///< "a wider bus"
    std::vector<std::string> settings;  ///< `KEY=VALUE`, for `--set`
    double free_share = 0;              ///< of the port, afterwards
    bool holds_while_drawing = true;
};

/// The smallest change of each kind that mends the machine. Each has been applied and checked.
/// Only if none mends it with drawing flat out are those given that do with drawing idle.
std::vector<Remedy> find_remedies(const Description& machine);

}  // namespace rasterlab
