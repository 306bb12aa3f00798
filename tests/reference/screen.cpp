#include "reference/screen.hpp"

#include <numeric>

namespace rasterlab::reference {

Screen::Screen(const MachineConfig& config, const Raster& raster, const Scene& scene)
    : mixer(config), sprites(config.sprites), config_(config), raster_(raster), scene_(scene) {
    for (const int layer : config.layer_numbers())
        shifters_.try_emplace(layer, config, raster, scene, layer);
}

std::int64_t Screen::underflow_pixels() const {
    return std::accumulate(late_pixels_.begin(), late_pixels_.end(), sprites.late_pixels);
}

void Screen::clock_shifters() {
    const FieldId id{frame_, to_size(raster_.scans[scan_].field)};
    const Point at = next_pixel();
    for (auto& [layer, own] : shifters_) {
        if (x_ == 0 && scan_ == raster_.fields[id.field].first_scan) own.begin_field();
        const Rect part = scene_.part_of(layer, id);
        outputs_[to_size(layer)].reset();
        if (part.contains(at))
            outputs_[to_size(layer)] = own.shift(frame_, scan_, at.x - part.x, next_pixel_due());
    }
}

void Screen::put_out_pixel() {
    if (x_ % raster_.scale_x == 0) clock_shifters();
    mix_and_advance();
}

void Screen::put_out_pixel(Shifter::Output picture) {
    if (x_ % raster_.scale_x == 0) outputs_[0] = picture;
    mix_and_advance();
}

void Screen::mix_and_advance() {
    Mixer::Inputs inputs{.sprite = sprites.at({frame_, scan_}, next_pixel().x)};
    for (std::size_t layer = 0; layer < outputs_.size(); ++layer) {
        if (const std::optional<Shifter::Output>& output = outputs_[layer]) {
            inputs.layers[layer] = output->value;
            late_pixels_[layer] += output->is_late ? 1 : 0;
        }
    }
    const VideoTiming& timing = config_.timing;
    if (std::ssize(frames) == frame_) frames.emplace_back(timing.width(), timing.height());
    frames.back()[{x_, raster_.scans[scan_].mode_row}] = mixer.mix(inputs);

    x_ = (x_ + 1) % timing.width();
    if (x_ == 0) scan_ = (scan_ + 1) % raster_.scans.size();
    if (x_ == 0 && scan_ == 0) ++frame_;
}

}  // namespace rasterlab::reference
