#include "crt/tube.hpp"

#include <numbers>

#include "budget/budget.hpp"

namespace rasterlab {
namespace {

constexpr int levels_per_code = 4;
constexpr int top_level = 255 * levels_per_code;

std::vector<Light> gun_curve(const MachineConfig& config, std::size_t gun) {
    const double gamma = config.gamma_of(gun);
    const float tint = config.color.guns == 3 ? 1 : phosphor_of(config.crt.phosphor).tint[gun];
    std::vector<Light> curve(top_level + 1);
    for (std::size_t level = 0; level < curve.size(); ++level) {
        curve[level][gun] =
            tint * static_cast<float>(std::pow(static_cast<double>(level) / top_level, gamma));
    }
    return curve;
}

void match_size(Grid<Light>& light, const Grid<Light>& model) {
    if (light.bounds() != model.bounds()) light = Grid<Light>(model.width(), model.height());
}

}  // namespace

Tube::Tube(const MachineConfig& config)
    : beam_(config.timing),
      phosphor_(phosphor_of(config.crt.phosphor)),
      locked_(monitor_in_range(config)),
      gun_light_{gun_curve(config, 0), gun_curve(config, 1), gun_curve(config, 2)},
      flashes_(to_size(config.timing.width())) {
    if (config.crt.bandwidth_mhz > 0) {
        const double time_constants =
            2 * std::numbers::pi * config.crt.bandwidth_mhz / config.timing.pixel_clock.mhz();
        settling_ = static_cast<float>(std::exp(-time_constants));
        mean_lag_ = static_cast<float>(-std::expm1(-time_constants) / time_constants);
    }
    for (std::size_t i = 0; i < history_of_.size(); ++i) {
        constexpr double negligible = 1e-5;
        const double left = std::exp(-Seconds{beam_.frame_period()} / phosphor_.decays[i].lifetime);
        const float carry = left < negligible ? 0 : static_cast<float>(left);
        if (histories_.empty() || histories_.back().carry != carry) {
            histories_.push_back({carry, Grid<Light>(config.timing.width(), beam_.scans())});
        }
        history_of_[i] = histories_.size() - 1;
    }
    steady_light_ = gun_light_;
    for (std::vector<Light>& curve : steady_light_) {
        for (Light& light : curve) {
            const Light flash = std::exchange(light, Light{});
            for (std::size_t i = 0; i < history_of_.size(); ++i)
                light += flash * (1 / (1 - histories_[history_of_[i]].carry)) * steady_weight(i);
        }
    }
}

float Tube::steady_weight(std::size_t decay) const {
    return static_cast<float>(phosphor_.decays[decay].energy) *
           (1 - histories_[history_of_[decay]].carry);
}

void Tube::drive_guns(std::span<const Rgb> pixels, const GunCurves& curves) {
    const auto light_at = [reds = curves[0].data(), greens = curves[1].data(),
                           blues = curves[2].data()](std::size_t red, std::size_t green,
                                                     std::size_t blue) {
        return reds[red] + greens[green] + blues[blue];
    };
    const auto level = [](Rgb color, std::size_t gun) {
        return std::size_t{channel(color, gun)} * levels_per_code;
    };
    if (mean_lag_ == 0) {
        std::ranges::transform(pixels, flashes_.begin(), [&](Rgb c) {
            return light_at(level(c, 0), level(c, 1), level(c, 2));
        });
        return;
    }
    // Half a level rounds to the nearest, and keeps the decaying difference clear of denormals.
    Light output = Light{} + 0.5F;
    for (std::size_t x = 0; x < pixels.size(); ++x) {
        const auto wanted = [&](std::size_t gun) {
            return static_cast<float>(channel(pixels[x], gun) * levels_per_code);
        };
        const Light input = Light{wanted(0), wanted(1), wanted(2), 0} + 0.5F;
        const Light mean = input + (output - input) * mean_lag_;
        output = input + (output - input) * settling_;
        flashes_[x] =
            light_at(to_size(static_cast<int>(mean[0])), to_size(static_cast<int>(mean[1])),
                     to_size(static_cast<int>(mean[2])));
    }
}

void Tube::sweep(Duration from, Duration to, const Grid<Rgb>& picture) {
    const std::int64_t first_tick = beam_.ticks_before(from);
    const std::int64_t end_tick = beam_.ticks_before(to);
    // A tail that has faded this far is dropped, or it would decay into slow denormal numbers.
    constexpr float faint = 1e-6F;
    for (int scan = 0; scan < beam_.scans(); ++scan) {
        const auto x_at = [&](std::int64_t tick) {
            return to_size(
                std::clamp<std::int64_t>(tick - beam_.tick_of(scan, 0), 0, picture.width()));
        };
        const std::size_t left = x_at(first_tick);
        const std::size_t right = x_at(end_tick);
        if (left == right) continue;
        drive_guns(picture.row(beam_.row_of(scan)).first(right), gun_light_);
        for (History& history : histories_) {
            const std::span<Light> cells = history.flashes.row(line_of(scan));
            const float carry = history.carry;
            if (carry == 0) {
                std::copy(&flashes_[left], flashes_.data() + right, &cells[left]);
                continue;
            }
            for (std::size_t x = left; x < right; ++x) {
                cells[x] = flashes_[x] + (cells[x] > faint ? cells[x] * carry : Light{});
            }
        }
        if (exposure_start_ == never) continue;
        const std::span<Light> received = exposure_.row(line_of(scan));
        for (std::size_t x = left; x < right; ++x) received[x] += flashes_[x];
    }
}

void Tube::run_to(Instant time, const Grid<Rgb>& picture) {
    while (now_ < time) {
        charge();
        const Instant frame_start = beam_.frame_start(beam_.frame_at(now_));
        const Instant until = std::min(time, frame_start + beam_.frame_period());
        if (locked_) sweep(now_ - frame_start, until - frame_start, picture);
        now_ = until;
    }
}

void Tube::jump_to(Instant time, const Grid<Rgb>& picture) {
    now_ = time;
    exposure_start_ = never;
    still_ = picture;
    is_still_ = locked_;
}

void Tube::charge() {
    if (!std::exchange(is_still_, false)) return;
    for (int scan = 0; scan < beam_.scans(); ++scan) {
        drive_guns(still_.row(beam_.row_of(scan)), gun_light_);
        for (History& history : histories_) {
            const float all_frames = 1 / (1 - history.carry);
            std::ranges::transform(flashes_, history.flashes.row(line_of(scan)).begin(),
                                   [=](Light flash) { return flash * all_frames; });
        }
    }
}

std::span<const Light> Tube::steady_line(int line) {
    if (is_still_) {
        drive_guns(still_.row(beam_.timing().interlaced ? line : beam_.row_of(line)),
                   steady_light_);
        return flashes_;
    }
    std::array<float, 3> weights{};
    std::array<const Light*, 3> flashes{};
    for (std::size_t i = 0; i < weights.size(); ++i) {
        weights[i] = steady_weight(i);
        flashes[i] = histories_[history_of_[i]].flashes.row(line).data();
    }
    const std::span<Light> cells = flashes_;
    for (std::size_t x = 0; x < cells.size(); ++x)
        cells[x] =
            flashes[0][x] * weights[0] + flashes[1][x] * weights[1] + flashes[2][x] * weights[2];
    return cells;
}

void Tube::steady_light(Grid<Light>& light) {
    match_size(light, histories_.front().flashes);
    for (int line = 0; line < light.height(); ++line)
        std::ranges::copy(steady_line(line), light.row(line).begin());
}

void Tube::weigh_stored(const std::array<double, 3>& weights, Grid<Light>& light) {
    charge();
    match_size(light, histories_.front().flashes);
    const Duration offset = now_ - beam_.frame_start(beam_.frame_at(now_));
    const std::int64_t ticks = beam_.ticks_before(offset);
    for (int scan = 0; scan < beam_.scans(); ++scan) {
        const std::span<Light> cells = light.row(line_of(scan));
        std::ranges::fill(cells, Light{});
        // Cells from `left` to `right` were last hit in the frame that began `since` ago.
        const auto add = [&](int left, int right, Duration since) {
            for (std::size_t i = 0; i < weights.size() && left < right; ++i) {
                const Seconds lifetime = phosphor_.decays[i].lifetime;
                const std::span<const Light> flashes =
                    histories_[history_of_[i]].flashes.row(line_of(scan));
                const double per_pixel = std::exp(-beam_.timing().pixel_time() / lifetime);
                double weight =
                    weights[i] *
                    std::exp(-Seconds{since - beam_.pixel_due(scan, right - 1)} / lifetime);
                for (int x = right - 1; x >= left && weight > 1e-9; --x, weight *= per_pixel) {
                    cells[to_size(x)] += flashes[to_size(x)] * static_cast<float>(weight);
                }
            }
        };
        const auto swept = static_cast<int>(
            std::clamp<std::int64_t>(ticks - beam_.tick_of(scan, 0), 0, light.width()));
        add(0, swept, offset);
        add(swept, light.width(), offset + beam_.frame_period());
    }
}

void Tube::instant_light(Grid<Light>& light) {
    std::array<double, 3> weights{};
    std::ranges::transform(phosphor_.decays, weights.begin(), [&](const Phosphor::Decay& decay) {
        return decay.energy * (beam_.frame_period() / decay.lifetime);
    });
    weigh_stored(weights, light);
}

void Tube::begin_exposure() {
    const auto& decays = phosphor_.decays;
    weigh_stored({decays[0].energy, decays[1].energy, decays[2].energy}, exposure_);
    exposure_start_ = now_;
}

void Tube::end_exposure(Grid<Light>& light) {
    const Duration length = now_ - std::exchange(exposure_start_, never);
    // Below this, the difference of two stored energies is mostly rounding.
    if (length < beam_.frame_period() / 1000) {
        instant_light(light);
        return;
    }
    const auto& decays = phosphor_.decays;
    weigh_stored({decays[0].energy, decays[1].energy, decays[2].energy}, light);
    const auto per_frame = static_cast<float>(share(beam_.frame_period(), length));
    std::ranges::transform(
        exposure_.cells(), light.cells(), light.cells().begin(),
        [=](Light received, Light stored) { return (received - stored) * per_frame; });
}

}  // namespace rasterlab
