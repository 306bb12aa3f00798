#include "display/scanout.hpp"

namespace rasterlab {

Scanout::Scanout(const MachineConfig& config, const BusPlan& plan, const FrameBuffer& memory)
    : config_(config), plan_(plan), memory_(memory), table_(config), snow_(plan), tears_(plan) {
    late_pixels_per_frame_ = count_underflow(0);
}

void Scanout::start_output(OutputLevel level) {
    if (level == OutputLevel::timing || pixels_) return;
    pixels_ =
        std::make_unique<PixelPath>(PixelPath{Fetcher(plan_, memory_, config_, frame_, scroll_),
                                              VideoOutput(plan_, level == OutputLevel::signal)});
    advance(plan_.beam().frame_start(frame_));
}

void Scanout::advance(Instant time) {
    if (!pixels_) return;
    pixels_->fetcher.advance(time);
    pixels_->output.advance(time - plan_.beam().frame_start(frame_), pixels_->fetcher.lines(frame_),
                            snow_.of_frame(frame_), table_);
}

void Scanout::end_frame() {
    underflow_pixels_ +=
        snow_.of_frame(frame_) != nullptr ? count_underflow(frame_) : late_pixels_per_frame_;
    snow_.forget_before(frame_);
    ++frame_;
    if (pixels_) pixels_->output.begin_frame();
}

void Scanout::write_table(Instant time, Pixel index, DacCodes codes) {
    advance(time);
    table_.write(index, codes);
}

void Scanout::set_scroll(Instant time, Point origin) {
    scroll_ = {wrap(origin.x, config_.timing.width()), wrap(origin.y, config_.buffer_rows())};
    if (!pixels_) return;
    pixels_->fetcher.advance(time);
    pixels_->fetcher.set_scroll(scroll_);
}

void Scanout::for_each_underflow(std::int64_t frame,
                                 const std::function<void(int, int, int)>& visit) const {
    const Snow::Spoilt* spoilt = snow_.of_frame(frame);
    if (spoilt == nullptr && plan_.shown_columns.empty()) return;
    const WordLayout& layout = plan_.rules.layout;
    for (int scan = 0; scan < plan_.beam().scans(); ++scan) {
        for (int column = 0; column < layout.columns(); ++column) {
            const int own = scan * layout.columns() + column;
            const bool late =
                !plan_.shown_columns.empty() && plan_.shown_columns[to_size(own)] != own;
            if (late || (spoilt != nullptr && (*spoilt)[to_size(own)])) {
                visit(scan, layout.first_pixel_of(column),
                      std::min(layout.first_pixel_of(column + 1), layout.width()));
            }
        }
    }
}

std::int64_t Scanout::count_underflow(std::int64_t frame) const {
    std::int64_t pixels = 0;
    for_each_underflow(frame, [&](int /*scan*/, int left, int right) { pixels += right - left; });
    return pixels;
}

}  // namespace rasterlab
