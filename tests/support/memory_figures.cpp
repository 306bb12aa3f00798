#include "support/memory_figures.hpp"

#include <fmt/format.h>

#include <array>

#include "device/device.hpp"
#include "support/figure_tools.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// Where a pattern's burst goes, with addresses as row, bank, column.
struct PatternStep {
    std::int64_t row = 0;
    std::int64_t bank = 0;
    std::int64_t bursts_on = 0;  ///< from the start of that row, and on into the next
    Direction direction = Direction::read;
};

struct BurstPattern {
    const char* what;
    PatternStep (*step)(std::int64_t burst);
    std::array<const char*, 3> published;
};

constexpr Direction read_then_write(std::int64_t burst) {
    return burst % 2 == 0 ? Direction::read : Direction::write;
}

/// Over a whole row's bursts, once every bank has had a row open.
double clocks_a_burst(const MemoryConfig& memory, const BurstPattern& pattern) {
    const int words = memory.command_words;
    const std::int64_t in_row = memory.row_words / words;
    Device device(memory);
    std::int64_t next = 0;
    const auto end_after = [&](std::int64_t bursts) {
        Instant end;
        for (; bursts > 0; --bursts) {
            const PatternStep step = pattern.step(next++);
            const std::int64_t row = step.row * memory.banks + step.bank;
            const Access access{row * memory.row_words + step.bursts_on * words, words,
                                step.direction};
            end = device.serve(access, device.ready()).words.end;
        }
        return end;
    };
    const Instant warm = end_after(memory.banks * in_row);
    return share(end_after(in_row) - warm, in_row * memory.clock_period());
}

double highest_mhz(const MachineConfig& machine, const Feasibility& verdict) {
    return machine.timing.pixel_clock_hz_at(verdict.max_field_hz) / 1e6;
}

}  // namespace

FigureTable sdram_burst_figures() {
    using N = std::int64_t;
    const auto patterns = std::to_array<BurstPattern>({
        {"sequential reads", [](N n) { return PatternStep{0, 0, n}; }, {"4.148", "8", "1.008"}},
        {"two rows of one bank in turn, reads",
         [](N n) { return PatternStep{n % 2}; },
         {"39", "12", "7"}},
        {"two rows of one bank in turn, writes",
         [](N n) { return PatternStep{n % 2, 0, 0, Direction::write}; },
         {"46", "13", "7"}},
        {"two rows of two banks in turn",
         [](N n) { return PatternStep{n % 2, n % 2}; },
         {"4", "8", "1"}},
        {"two banks in turn, a new row each time",
         [](N n) { return PatternStep{n, n % 2}; },
         {"23", "8", "5"}},
        {"read and write in turn, one row",
         [](N n) { return PatternStep{0, 0, 0, read_then_write(n)}; },
         {"13.5", "9.5", "2.5"}},
        {"copy between two rows of a bank",
         [](N n) { return PatternStep{n % 2, 0, 0, read_then_write(n)}; },
         {"42.5", "12.5", "7"}},
    });
    const Assignments sdr{"memory.part=mt48lc16m16a2-75", "memory.clock_mhz=100"};
    const std::array<std::pair<const char*, Assignments>, 3> memories{
        {{"DDR3", {"memory.part=mt41k128m16-125"}},
         {"SDR, burst 8", sdr},
         {"SDR, burst 1", sdr + Assignments{"memory.command_words=1"}}}};
    Figures figures;
    for (std::size_t i = 0; i < memories.size(); ++i) {
        const MemoryConfig memory = machine_with(memories[i].second).memory;
        for (const BurstPattern& pattern : patterns) {
            const std::string published = pattern.published[i];
            const bool is_rounded = published.size() > 4;
            figures.push_back({fmt::format("{}: {}", memories[i].first, pattern.what), published,
                               clocks_a_burst(memory, pattern),
                               is_rounded ? tolerance::as_printed : tolerance::exact});
        }
    }
    return {"SDRAM, in clocks a burst",
            "These are our own runs of the DRAMsim3 simulator, and no publication: strictly in "
            "order, open page,\n"
            "without refresh. DDR3 is the `mt41k128m16-125` at 800 MHz. DRAMsim3 has no SDR, so "
            "those rows come from\n"
            "a DDR3 configuration with the times of the `mt48lc16m16a2-75` at 100 MHz.",
            figures, Evidence::tool};
}

/// The highest pixel clock at which a frame is whole while the picture is copied within itself.
/// That is not below the budget's `bound`.
double highest_mhz_while_copying(MachineConfig machine, double bound) {
    const VideoTiming timing = machine.timing;
    double whole = bound;
    double starved = 1.25 * bound;
    while (starved > 1.004 * whole) {
        const double mhz = (whole + starved) / 2;
        machine.timing = timing.at_field_rate(timing.field_hz() * mhz / timing.pixel_clock.mhz());
        const auto run = run_frames(
            machine, "again: blit 0, 0, WIDTH, HEIGHT / 2, 0, HEIGHT / 2\njump again", 1);
        (run->machine().frame_counters().underflow_pixels == 0 ? whole : starved) = mhz;
    }
    return whole;
}

