#include <fmt/format.h>
#include <fmt/ranges.h>

#include "budget/fetch_model.hpp"
#include "budget/pace.hpp"
#include "controller/host_traffic.hpp"
#include "reports/budget_sections.hpp"

namespace rasterlab {
namespace {

std::string scanout_arithmetic(const MachineConfig& config, const Budget& budget,
                               const FetchModel& model) {
    const FetchRules& rules = model.rules();
    if (config.framebuffer.split_banks)
        return fmt::format("the buffer on show has its own bus, and takes {} of that",
                           percent(budget.display_bus_scanout));
    if (rules.interleaved) return "every second cycle, used or not";
    const std::string fetch =
        fmt::format("{} x {} / {}, in {} a line", counted(rules.beam.scans(), "line"),
                    time_text(model.line_work()), time_text(rules.beam.frame_period()),
                    counted(model.bursts_per_line(), rules.shape.serial ? "transfer" : "burst"));
    if (model.keeps_picture_time()) {
        return fmt::format("the beam is on for {} x {} of {}, and fetch runs on into the blanking",
                           counted(rules.beam.scans(), "line"),
                           time_text(config.timing.width() * config.timing.pixel_time()),
                           time_text(rules.beam.frame_period()));
    }
    const double wanted = rules.beam.scans() * model.line_work() / rules.beam.frame_period();
    return wanted > budget.bus.scanout + 0.001
               ? fmt::format("all that it can get of {}: {}", percent(wanted), fetch)
               : fetch;
}

void add_planned_shares(std::vector<TableRow>& rows, const MachineConfig& config,
                        const Budget& budget) {
    const FetchModel model(config);
    const FetchRules& rules = model.rules();
    rows.insert(
        rows.end(),
        {{"\nMemory port"},
         {"  scan-out", percent(budget.bus.scanout), scanout_arithmetic(config, budget, model)},
         {"  refresh", percent(budget.bus.refresh),
          fmt::format("{} x {} / {}", counted(rules.refreshes, "cycle"), time_text(rules.cycle),
                      time_text(rules.beam.frame_period()))}});
}

/// In clocks where the memory has one.
std::string memory_time(const MemoryConfig& memory, Seconds time) {
    if (!memory.is_clocked()) return time_text(time, 3);
    const std::string clocks = plain_number(time / memory.clock_period(), 3);
    return clocks + (clocks == "1" ? " clock" : " clocks");
}

/// "480 lines x 700 clocks / 16.68 ms", where `time` is that of all frames played.
std::string spread_over(const MachineConfig& config, const FrameCounters& played, Duration time,
                        std::int64_t count_in_frame, const char* noun) {
    if (count_in_frame == 0) return "none";
    const auto count = static_cast<double>(count_in_frame * played.frames);
    return fmt::format("{} x {} / {}", counted(count_in_frame, noun),
                       memory_time(config.memory, Seconds{time} / count),
                       time_text(Seconds{1 / config.timing.frame_hz()}));
}

void add_played_shares(std::vector<TableRow>& rows, const MachineConfig& config,
                       const Budget& budget) {
    const FrameCounters& played = *budget.played;
    const FetchRules rules(config);
    std::string fetch = spread_over(config, played, played.bus.scanout,
                                    rules.beam.scans() / rules.shape.repeats, "line") +
                        (rules.shape.serial || !config.has_one_stream()
                             ? ""
                             : ", in bursts of " + counted(rules.shape.burst_words, "word"));
    if (config.memory.rule().sharing == Sharing::fixed_times)
        fetch = rules.interleaved ? "every second cycle, used or not"
                                  : "all the time between slots, used or not";
    if (config.framebuffer.split_banks) fetch = "the buffer on show has its own bus";
    rows.insert(
        rows.end(),
        {{"\nMemory port, from running its controller with drawing idle; times are means"},
         {"  scan-out", percent(budget.bus.scanout), fetch},
         {"  refresh", percent(budget.bus.refresh),
          spread_over(config, played, played.bus.refresh, rules.refreshes, "refresh cycle")}});
    if (!config.host.present()) return;
    const double mb = static_cast<double>(played.host.requests) * host_request_bytes(config) / 1e6;
    rows.push_back(
        {"  host", percent(budget.bus.host),
         fmt::format("{}; it gets {} of {:g} MB/s",
                     spread_over(config, played, played.bus.host,
                                 played.host.requests / played.frames, "request"),
                     plain_number(mb / in_seconds(played.bus.total()), 3), config.host.mb_per_s)});
}

void add_clock_use(std::vector<TableRow>& rows, const MachineConfig& config,
                   const FrameCounters& played) {
    const MemoryConfig& memory = config.memory;
    const bool serial = memory.kind == MemoryKind::psram;
    const BurstCounters& bursts = played.bursts;
    const auto row = [&](const char* what, Duration time, const std::string& arithmetic) {
        rows.push_back({what, percent(share(time, played.bus.total())), arithmetic});
    };
    const auto each = [&](Duration time, std::int64_t count, const char* noun) {
        return spread_over(config, played, time,
                           time > Duration::zero() ? count / played.frames : 0, noun);
    };
    const double peak = memory.clock_mhz * 1e6 * memory.data_rate *
                        WordLayout::of_picture(config).access_bits() / 8;
    rows.push_back(
        {fmt::format("\nWhere those clocks go, of {} at the peak", with_prefix(peak, "B/s"))});
    row("  data", bursts.use.data, each(bursts.use.data, bursts.bursts, "burst"));
    row(serial ? "  commands" : "  opening rows", bursts.use.opening,
        each(bursts.use.opening, serial ? bursts.bursts : bursts.row_misses,
             serial ? "burst" : "missed row"));
    row(serial ? "  deselecting" : "  turnaround", bursts.use.turnaround,
        each(bursts.use.turnaround, bursts.bursts, "burst"));
    if (bursts.use.overhead > Duration{})
        row("  controller", bursts.use.overhead, each(bursts.use.overhead, bursts.bursts, "burst"));
    row("  refresh", played.bus.refresh, "as above");
}

void add_fifo_use(std::vector<TableRow>& rows, const MachineConfig& config, const FifoUse& use) {
    const auto words = [](double count) { return fmt::format("{:.1f} words", count); };
    const char* const falls_behind =
        config.has_one_stream()
            ? "what it falls behind while the beam is on, and rounding up"
            : "what it falls behind while the beam is on and other streams read, and rounding up";
    rows.insert(
        rows.end(),
        {{config.has_one_stream() ? "  the FIFO needs" : "  the picture's FIFO needs",
          counted(use.words, "word"), "the sum of these three"},
         {"    to bridge the wait", words(use.bridged),
          "what the beam takes in " + time_text(use.wait) +
              (config.memory.burst_words == 0 ? ", the wait at that depth; bursts grow with it "
                                                "unless memory.burst_words is set"
                                              : "")},
         {"    for a burst", words(use.burst - 1),
          fmt::format("the display asks when there is room for {}, as the last of them leaves",
                      use.burst)},
         {"    the rest", words(use.rest()),
          use.rest() >= 0
              ? falls_behind
              : "less, as the wait can reach into the blanking, or later words catch up"}});
}

void add_wait(std::vector<TableRow>& rows, const char* load, const MachineConfig& config,
              const Feasibility& verdict) {
    const LongestWait& wait = *verdict.longest_wait;
    const MemoryConfig& memory = config.memory;
    std::vector<std::string> parts;
    for (const auto& [time, cause] :
         {std::pair{wait.others, " for other bursts"},
          {wait.opening,
           memory.kind == MemoryKind::psram ? " to deselect and command" : " to open rows"},
          {wait.refresh, " for refresh"},
          {wait.latency, " of latency"}}) {
        if (time > beam_rounding) parts.push_back(memory_time(memory, time) + cause);
    }
    const std::string sum = fmt::format("{}", fmt::join(parts, " + "));
    rows.insert(rows.end(), {{fmt::format("\nThe display's worst case, with drawing {}", load)},
                             {"  longest wait", time_text(wait.total()), sum}});
    if (memory.is_clocked() && sum.find('.') != std::string::npos) {
        const bool host_takes_turns =
            config.host.present() && memory.arbitration == Arbitration::round_robin;
        rows.push_back({"", "",
                        fmt::format("not whole, as the bound stretches each by the share of time "
                                    "that goes to refresh{}",
                                    host_takes_turns ? ", or to the host" : "")});
    }
    // The rest is of the picture's stream.
    const LineShape line(config, 0);
    if (line.serial) return;
    const Seconds beam_on = line.ticks() * config.timing.pixel_time();
    const double word_bytes = line.line_bytes() / line.line_words;
    rows.push_back({"  then at least", with_prefix(word_bytes / in_seconds(wait.word_time), "B/s"),
                    fmt::format("against {} with the beam on; the FIFO makes up any shortfall",
                                with_prefix(line.line_bytes() / in_seconds(beam_on), "B/s"))});
    if (verdict.fifo_use) add_fifo_use(rows, config, *verdict.fifo_use);
}

}  // namespace

void add_port_rows(std::vector<TableRow>& rows, const MachineConfig& config, const Budget& budget) {
    (budget.played ? add_played_shares : add_planned_shares)(rows, config, budget);
    rows.push_back({"  free for drawing", percent(budget.bus.free), "the rest"});
    if (budget.fill_bytes_per_s) {
        rows.push_back({"  fills of up to", with_prefix(*budget.fill_bytes_per_s, "B/s", 3),
                        "what an endless clear gets, if the processor is no limit"});
        if (config.host.present()) rows.back().back() += "; it may starve the host";
    }
    if (config.memory.is_clocked()) add_clock_use(rows, config, *budget.played);
    if (!budget.longest_wait) return;
    if (budget.longest_wait == budget.while_drawing.longest_wait) {
        add_wait(rows, "idle or at full load", config, budget);
        return;
    }
    add_wait(rows, "idle", config, budget);
    add_wait(rows, "at full load", config, budget.while_drawing);
}

}  // namespace rasterlab
