#include "display/layer_output.hpp"

#include <cstring>

namespace rasterlab {

LayerOutput::LayerOutput(const MachineConfig& config, Fetch& fetch, const FrameBuffer& memory,
                         std::int64_t frame)
    : fetch_(fetch),
      lines_(config, fetch.layer(), fetch.whole(), fetch.rules().beam.scans(), memory) {
    fetch.start_pixels(lines_, frame);
}

void LayerOutput::look_at(std::int64_t frame) {
    frame_ = &lines_.of_frame(frame);
    late_ = &fetch_.late(frame);
    damage_ = fetch_.damage(frame);
}

template <typename Cell>
std::span<const Cell> LayerOutput::damaged_line(const Grid<Cell>& lines, int scan, int left,
                                                int right) {
    const Damage damage = damage_;
    const int column_pixels = fetch_.whole().column_pixels;
    const Pixel all_planes = frame_->pixels.all_planes();
    auto& line = std::get<std::vector<Cell>>(damaged_);
    line.resize(to_size(lines.width()));
    // Lines are padded to whole columns, so column n of the frame is the nth of the grid.
    const Cell* const fetched = lines.cells().data();
    const int first_own = scan * fetch_.whole().columns;
    const int* const shown = damage.shown.empty() ? nullptr : &damage.shown[to_size(first_own)];
    const auto copy_columns = [&, to = line.data(), first = left / column_pixels,
                               end = (right - 1) / column_pixels + 1](auto pixels_per_column) {
        for (int column = first; column < end; ++column) {
            const std::ptrdiff_t source = shown != nullptr ? shown[column] : first_own + column;
            Cell* const pixels = to + std::ptrdiff_t{column} * pixels_per_column;
            if (source < 0) {
                std::fill_n(pixels, +pixels_per_column, 0);
                continue;
            }
            std::memcpy(pixels, fetched + source * pixels_per_column,
                        to_size(pixels_per_column) * sizeof(Cell));
            if (damage.spoilt == nullptr || (*damage.spoilt)[to_size(source)] == 0) continue;
            std::transform(pixels, pixels + pixels_per_column, pixels,
                           [&](Cell cell) { return static_cast<Cell>(cell ^ all_planes); });
        }
    };
    // A constant length makes each of the many short copies one move.
    switch (column_pixels) {
        case 1: copy_columns(std::integral_constant<int, 1>{}); break;
        case 2: copy_columns(std::integral_constant<int, 2>{}); break;
        case 4: copy_columns(std::integral_constant<int, 4>{}); break;
        default: copy_columns(column_pixels);
    }
    return line;
}

template std::span<const std::uint8_t> LayerOutput::damaged_line(const Grid<std::uint8_t>&, int,
                                                                 int, int);
template std::span<const std::uint16_t> LayerOutput::damaged_line(const Grid<std::uint16_t>&, int,
                                                                  int, int);
template std::span<const std::uint32_t> LayerOutput::damaged_line(const Grid<std::uint32_t>&, int,
                                                                  int, int);

}  // namespace rasterlab
