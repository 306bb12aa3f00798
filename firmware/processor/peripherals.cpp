#include "processor/peripherals.hpp"

namespace rasterlab {

Peripherals::Needs Peripherals::Needs::of(const Program& program) {
    return {program.uses("light_pen"), program.uses("expect_screen") ||
                                           program.uses("expect_frame") ||
                                           program.uses("expect_clean")};
}

Peripherals::Peripherals(Machine& machine, std::shared_ptr<const InputLog> log, Needs needs)
    : machine_(machine), log_(log ? std::move(log) : std::make_shared<const InputLog>()) {
    if (!needs.pen && !needs.last_frame) return;
    machine_.start_output(OutputLevel::signal);  // the most that anyone may ask for later
    machine_.set_frame_hook([this, needs] {
        seen_in_last_frame_ = seen_in(frame());
        if (!needs.last_frame) return;
        last_picture_ = machine_.scanout().output().picture();
        before_last_frame_ = machine_.frame_counters();
    });
}

bool Peripherals::is_ramp(int layer, Pixel window, Pixel low, Pixel high) const {
    const LookupTables& tables = machine_.scanout().tables();
    const LookupTable& table = layer == 0 ? tables.of_window(window) : tables.of_layer(layer);
    for (std::size_t gun = 0; gun < 3; ++gun) {
        bool rises = false;
        bool falls = false;
        for (Pixel value = low; value < high; ++value) {
            rises |= table.codes(value + 1)[gun] > table.codes(value)[gun];
            falls |= table.codes(value + 1)[gun] < table.codes(value)[gun];
        }
        if (rises && falls) return false;
    }
    return true;
}

Peripherals::LastFrame Peripherals::finish_last_frame() {
    machine_.let_frame_end();
    return last_frame();
}

Peripherals::LastFrame Peripherals::last_frame() const {
    if (frame() == 0)
        throw Fault("no whole frame has been shown yet; 'wait_vblank' waits for the end of one");
    return {last_picture_, machine_.frame_counters().since(before_last_frame_)};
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
    const bool is_lit = pixel && machine_.scanout().output().samples()[*pixel] != 0;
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
