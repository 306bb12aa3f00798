#include "display/video_output.hpp"

namespace rasterlab {
namespace {

/// Fills `row` from `left` up to `right` with each of `line`, `scale` times over.
template <typename T>
void stretch(std::span<const T> line, int scale, std::span<T> row, int left, int right) {
    if (scale == 1) {
        std::copy(line.begin() + left, line.begin() + right, row.begin() + left);
        return;
    }
    int repeat = left % scale;
    for (auto from = line.begin() + left / scale; left < right; ++left) {
        row[to_size(left)] = *from;
        if (++repeat < scale) continue;
        repeat = 0;
        ++from;
    }
}

}  // namespace

VideoOutput::VideoOutput(const MachineConfig& config, const DisplaySources& sources,
                         const FrameBuffer& memory, const LookupTables& tables, std::int64_t frame,
                         bool keep_codes)
    : beam_(sources.picture().rules().beam),
      tables_(tables),
      mixer_(config, sources, memory, tables, frame, keep_codes || config.video.samples > 1),
      scale_x_(config.video.scale_x),
      is_alone_(config.has_one_stream() && scale_x_ == 1 && config.scans_per_fetch() == 1),
      picture_(config.timing.width(), config.timing.height()),
      rows_(is_alone_ ? to_size(picture_.height()) : 0),
      recipes_(is_alone_ ? 0 : to_size(picture_.height())) {
    if (config.video.samples > 1) reducer_.emplace(config);
    if (keep_codes || reducer_) {
        codes_ = Grid<DacCodes>(picture_.width(), picture_.height());
        values_ = Grid<Pixel>(picture_.width(), picture_.height());
    }
}

void VideoOutput::advance(std::int64_t frame, Duration offset) {
    const int width = picture_.width();
    const std::int64_t ticks = beam_.ticks_before(offset);
    mixer_.look_at(frame);
    const LayerOutput& layer = mixer_.picture();
    const bool damaged = layer.damaged();
    const std::int64_t table_version = tables_.version();
    for (; scan_ < beam_.scans(); ++scan_, x_ = 0) {
        const auto right =
            static_cast<int>(std::clamp<std::int64_t>(ticks - beam_.tick_of(scan_, 0), 0, width));
        if (right <= x_) return;
        if (!is_alone_) {
            put_out_mixed(right);
        } else if (const RowSource& held = rows_[to_size(beam_.row_of(scan_))];
                   damaged || held.table_version != table_version ||
                   held.line != layer.source(scan_)) {
            put_out_alone(right);
        }
        x_ = right;
        if (right < width) return;
        if (reducer_) reducer_->end_row(scan_, codes_);
    }
}

void VideoOutput::put_out_alone(int right) {
    LayerOutput& layer = mixer_.picture();
    const Point start{x_, beam_.row_of(scan_)};
    const bool is_whole = right - x_ == picture_.width() && !layer.damaged();
    rows_[to_size(start.y)] =
        is_whole ? RowSource{layer.source(scan_), tables_.version()} : RowSource{};
    if (reducer_) reducer_->note_change(start.y);
    const LookupTable& table = tables_.of_window(0);
    layer.visit_pixels(scan_, x_, right, [&](auto pixels) {
        table.convert(pixels, &picture_[start]);
        if (codes_.empty()) return;
        std::ranges::copy(pixels, &values_[start]);
        std::ranges::transform(pixels, &codes_[start],
                               [&](Pixel pixel) { return table.codes(pixel); });
    });
}

void VideoOutput::put_out_mixed(int right) {
    const int y = beam_.row_of(scan_);
    const Mixer::Recipe& recipe = mixer_.recipe(scan_);
    Mixer::Recipe& held = recipes_[to_size(y)];
    const bool damaged = mixer_.damaged();
    if (!damaged && held == recipe) return;
    held = recipe;
    if (reducer_) reducer_->note_change(y);
    if (right - x_ < picture_.width() || damaged) held.table_version = -1;
    mixer_.mix(scan_, x_ / scale_x_, (right - 1) / scale_x_ + 1);
    stretch(mixer_.colors(), scale_x_, picture_.row(y), x_, right);
    if (codes_.empty()) return;
    stretch(mixer_.codes(), scale_x_, codes_.row(y), x_, right);
    stretch(mixer_.values(), scale_x_, values_.row(y), x_, right);
}

}  // namespace rasterlab
