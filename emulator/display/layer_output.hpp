// One layer's pixels as they leave its FIFO: those that were fetched, but for late and spoilt ones.
#pragma once

#include <tuple>

#include "display/fetch.hpp"

namespace rasterlab {

class LayerOutput {
public:
    /// `fetch` and `memory` must outlive this. Fetching begins with `frame`.
    LayerOutput(const MachineConfig& config, Fetch& fetch, const FrameBuffer& memory,
                std::int64_t frame);
    LayerOutput(const LayerOutput&) = delete;
    LayerOutput& operator=(const LayerOutput&) = delete;
    ~LayerOutput() = default;

    /// Takes up what has been fetched of `frame` so far; the rest is about that.
    void look_at(std::int64_t frame);

    [[nodiscard]] bool damaged() const { return damage_.any(); }
    [[nodiscard]] const Course& course(int scan) const {
        return late_->course(to_size(fetch_.rules().beam.field_of(scan)));
    }
    /// `scan` is the first that shows the line.
    [[nodiscard]] const LineSource& source(int scan) const {
        return frame_->sources[to_size(scan)];
    }
    /// Calls `visit` with a span of the line's pixels, from `left` up to `right`. `scan` is the
    /// first that shows the line.
    template <typename Visit>
    void visit_pixels(int scan, int left, int right, const Visit& visit) {
        frame_->pixels.visit([&](const auto& grid) {
            const auto line = damaged() ? damaged_line(grid, scan, left, right) : grid.row(scan);
            visit(line.subspan(to_size(left), to_size(right - left)));
        });
    }

private:
    template <typename Cell>
    std::span<const Cell> damaged_line(const Grid<Cell>& lines, int scan, int left, int right);

    const Fetch& fetch_;
    FetchedLines lines_;
    const FetchedLines::Frame* frame_ = nullptr;
    const LateColumns* late_ = nullptr;
    Damage damage_;
    std::tuple<std::vector<std::uint8_t>, std::vector<std::uint16_t>, std::vector<std::uint32_t>>
        damaged_;
};

}  // namespace rasterlab
