#include "budget/budget.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "budget/fetch_model.hpp"
#include "budget/fill_rate.hpp"
#include "budget/played_load.hpp"
#include "color/color_wiring.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

Limit limit(std::string_view name, double needed, double available, std::string_view unit) {
    constexpr double rounding = 1e-9;  // a mode set to exactly a limit meets it
    return {name, needed, available, unit, needed <= available * (1 + rounding)};
}

void add_memory_limits(std::vector<Limit>& limits, const MachineConfig& config,
                       const DisplayModel& model) {
    const FetchRules rules(config);
    const FetchDemand demand = model.demand(rules);
    limits.push_back(limit("memory_port", in_seconds(demand.port_needed) * 1e6,
                           in_seconds(demand.port_available) * 1e6, "us"));
    if (!rules.vram) {
        limits.push_back(limit("fifo", static_cast<double>(demand.fifo_words_needed),
                               config.memory.fifo_words, "words"));
        return;
    }
    limits.push_back(limit("row_transfer", in_seconds(demand.transfer_lead_needed) * 1e9,
                           in_seconds(demand.transfer_lead) * 1e9, "ns"));
    const WordLayout& layout = rules.layout;
    // A transfer delivers the first column itself; only further ones wait for the serial clock.
    const bool shifts = rules.burst_at(0) > layout.words_per_column();
    const double words_mhz =
        config.timing.pixel_clock.mhz() * layout.words_per_column() / layout.pixels_per_column();
    limits.push_back(limit("serial_port", shifts ? words_mhz : 0,
                           config.memory.serial_banks / in_us(config.memory.serial_cycle), "MHz"));
}

/// Those that do not depend on the rate.
void add_chip_limits(std::vector<Limit>& limits, const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    double kib = memory.size_kib;
    if (kib == 0 &&
        (memory.kind == MemoryKind::sdram || (memory.is_clocked() && !memory.part.empty()))) {
        kib = static_cast<double>(memory.all_rows() * memory.row_words) *
              WordLayout::of_picture(config).access_bits() / 8192;
    }
    if (kib > 0)
        limits.push_back(limit("memory_size",
                               static_cast<double>(MemoryMap(config).frame_buffer_bytes()) / 1024,
                               kib, "KiB"));
    double mhz = memory.is_clocked() ? memory.max_clock_mhz : 0;
    if (memory.kind == MemoryKind::sdram && memory.cas_clocks > Clocks{} &&
        memory.cas > Duration::zero()) {
        const double with_this_cas =
            static_cast<double>(memory.cas_clocks.count) / in_us(memory.cas);
        mhz = mhz > 0 ? std::min(mhz, with_this_cas) : with_this_cas;
    }
    if (mhz > 0) limits.push_back(limit("memory_clock", memory.clock_mhz, mhz, "MHz"));
}

void add_monitor_limits(std::vector<Limit>& limits, const MachineConfig& config) {
    const CrtConfig& crt = config.crt;
    const double line_khz = config.timing.line_hz() / 1e3;
    const double field_hz = config.timing.field_hz();
    if (crt.max_line_khz > 0)
        limits.push_back(limit("monitor_max_line", line_khz, crt.max_line_khz, "kHz"));
    if (crt.max_field_hz > 0)
        limits.push_back(limit("monitor_max_field", field_hz, crt.max_field_hz, "Hz"));
    if (crt.min_line_khz > 0)
        limits.push_back(limit("monitor_min_line", crt.min_line_khz, line_khz, "kHz"));
    if (crt.min_field_hz > 0)
        limits.push_back(limit("monitor_min_field", crt.min_field_hz, field_hz, "Hz"));
}

std::vector<Limit> all_limits(const MachineConfig& config, const DisplayModel& model) {
    std::vector<Limit> limits;
    add_memory_limits(limits, config, model);
    add_chip_limits(limits, config);
    limits.push_back(limit("dac", config.timing.pixel_clock.mhz(), config.dac.max_mhz, "MHz"));
    add_monitor_limits(limits, config);
    return limits;
}

