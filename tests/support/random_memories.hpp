// Seeded keys for machines of any memory and arbitration.
#pragma once

#include <fmt/format.h>

#include "support/random_cases.hpp"

namespace rasterlab {

using Settings = std::vector<std::string>;

template <typename T>
void set(Settings& settings, const char* key, T value) {
    settings.push_back(fmt::format("{}={}", key, value));
}

struct BurstChoice {
    std::string_view kind;
    std::string_view arbitration;
};

BurstChoice pick_burst_choice(Dice& dice);
/// Changes a machine that runs on a plan. The result may contradict itself.
void add_burst_settings(Dice& dice, BurstChoice choice, bool tiny, Settings& settings);

}  // namespace rasterlab
