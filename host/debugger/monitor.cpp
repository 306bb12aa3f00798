#include "debugger/monitor.hpp"

namespace rasterlab {
namespace {

/// A fresh flash is a hundred times white. Scaling it down as a whole keeps its hue.
void limit_brightness(Grid<Light>& light) {
    constexpr float ceiling = 1 / Faceplate::white;
    for (Light& cell : light.cells()) {
        const float peak = std::max({cell[0], cell[1], cell[2]});
        if (peak > ceiling) cell *= ceiling / peak;
    }
}

}  // namespace

void Monitor::catch_up(bool sweeps) {
    const Machine& machine = session_.machine();
    if (std::exchange(generation_, session_.generation()) != session_.generation()) {
        exposing_ = false;
        screen_.emplace(machine.config());
        sweep_load_ = 0;
    }
    if (!screen_->tube) return;
    Tube& tube = *screen_->tube;
    const Duration gap = machine.now() - tube.now();
    const Grid<Rgb>& picture = machine.scanout().output().picture();
    if (gap > machine.beam().frame_period() || (!sweeps && gap > Duration{})) {
        tube.jump_to(machine.now(), picture);
        // The host may have been busy only for a while, so that sweeping is worth another try.
        constexpr Seconds patience{20};
        sweep_load_ *= patience / (patience + gap);
        exposing_ = false;
        return;
    }
    const auto start = std::chrono::steady_clock::now();
    tube.run_to(machine.now(), picture);
    constexpr Seconds memory{0.25};
    const Seconds taken = std::chrono::steady_clock::now() - start;
    sweep_load_ = (sweep_load_ * memory + taken) / (memory + gap);
}

void Monitor::follow() {
    if (!session_.replaying()) catch_up(true);
}

/// What was last shown, but with the pixels that have been written since.
void Monitor::add_dim_buffer(Grid<Light>& light) const {
    constexpr float dim = 0.1F;
    const Machine& machine = session_.machine();
    const Beam& beam = machine.beam();
    Grid<Rgb> picture = machine.scanout().output().picture();
    std::vector<Instant> last_shown(to_size(beam.timing().height()));
    for (int scan = 0; scan < beam.scans(); ++scan) {
        last_shown[to_size(beam.row_of(scan))] =
            beam.next_after(machine.now(), beam.pixel_due(scan, 0)) - beam.frame_period();
    }
    const MachineConfig& config = machine.config();
    const Point scale{config.video.scale_x, config.video.scale_y};
    // A write shows as it is only where nothing else has a say in the pixel.
    const bool writes_show =
        config.has_one_stream() && !config.has_cells() && config.video.samples == 1;
    for (const AccessLog::Access& access : session_.log().accesses()) {
        if (!writes_show || access.buffer != machine.memory().shown_index()) continue;
        const Point scroll = machine.scanout().scroll();
        const int top = wrap(access.written.y - scroll.y, config.buffer_rows()) * scale.y;
        for (int row = top; row < std::min(top + scale.y, picture.height()); ++row) {
            if (access.end < last_shown[to_size(row)]) continue;
            for (int x = access.written.left(); x < access.written.right(); ++x) {
                const int left = wrap(x - scroll.x, config.buffer_width()) * scale.x;
                if (left >= picture.width()) continue;
                const DacCodes codes = machine.scanout().table().codes(
                    machine.memory().shown().at({x, access.written.y}));
                std::fill_n(&picture[{left, row}], scale.x, to_rgb(codes, config.dac.bits));
            }
        }
    }
    for (int line = 0; line < light.height(); ++line) {
        std::ranges::transform(light.row(line), picture.row(line / beam.timing().scans_per_row()),
                               light.row(line).begin(), [](Light glow, Rgb color) {
                                   const auto gun = [&](std::size_t i) {
                                       return static_cast<float>(channel(color, i)) / 255;
                                   };
                                   const Light level{gun(0), gun(1), gun(2), 0};
                                   return glow + level * level * dim;
                               });
    }
}

const Grid<Rgb>& Monitor::render(Look look, Rect size) {
    catch_up(look != Look::steady);
    if (!screen_->tube) {
        screen_->hold(session_.machine().scanout().output().picture());
        return screen_->render(size);
    }
    Tube& tube = *screen_->tube;
    Grid<Light>& light = screen_->light;
    if (look == Look::steady) {
        exposing_ = false;
        return screen_->render(size, [&](int line) { return tube.steady_line(line); });
    }
    if (look == Look::exposure && exposing_) {
        tube.end_exposure(light);
    } else {
        tube.instant_light(light);
    }
    if (look == Look::trail) add_dim_buffer(light);
    limit_brightness(light);
    exposing_ = look == Look::exposure;
    if (exposing_) tube.begin_exposure();
    return screen_->render(size);
}

}  // namespace rasterlab