/// A depth that works while one word less does not. Bursts grow with the FIFO, so the need at the
/// present depth is only a first guess.
std::int64_t least_fifo_words(MachineConfig config, Drawing drawing, const Limit& at_present) {
    constexpr int deepest_search = 1 << 29;
    const auto needed_at = [&](int words) {
        config.memory.fifo_words = words;
        return DisplayModel::of(config, drawing)->demand(FetchRules(config)).fifo_words_needed;
    };
    int fails = std::max(0, config.memory.burst_words - 1);
    int works = config.memory.fifo_words;
    for (auto needed = static_cast<std::int64_t>(at_present.needed); needed > works;
         needed = needed_at(works)) {
        if (needed > deepest_search) return needed;
        fails = works;
        works = static_cast<int>(needed + needed / 8);
    }
    while (works - fails > 1) {
        const int middle = std::midpoint(fails, works);
        (needed_at(middle) <= middle ? works : fails) = middle;
    }
    return works;
}

/// Narrows `fits` and `fails` to the rate between them at which the display stops being fed.
template <typename FedAt>
std::pair<double, double> bracket_last_fit(double fits, double fails, const FedAt& fed_at) {
    constexpr double precision = 1.0001;
    while (fails > fits * precision) {
        const double middle = std::sqrt(fits * fails);
        (fed_at(middle) ? fits : fails) = middle;
    }
    return {fits, fails};
}

/// Where the display is played to find out, a long frame takes long.
double lowest_rate_tried(const MachineConfig& config) {
    constexpr double lowest_played_hz = 1;
    return config.memory.arbitration == Arbitration::slots ? lowest_played_hz : min_field_hz;
}

/// Finds the highest rate that fits, and the limit that sets it.
void find_highest_rate(Feasibility& verdict, MachineConfig config, const DisplayModel& model) {
    const VideoTiming timing = config.timing;
    double high =
        std::min({max_field_hz, 1 / in_seconds(8 * config.memory.longest_step()),
                  timing.field_hz() * max_pixel_clock_hz * 0.99 / timing.pixel_clock.hz()});
    verdict.binding = "memory_port";
    for (const Limit& l : verdict.limits) {
        if (!l.ok && (l.name == "memory_size" || l.name == "memory_clock")) {
            verdict.binding = l.name;
            return;
        }
        const bool in_proportion =
            l.name == "dac" || l.name == "serial_port" || l.name.starts_with("monitor_max");
        if (in_proportion && l.needed * high > l.available * timing.field_hz()) {
            high = timing.field_hz() * l.available / l.needed;
            verdict.binding = l.name;
        }
    }
    if (high < min_field_hz) return;
    const auto fed_at = [&](double hz) {
        config.timing = timing.at_field_rate(hz);
        return model.slack(FetchRules(config)) >= Seconds::zero();
    };
    double fits = high;
    if (!fed_at(high)) {
        fits = timing.field_hz() < high && fed_at(timing.field_hz()) ? timing.field_hz()
                                                                     : lowest_rate_tried(config);
        const bool any_fits = fed_at(fits);
        if (any_fits) std::tie(fits, high) = bracket_last_fit(fits, high, fed_at);
        config.timing = timing.at_field_rate(high);
        const std::vector<Limit> beyond = all_limits(config, model);
        if (const auto broken = std::ranges::find(beyond, false, &Limit::ok);
            broken != beyond.end())
            verdict.binding = broken->name;
        if (!any_fits) return;
    }
    config.timing = timing.at_field_rate(fits);
    if (monitor_in_range(config)) verdict.max_field_hz = fits;
}

Feasibility verdict_of(const MachineConfig& config, Drawing drawing) {
    const auto model = DisplayModel::of(config, drawing);
    Feasibility verdict;
    verdict.limits = all_limits(config, *model);
    if (const auto fifo = std::ranges::find(verdict.limits, "fifo", &Limit::name);
        fifo != verdict.limits.end())
        fifo->needed = static_cast<double>(least_fifo_words(config, drawing, *fifo));
    verdict.feasible = std::ranges::all_of(verdict.limits, &Limit::ok);
    find_highest_rate(verdict, config, *model);
    if (drawing_delays_display(config.memory))
        verdict.longest_wait = model->demand(FetchRules(config)).longest_wait;
    return verdict;
}

