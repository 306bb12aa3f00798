// How a row of pixels is stored as runs. A run is a value and a length, in 16, 32 or 64 bits: the
// least of those that leaves 8 for the length. Each row begins a new word.
#pragma once

#include <vector>

#include "description/config.hpp"
#include "surfaces/pixel_store.hpp"

namespace rasterlab {

class RunCode {
public:
    explicit RunCode(const MachineConfig& config)
        : run_bits_(static_cast<int>(std::bit_ceil(
              static_cast<unsigned>(config.framebuffer.planes + least_run_length_bits)))),
          longest_(1 << std::min(16, run_bits_ - config.framebuffer.planes)),
          bus_bits_(config.memory.bus_bits) {}

    [[nodiscard]] int run_bits() const { return run_bits_; }
    [[nodiscard]] int longest_run() const { return longest_; }
    // A word holds several runs, or a run takes several words.
    [[nodiscard]] int runs_per_word() const { return std::max(1, bus_bits_ / run_bits_); }
    [[nodiscard]] int words_per_run() const { return std::max(1, run_bits_ / bus_bits_); }
    [[nodiscard]] int words_for(int runs) const {
        return static_cast<int>(ceil_div(std::int64_t{runs} * run_bits_, bus_bits_));
    }

    /// Calls `visit(x)` at the start of each run.
    template <typename Cell, typename Visit>
    void for_each_run(std::span<const Cell> row, const Visit& visit) const {
        for (auto run = row.begin(); run != row.end();) {
            visit(static_cast<int>(run - row.begin()));
            run = std::find_if(run + 1, run + std::min<std::ptrdiff_t>(longest_, row.end() - run),
                               [value = *run](Cell cell) { return cell != value; });
        }
    }
    [[nodiscard]] int runs_in(const PixelStore& store, int y) const {
        int runs = 0;
        store.visit(
            [&](const auto& grid) { this->for_each_run(grid.row(y), [&](int /*x*/) { ++runs; }); });
        return runs;
    }

private:
    int run_bits_;
    int longest_;
    int bus_bits_;
};

}  // namespace rasterlab
