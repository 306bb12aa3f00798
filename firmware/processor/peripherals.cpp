#include "processor/peripherals.hpp"

namespace rasterlab {

Peripherals::Peripherals(Machine& machine, std::shared_ptr<const InputLog> log, bool has_pen)
    : machine_(machine), log_(log ? std::move(log) : std::make_shared<const InputLog>()) {
    if (!has_pen) return;
    machine_.start_output(OutputLevel::signal);  // the most that anyone may ask for later
    machine_.set_frame_hook([this] { seen_in_last_frame_ = seen_in(frame()); });
}

/// The instant at which a frame ends still belongs to it, so the next may be latched after that.
std::int64_t Peripherals::frame() const {
    return machine_.frame_counters().frames;
}

std::optional<Point> Peripherals::pen_on_screen(std::int64_t frame) const {
    const MachineConfig& config = machine_.config();
    const std::optional<Point> pen = log_->at(frame).pointer;
    if (!pen || !Rect{0, 0, config.picture_width(), config.picture_height()}.contains(*pen))
        return std::nullopt;
    return Point{pen->x * config.video.scale_x, pen->y * config.video.scale_y};
}

/// The beam has passed the pen in this frame.
std::optional<Point> Peripherals::seen_in(std::int64_t frame) const {
    const std::optional<Point> pixel = pen_on_screen(frame);
    const bool is_lit = pixel && machine_.scanout().output().picture()[*pixel] != 0;
    return is_lit ? log_->at(frame).pointer : std::nullopt;
}

std::optional<Point> Peripherals::light_pen() {
    const std::optional<Point> pixel = pen_on_screen(frame());
    if (!pixel) return seen_in_last_frame_;
    const Beam& beam = machine_.beam();
    const int scan = beam.scan_on(beam.line_reaching(pixel->y, pixel->y % beam.timing().fields()));
    if (machine_.processor_time() <= beam.frame_start(frame()) + beam.pixel_due(scan, pixel->x))
        return seen_in_last_frame_;
    machine_.catch_up_display();
    return seen_in(frame());
}

}  // namespace rasterlab