void share_out_port(Budget& budget, const MachineConfig& config) {
    Budget::Bus& bus = budget.bus;
    if (config.runs_on_plan()) {
        const FetchModel model(config);
        budget.display_bus_scanout = model.scanout_share();
        bus.scanout = config.framebuffer.split_banks ? 0 : budget.display_bus_scanout;
        bus.refresh = model.refresh_share();
    } else {
        const BusTime time = budget.played.emplace(play_idle(config)).bus;
        bus.scanout = budget.display_bus_scanout = share(time.scanout, time.total());
        bus.refresh = share(time.refresh, time.total());
        bus.host = share(time.host, time.total());
    }
    bus.free = std::max(0.0, 1 - bus.scanout - bus.refresh - bus.host);
}

/// Drawing that goes first leaves the display none of the port, at any rate.
bool drawing_makes_snow(const MachineConfig& config) {
    return config.memory.arbitration == Arbitration::processor && !config.framebuffer.split_banks;
}

Feasibility verdict_while_drawing(const MachineConfig& config, const Budget& idle) {
    if (drawing_delays_display(config.memory)) return verdict_of(config, Drawing::flat_out);
    if (!drawing_makes_snow(config)) return idle;
    Feasibility verdict{idle.limits, false, 0, "snow"};
    verdict.limits.push_back(limit("snow", 100 * idle.bus.scanout, 0, "%"));
    verdict.limits.back().ok = false;
    return verdict;
}

Budget::Storage storage_of(const MachineConfig& config) {
    const ColorWiring wiring(config);
    const int gun_bits = config.dac.bits;
    int at_once =
        std::min(wiring.planes, gun_bits * (wiring.lut == LutKind::none ? 1 : wiring.guns));
    if (wiring.divided()) {
        at_once = 0;
        for (const ColorWiring::Field& field : wiring.fields)
            at_once += std::min(field.bits, gun_bits);
    }
    const int in_all = wiring.lut == LutKind::none ? at_once : gun_bits * wiring.guns;
    const std::int64_t lines = std::int64_t{config.buffer_rows()} * config.framebuffer.buffers;
    return {lines * config.timing.width() * wiring.planes, MemoryMap(config).frame_buffer_bytes(),
            std::int64_t{1} << at_once, std::int64_t{1} << in_all};
}

Budget::Bandwidth bandwidth_of(const VideoTiming& timing, const WordLayout& layout) {
    const double line_words = layout.words_per_line() * layout.streams();
    const double line_bytes = layout.line_bytes();
    const double lines_per_s = timing.height() * timing.scans_per_row() * timing.frame_hz();
    return {timing.pixel_clock.hz() * line_bytes / timing.width(), line_bytes * timing.line_hz(),
            line_bytes * lines_per_s, Seconds{1 / (line_words * lines_per_s)}};
}

}  // namespace

bool monitor_in_range(const MachineConfig& config) {
    std::vector<Limit> limits;
    add_monitor_limits(limits, config);
    return std::ranges::all_of(limits, &Limit::ok);
}

bool meets_limits(const MachineConfig& config, Drawing drawing) {
    if (drawing == Drawing::flat_out && drawing_makes_snow(config)) return false;
    return std::ranges::all_of(all_limits(config, *DisplayModel::of(config, drawing)), &Limit::ok);
}

Budget compute_budget(const MachineConfig& config) {
    Budget budget;
    share_out_port(budget, config);
    static_cast<Feasibility&>(budget) = verdict_of(config, Drawing::idle);
    budget.scanout = bandwidth_of(config.timing, WordLayout::of_picture(config));
    budget.framebuffer = storage_of(config);
    budget.while_drawing = verdict_while_drawing(config, budget);
    budget.fill_bytes_per_s = fill_bytes_per_s(config);
    return budget;
}

}  // namespace rasterlab
