// Seeded machines and programs. The same seed gives the same case with any standard library.
#pragma once

#include <random>

#include "description/config.hpp"

namespace rasterlab {

class Dice {
public:
    explicit Dice(int seed) : engine_(static_cast<std::uint64_t>(seed)) {}

    int between(int low, int high) {
        return low + static_cast<int>(engine_() % static_cast<std::uint64_t>(high - low + 1));
    }
    bool one_in(int sides) { return between(1, sides) == 1; }
    template <typename T>
    T pick(std::initializer_list<T> choices) {
        return choices.begin()[between(0, int_size(choices) - 1)];
    }

private:
    std::mt19937_64 engine_;
};

struct RandomMachine {
    MachineConfig config;
    std::string settings;  ///< as command-line options, to repeat a failure by hand
};

/// Any layout, memory and arbitration, on a raster of a few lines. Times are often multiples of
/// each other, so that many things fall on the same instant.
RandomMachine tiny_machine(Dice& dice);
/// The same on a mode of at least 100 lines, with a load on the memory near its limit.
RandomMachine realistic_machine(Dice& dice);

// Machines of any memory and arbitration, often with a host.
RandomMachine tiny_burst_machine(Dice& dice);
RandomMachine realistic_burst_machine(Dice& dice);

// Machines with scaling, layers, cells, sprites, runs or bands.
RandomMachine tiny_display_machine(Dice& dice);
RandomMachine realistic_display_machine(Dice& dice);

/// Any tiny machine, most with a z-buffer, and many with stages or engines.
RandomMachine tiny_fragment_machine(Dice& dice);

/// Draws, changes the table, scrolls, waits and swaps, then halts.
std::string random_program(Dice& dice, const MachineConfig& machine);
/// The same among triangles, depth tests, textures and blending.
std::string random_fragment_program(Dice& dice, const MachineConfig& machine);

/// How many cases a seeded test tries: `usual`, unless the environment has RASTERLAB_CASES or
/// RASTERLAB_CASES_PERCENT.
int case_count(int usual);
/// Where a comparison with the reference model begins: 0, or RASTERLAB_FIRST_SEED.
int first_seed();

}  // namespace rasterlab
