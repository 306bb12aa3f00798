#include "budget/budget.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "budget/fetch_model.hpp"
#include "budget/fill_rate.hpp"
#include "budget/played_load.hpp"
#include "budget/slow_controllers.hpp"
#include "budget/volumes.hpp"
#include "controller/host_traffic.hpp"
#include "description/chip_limits.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

Limit limit(std::string_view name, double needed, double available, std::string_view unit) {
    constexpr double rounding = 1e-9;  // a mode set to exactly a limit meets it
    return {name, needed, available, unit, needed <= available * (1 + rounding)};
}

/// Of the layer that needs the most.
double serial_words_mhz(const MachineConfig& config) {
    double most = 0;
    for (const int layer : config.layer_numbers()) {
        const LineShape line(config, layer);
        // A transfer delivers the first column itself; only further ones wait for the serial clock.
        if (line.serial && line.burst_at(0) > line.column_words)
            most = std::max(
                most, config.timing.pixel_clock.mhz() * line.column_words / line.column_ticks());
    }
    return most;
}

void add_memory_limits(std::vector<Limit>& limits, const MachineConfig& config,
                       const DisplayModel& model) {
    const FetchDemand demand = model.demand(FetchRules(config));
    limits.push_back(limit("memory_port", in_seconds(demand.port_needed) * 1e6,
                           in_seconds(demand.port_available) * 1e6, "us"));
    if (config.has_fifo()) {
        limits.push_back(limit("fifo", static_cast<double>(demand.fifo_words_needed),
                               config.memory.fifo_words, "words"));
        // A line buffer makes up what the key lacks.
        limits.back().ok |= config.framebuffer.line_buffer && demand.slack >= Seconds::zero();
    }
    const bool transfers = config.memory.kind == MemoryKind::vram &&
                           std::ranges::any_of(config.layer_numbers(),
                                               [&](int layer) { return config.is_linear(layer); });
    if (transfers || (config.sprites.count > 0 && demand.transfer_lead_needed > Seconds::zero())) {
        limits.push_back(limit(config.sprites.count > 0 ? "sprite_fetch" : "row_transfer",
                               in_seconds(demand.transfer_lead_needed) * 1e9,
                               in_seconds(demand.transfer_lead) * 1e9, "ns"));
    }
    if (transfers) {
        limits.push_back(limit("serial_port", serial_words_mhz(config),
                               config.memory.serial_banks / in_us(config.memory.serial_cycle),
                               "MHz"));
    }
}

/// Those that do not depend on the rate.
void add_chip_limits(std::vector<Limit>& limits, const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    const double kib = capacity_kib(memory, WordLayout::of_picture(config).access_bits());
    if (kib > 0)
        limits.push_back(limit("memory_size",
                               static_cast<double>(MemoryMap(config).frame_buffer_bytes()) / 1024,
                               kib, "KiB"));
    const double mhz = highest_clock_mhz(memory);
    if (mhz > 0) limits.push_back(limit("memory_clock", memory.clock_mhz, mhz, "MHz"));
}

void add_monitor_limits(std::vector<Limit>& limits, const MachineConfig& config) {
    const CrtConfig& crt = config.crt;
    const double line_khz = config.mode().line_hz() / 1e3;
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
    if (!config.draws_in_bands()) {
        add_memory_limits(limits, config, model);
        add_chip_limits(limits, config);
    }
    limits.push_back(limit("dac", config.mode().pixel_clock.mhz(), config.dac.max_mhz, "MHz"));
    add_monitor_limits(limits, config);
    return limits;
}

/// The highest field rate up to `high` at which the display is fed, and a rate just above it at
/// which it is not. The first is 0 if there is none, and the second if it is fed at `high`.
std::pair<double, double> last_rate_fed(MachineConfig config, const DisplayModel& model,
                                        double high) {
    constexpr double precision = 1.0001;
    // Where the display is played to find out, a long frame takes long.
    constexpr double lowest_played_hz = 1;
    const VideoTiming timing = config.timing;
    const auto fed_at = [&](double hz) {
        config.timing = timing.at_field_rate(hz);
        return model.slack(FetchRules(config)) >= Seconds::zero();
    };
    if (fed_at(high)) return {high, 0};
    double fits = config.memory.rule().unit == DrawingUnit::slot ? lowest_played_hz : min_field_hz;
    if (timing.field_hz() < high && fed_at(timing.field_hz())) {
        fits = timing.field_hz();
    } else if (!fed_at(fits)) {
        return {0, high};
    }
    while (high > fits * precision) {
        const double middle = std::sqrt(fits * high);
        (fed_at(middle) ? fits : high) = middle;
    }
    return {fits, high};
}

