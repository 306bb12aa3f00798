#pragma once

#include <fmt/format.h>

#include "support/text.hpp"
#include "surfaces/run_code.hpp"
#include "surfaces/source.hpp"

namespace rasterlab {

/// Rows of runs; see `RunCode`. Each row has room for a run in every pixel.
class RunSource final : public Source {
public:
    using Source::Source;

    [[nodiscard]] Unit unit() const override { return {"run", code_.run_bits()}; }
    [[nodiscard]] WordLayout drawn_layout() const override {
        return {layer().width, layer().rows, layer().planes, Layout::packed,
                config().memory.bus_bits};
    }
    [[nodiscard]] WordLayout stored_layout(Content content) const override {
        return {static_cast<int>(ceil_div(layer().width, run_length(content))), layer().rows,
                code_.run_bits(), Layout::packed, config().memory.bus_bits};
    }

    [[nodiscard]] Reading reading() const override { return Reading::runs; }
    [[nodiscard]] Column column(Content content) const override {
        return {code_.runs_per_word() * std::min(run_length(content), config().picture_width()),
                code_.words_per_run()};
    }
    [[nodiscard]] bool cost_depends_on_content() const override { return true; }
    void make_busiest(PixelStore& pixels) const override {
        pixels.visit([](auto& grid) {
            for (int y = 0; y < grid.height(); ++y) {
                for (int x = 1; x < grid.width(); x += 2) grid[{x, y}] = 1;
            }
        });
    }

    [[nodiscard]] std::string summary() const override { return "run lengths"; }
    [[nodiscard]] std::string describe(const LayerStore& store, int buffer,
                                       Point pixel) const override {
        std::vector<int> starts;
        store.buffer(buffer).visit([&](const auto& grid) {
            code_.for_each_run(grid.row(pixel.y), [&](int x) { starts.push_back(x); });
        });
        const auto next = std::ranges::upper_bound(starts, pixel.x);
        const int length = (next == starts.end() ? layer().width : *next) - next[-1];
        return fmt::format("run      {} of the row's {}: {} from {}\n", next - starts.begin(),
                           starts.size(), counted(length, "pixel"), next[-1]);
    }

private:
    [[nodiscard]] int run_length(Content content) const {
        return content == Content::busiest ? 1 : code_.longest_run();
    }

    RunCode code_{config()};
};

}  // namespace rasterlab
