#include "display/scanout.hpp"

namespace rasterlab {

Scanout::Scanout(const MachineConfig& config, Fetch& fetch, const FrameBuffer& memory)
    : config_(config), fetch_(fetch), memory_(memory), table_(config) {}

void Scanout::start_output(OutputLevel level) {
    if (level == OutputLevel::timing || pixels_) return;
    pixels_ = std::make_unique<PixelPath>(
        PixelPath{FetchedLines(fetch_.rules(), memory_, config_.framebuffer.planes),
                  VideoOutput(fetch_.rules(), level == OutputLevel::signal)});
    fetch_.start_pixels(pixels_->lines, frame_);
    advance(frame_start());
}

void Scanout::advance(Instant time) {
    fetch_.advance(time);
    if (pixels_)
        pixels_->output.advance(time - frame_start(), pixels_->lines.of_frame(frame_),
                                fetch_.damage(frame_), table_);
}

void Scanout::end_frame() {
    underflow_pixels_ += fetch_.end_frame(frame_++);
    if (pixels_) pixels_->output.begin_frame();
}

void Scanout::write_table(Instant time, Pixel index, DacCodes codes) {
    advance(time);
    table_.write(index, codes);
}

void Scanout::set_scroll(Instant time, Point origin) {
    fetch_.advance(time);
    fetch_.set_scroll(origin);
}

}  // namespace rasterlab