/// Finds the highest rate that fits, the limit that sets it, and the memory's headroom.
void find_highest_rate(Feasibility& verdict, MachineConfig config, const DisplayModel& model) {
    const VideoTiming timing = config.timing;
    const double memory_hz =
        config.draws_in_bands() ? max_field_hz : 1 / in_seconds(8 * config.memory.longest_step());
    double high =
        std::min({max_field_hz, memory_hz,
                  timing.field_hz() * max_pixel_clock_hz * 0.99 / timing.pixel_clock.hz()});
    double high_for_memory = high;
    verdict.binding = "memory_port";
    if (!config.draws_in_bands()) verdict.headroom = -1;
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
        if (l.name == "serial_port") high_for_memory = high;  // the memory's limits come first
    }
    if (high < min_field_hz) return;
    const auto [fits, fails] = last_rate_fed(config, model, high);
    if (verdict.headroom) {
        const bool could_go_on = fails == 0 && high_for_memory > high;
        const double fed = could_go_on ? last_rate_fed(config, model, high_for_memory).first : 0;
        verdict.headroom = std::max(fits, fed) / timing.field_hz() - 1;
    }
    if (fails > 0) {
        config.timing = timing.at_field_rate(fails);
        const std::vector<Limit> beyond = all_limits(config, model);
        const auto broken = std::ranges::find(beyond, false, &Limit::ok);
        verdict.binding = broken != beyond.end() ? broken->name : "memory_port";
    }
    if (fits == 0) return;
    config.timing = timing.at_field_rate(fits);
    if (monitor_in_range(config)) verdict.max_field_hz = fits;
}

