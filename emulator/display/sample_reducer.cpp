#include "display/sample_reducer.hpp"

#include <numeric>

namespace rasterlab {

SampleReducer::SampleReducer(const MachineConfig& config)
    : codes(config.mode().width(), config.mode().height()),
      picture(codes.width(), codes.height()),
      samples_(config.video.samples),
      dac_bits_(config.dac.bits),
      weights_(to_size(samples_), 1),
      columns_(to_size(config.timing.width())),
      changed_at_(to_size(config.timing.height())),
      filtered_at_(to_size(codes.height())) {
    if (config.video.filter == SampleFilter::box) return;
    weights_.clear();
    for (int i = 1 - samples_; i < samples_; ++i)
        weights_.push_back(static_cast<std::uint32_t>(samples_ - std::abs(i)));
}

void SampleReducer::end_row(int row, const Grid<DacCodes>& samples) {
    if ((row + 1) % samples_ != 0) return;
    const int y = row / samples_;
    const auto sample_for = [&](int pixel, std::size_t weight) {
        return std::max(0, (pixel + 1) * samples_ - int_size(weights_) + static_cast<int>(weight));
    };
    const auto changed = changed_at_.begin();
    if (*std::max_element(changed + sample_for(y, 0), changed + row + 1) <=
        std::exchange(filtered_at_[to_size(y)], changes_))
        return;
    std::ranges::fill(columns_, std::array<std::uint32_t, 3>{});
    for (std::size_t i = 0; i < weights_.size(); ++i) {
        const std::span<const DacCodes> line = samples.row(sample_for(y, i));
        for (std::size_t x = 0; x < line.size(); ++x) {
            for (std::size_t gun = 0; gun < 3; ++gun)
                columns_[x][gun] += weights_[i] * line[x][gun];
        }
    }
    const std::uint32_t side = std::accumulate(weights_.begin(), weights_.end(), 0U);
    for (int x = 0; x < codes.width(); ++x) {
        for (std::size_t gun = 0; gun < 3; ++gun) {
            std::uint32_t sum = side * side / 2;
            for (std::size_t i = 0; i < weights_.size(); ++i)
                sum += weights_[i] * columns_[to_size(sample_for(x, i))][gun];
            codes[{x, y}][gun] = static_cast<std::uint16_t>(sum / (side * side));
        }
        picture[{x, y}] = to_rgb(codes[{x, y}], dac_bits_);
    }
}

}  // namespace rasterlab