FigureTable stm32_figures() {
    struct Row {
        const char* what;
        Assignments picture;
        /// On a 16-bit and a 32-bit bus; then the same while drawing, where there is a figure.
        std::array<const char*, 4> mhz;
    };
    const auto two_layers = [](int planes) {
        return Assignments{fmt::format("framebuffer.planes={}", planes), "layer1.kind=bitmap",
                           fmt::format("layer1.planes={}", planes)};
    };
    const std::vector<Row> rows{
        {"32 bits a pixel", {"framebuffer.planes=32"}, {"38", "67", "22", "35"}},
        {"24 bits a pixel",
         {"framebuffer.planes=24", "framebuffer.layout=tight"},
         {"51", "83", "30", "47"}},
        {"16 bits a pixel", {"framebuffer.planes=16"}, {"76", "83", "45", "70"}},
        {"two layers of 32 bits", two_layers(32), {"19", "33", nullptr, "18"}},
        {"two layers of 16 bits", two_layers(16), {"39", "67", "22", "37"}}};
    const std::array<std::pair<const char*, Assignments>, 2> buses{
        {{"16-bit SDRAM", {}},
         {"32-bit SDRAM",
          {"memory.bus_bits=32", "memory.burst_words=16", "memory.fifo_words=64"}}}};
    constexpr Tolerance allowed{0.08};
    Figures figures;
    for (const Row& row : rows) {
        for (std::size_t bus = 0; bus < buses.size(); ++bus) {
            const MachineConfig machine =
                machine_with(row.picture + buses[bus].second, "stm32f429");
            const Budget budget = compute_budget(machine);
            const std::string what = fmt::format("{}, {}", row.what, buses[bus].first);
            const Basis basis = figures.empty() ? Basis::calibrated : Basis::predicted;
            const bool at_ceiling = budget.binding == "dac";
            figures.push_back({what + (at_ceiling ? ", at the controller's ceiling" : ""),
                               row.mhz[bus], highest_mhz(machine, budget), allowed,
                               at_ceiling ? Basis::definition : basis});
            if (row.mhz[2 + bus] == nullptr) continue;
            figures.push_back({what + ", DMA2D drawing", row.mhz[2 + bus],
                               highest_mhz(machine, budget.while_drawing), allowed, basis});
            if (!machine.layer(1).exists()) continue;
            if (machine.memory.bus_bits == 32)
                figures.back().miss = {
                    "the bound lets drawing close a layer's row before each of its bursts", 0.105};
            figures.push_back(
                {what + ", a run that copies", row.mhz[2 + bus],
                 highest_mhz_while_copying(machine, highest_mhz(machine, budget.while_drawing)),
                 allowed, Basis::repeated});
        }
    }
    return {
        "STM32F429, highest pixel clock in MHz",
        "ST's application note AN4861, against the budget of the `stm32f429` preset.\n"
        "`overhead_clocks` is the whole number that best meets the first row, and `burst_bytes`\n"
        "the power of two that best meets the second. The published figures are for no one\n"
        "panel; the budget counts on a FIFO that fills in the blanking, so a narrower panel gets "
        "more.\nFor two layers while drawing, a run with an endless `blit` stands beside the "
        "bound.\nThese rows are quoted at second hand. The note's table has further pixel formats "
        "and other chips,\n"
        "which we could not open and have not tried.",
        figures, Evidence::maker};
}

FigureTable esp32_figures() {
    const Assignments quad{"memory.part=aps6404l", "memory.burst_words=64",
                           "memory.fifo_words=256"};
    Figures figures;
    for (const auto& [what, settings, mhz] :
         {std::tuple{"quad PSRAM at 80 MHz", quad, "11"},
          {"octal at 80 MHz", {}, "22"},
          {"octal at 120 MHz", {"memory.clock_mhz=120"}, "30"}}) {
        const MachineConfig machine = machine_with(settings, "esp32-s3");
        const Budget budget = compute_budget(machine);
        figures.push_back({fmt::format("{}, drawing idle", what), mhz, highest_mhz(machine, budget),
                           tolerance::at_least});
        figures.push_back({fmt::format("{}, drawing at full load", what), mhz,
                           highest_mhz(machine, budget.while_drawing), tolerance::at_most,
                           Basis::repeated});
    }
    return {
        "ESP32-S3, highest pixel clock in MHz",
        "Espressif's FAQ, against the budget of the `esp32-s3` preset. The FAQ states no load,\n"
        "so each figure need only lie between the budget's two verdicts.",
        figures, Evidence::maker};
}

}  // namespace rasterlab