/// A depth that works while one word less does not. Bursts grow with the FIFO, so the need at the
/// present depth is only a first guess.
std::int64_t least_fifo_words(MachineConfig config, Drawing drawing, Content content,
                              const Limit& at_present) {
    constexpr int deepest_search = 1 << 29;
    const auto needed_at = [&](int words) {
        config.memory.fifo_words = words;
        const FetchDemand demand =
            DisplayModel::of(config, drawing, content)->demand(FetchRules(config));
        const bool line_suffices =
            config.framebuffer.line_buffer && demand.slack >= Seconds::zero();
        return line_suffices ? words : demand.fifo_words_needed;
    };
    int fails = std::max(0, config.memory.burst_words - 1);
    int works = config.memory.fifo_words;
    for (std::int64_t needed = at_present.ok ? works : static_cast<std::int64_t>(at_present.needed);
         needed > works; needed = needed_at(works)) {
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

/// Bursts may grow with the FIFO, so a deeper one can relieve the port.
bool port_is_broken_at_depth(MachineConfig config, Drawing drawing, Content content, double words) {
    constexpr double deepest = 1 << 24;
    config.memory.fifo_words = static_cast<int>(std::min(words, deepest));
    const FetchDemand demand =
        DisplayModel::of(config, drawing, content)->demand(FetchRules(config));
    return demand.port_needed > demand.port_available;
}

std::optional<FifoUse> fifo_use_at(MachineConfig config, Drawing drawing, Content content,
                                   const Limit& fifo) {
    if (fifo.moot || fifo.needed > 1 << 24 || config.framebuffer.line_buffer) return std::nullopt;
    config.memory.fifo_words = static_cast<int>(fifo.needed);
    const LineShape line(config, 0);
    const auto wait =
        DisplayModel::of(config, drawing, content)->demand(FetchRules(config)).longest_wait;
    if (!wait || line.serial) return std::nullopt;
    const Seconds word = config.timing.pixel_time() * line.column_ticks() / line.column_words;
    return FifoUse{config.memory.fifo_words, wait->total(), wait->total() / word, line.burst_at(0)};
}

Feasibility verdict_of(const MachineConfig& config, Drawing drawing, Content content) {
    const auto model = DisplayModel::of(config, drawing, content);
    Feasibility verdict;
    verdict.limits = all_limits(config, *model);
    const auto fifo = std::ranges::find(verdict.limits, "fifo", &Limit::name);
    if (fifo != verdict.limits.end()) {
        fifo->needed = static_cast<double>(least_fifo_words(config, drawing, content, *fifo));
        fifo->moot = !fifo->ok && !verdict.limits.front().ok &&
                     port_is_broken_at_depth(config, drawing, content, fifo->needed);
        if (config.guests_delay_display())
            verdict.fifo_use = fifo_use_at(config, drawing, content, *fifo);
    }
    verdict.feasible = std::ranges::all_of(verdict.limits, &Limit::ok);
    find_highest_rate(verdict, config, *model);
    verdict.is_tight = verdict.feasible && assumes_ideal_controller(config) &&
                       !fits_slow_controllers(config, drawing, content);
    if (verdict.binding == "fifo" && fifo->moot) verdict.binding = "memory_port";
    if (config.guests_delay_display())
        verdict.longest_wait = model->demand(FetchRules(config)).longest_wait;
    return verdict;
}

void share_out_port(Budget& budget, const MachineConfig& config, Content content) {
    Budget::Bus& bus = budget.bus;
    if (config.frames_repeat()) {
        const FetchModel model(config);
        budget.display_bus_scanout = model.scanout_share();
        bus.scanout = config.framebuffer.split_banks ? 0 : budget.display_bus_scanout;
        bus.refresh = model.refresh_share();
    } else if (!config.draws_in_bands()) {
        const BusTime time = budget.played.emplace(play_idle(config, content)).bus;
        bus.scanout = budget.display_bus_scanout = share(time.scanout, time.total());
        bus.refresh = share(time.refresh, time.total());
        bus.host = share(time.host, time.total());
        budget.host_starved = host_was_starved(config, budget.played->host.requests, time.total());
    }
    bus.free = std::max(0.0, 1 - bus.scanout - bus.refresh - bus.host);
}

void fail_on(Feasibility& verdict, Limit broken) {
    broken.ok = false;
    const bool had_headroom = verdict.headroom.has_value();
    verdict = {verdict.limits};
    verdict.limits.push_back(broken);
    verdict.binding = broken.name;
    if (had_headroom) verdict.headroom = -1;
}

/// A guest that goes first leaves the display none of the port, at any rate.
void fail_on_snow(Feasibility& verdict, const Budget& budget) {
    fail_on(verdict, limit("snow", 100 * budget.bus.scanout, 0, "%"));
}

Feasibility verdict_while_drawing(const MachineConfig& config, const Budget& idle,
                                  Content content) {
    if (config.guests_delay_display()) return verdict_of(config, Drawing::flat_out, content);
    Feasibility verdict = idle;
    if (config.draws_in_bands() && !config.has_primitive_processors()) {
        // The longest list, with nothing but the least of instructions, all in one band.
        const Seconds decoding = max_listed_instructions * config.processor.time_for(Step::decode);
        fail_on(verdict,
                limit("band", in_seconds(decoding) * 1e6, in_seconds(idle.band->time) * 1e6, "us"));
    }
    if (config.makes_snow() && !config.host.present()) fail_on_snow(verdict, idle);
    return verdict;
}

Budget budget_with(const MachineConfig& config, Content content) {
    Budget budget;
    share_out_port(budget, config, content);
    static_cast<Feasibility&>(budget) = verdict_of(config, Drawing::idle, content);
    if (config.makes_snow() && config.host.present()) fail_on_snow(budget, budget);
    budget.scanout = bandwidth_of(config, content);
    budget.framebuffer = storage_of(config, content);
    if (config.draws_in_bands()) budget.band = band_of(config);
    budget.while_drawing = verdict_while_drawing(config, budget, content);
    return budget;
}

}  // namespace

bool monitor_in_range(const MachineConfig& config) {
    std::vector<Limit> limits;
    add_monitor_limits(limits, config);
    return std::ranges::all_of(limits, &Limit::ok);
}

std::vector<std::string_view> limits_broken_by(const MachineConfig& config, Drawing drawing) {
    std::vector<std::string_view> names;
    for (const Limit& limit :
         all_limits(config, *DisplayModel::of(config, drawing, Content::busiest))) {
        if (!limit.ok) names.push_back(limit.name);
    }
    if (config.makes_snow() && (drawing == Drawing::flat_out || config.host.present()))
        names.emplace_back("snow");
    if (drawing == Drawing::flat_out && config.draws_in_bands() &&
        !config.has_primitive_processors())
        names.emplace_back("band");
    return names;
}

Budget compute_budget(const MachineConfig& config) {
    Budget budget = budget_with(config, Content::busiest);
    budget.fill_bytes_per_s = fill_bytes_per_s(config);
    if (cost_depends_on_content(config))
        budget.best_case = std::make_shared<const Budget>(budget_with(config, Content::plainest));
    return budget;
}

}  // namespace rasterlab
