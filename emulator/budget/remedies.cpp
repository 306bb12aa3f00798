#include "budget/remedies.hpp"

#include <fmt/format.h>

#include <numeric>
#include <optional>

#include "budget/budget.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

class RemedySearch {
public:
    using Settings = std::vector<std::string>;
    using SettingsFor = std::function<Settings(int)>;

    RemedySearch(const Description& machine, Drawing drawing)
        : machine_(machine), drawing_(drawing) {}

    /// Keeps the change if it works.
    bool offer(const std::string& what, const Settings& settings) {
        const auto config = mended(settings);
        if (!config) return false;
        const Budget budget = compute_budget(*config);
        remedies_.push_back({what, settings, budget.bus.free, budget.while_drawing.feasible});
        return true;
    }

    /// Offers the first of `from`, `from + step`, ... `to` that works.
    void offer_first(const std::string& what, int from, int to, int step,
                     const SettingsFor& settings) {
        for (int value = from; (to - value) * step >= 0; value += step) {
            if (offer(what, settings(value))) return;
        }
    }

    /// Offers the working value nearest to `failing`, on the way to `best`.
    void offer_nearest(const std::string& what, int failing, int best,
                       const SettingsFor& settings) {
        if (!mended(settings(best))) return;
        while (std::abs(best - failing) > 1) {
            const int middle = std::midpoint(failing, best);
            (mended(settings(middle)) ? best : failing) = middle;
        }
        offer(what, settings(best));
    }

    std::vector<Remedy> take() { return std::move(remedies_); }

private:
    [[nodiscard]] std::optional<MachineConfig> mended(const Settings& settings) const {
        try {
            Description changed = machine_;
            for (const std::string& setting : settings) changed.assign(setting);
            MachineConfig config = changed.resolve();
            if (meets_limits(config, drawing_)) return config;
        } catch (const InputError&) {
            return std::nullopt;  // the change contradicts another key
        }
        return std::nullopt;
    }

    const Description& machine_;
    Drawing drawing_;
    std::vector<Remedy> remedies_;
};

RemedySearch::SettingsFor setting(const char* key, int divisor = 1) {
    return [=](int value) {
        return RemedySearch::Settings{
            fmt::format("{}={}", key, static_cast<double>(value) / divisor)};
    };
}

int tenths_of_ns(Duration time) {
    return static_cast<int>(ceil_div(time.count(), 100));
}

void try_faster_cycles(RemedySearch& search, const MemoryConfig& memory) {
    // A faster part is faster in page mode too, in proportion.
    search.offer_nearest("faster memory", tenths_of_ns(memory.cycle), 1, [&](int tenths) {
        auto settings = setting("memory.cycle_ns", 10)(tenths);
        if (memory.page_cycle != Duration::zero()) {
            const auto page = static_cast<int>(tenths * share(memory.page_cycle, memory.cycle));
            settings.push_back(setting("memory.page_cycle_ns", 10)(std::max(1, page)).front());
        }
        return settings;
    });
}

void try_other_clocks(RemedySearch& search, const MemoryConfig& memory) {
    const auto mhz = static_cast<int>(memory.clock_mhz);
    const int highest = memory.max_clock_mhz > 0 ? static_cast<int>(memory.max_clock_mhz) : 2 * mhz;
    // Times round up to clocks, so a faster clock is not always better.
    search.offer_first("a faster clock", mhz + 1, highest, 1 + std::max(0, highest - mhz) / 100,
                       setting("memory.clock_mhz"));
    if (memory.max_clock_mhz > 0 && memory.clock_mhz > memory.max_clock_mhz)
        search.offer("a clock that the part allows", setting("memory.clock_mhz")(highest));
    if (const Clocks least = memory.in_clocks(memory.cas); memory.cas_latency() < least)
        search.offer("a longer CAS latency",
                     setting("memory.cas_clocks")(static_cast<int>(least.count)));
    if (memory.kind == MemoryKind::sdram && memory.page_policy == PagePolicy::closed)
        search.offer("open pages", {"memory.page_policy=open"});
}

void try_other_sharing(RemedySearch& search, const MachineConfig& config) {
    const Arbitration arbitration = config.memory.arbitration;
    if (arbitration == Arbitration::interleave)
        search.offer("cycles on demand", {"memory.arbitration=steal"});
    if (arbitration == Arbitration::processor)
        search.offer("the display first", {"memory.arbitration=steal"});
    if (arbitration == Arbitration::round_robin)
        search.offer("the display first", {"memory.arbitration=priority"});
    if (!drawing_delays_display(config)) return;
    for (int words = drawing_burst_words(config) / 2; words > 0; words /= 2) {
        const int bytes = std::max(1, words * config.memory.bus_bits / 8);
        if (search.offer("shorter bursts of drawing", setting("processor.burst_bytes")(bytes)))
            break;
    }
    if (!config.host.present()) return;
    for (int words = config.host.burst_words / 2; words > 0; words /= 2) {
        if (search.offer("shorter bursts of the host", setting("host.burst_words")(words))) break;
    }
    search.offer_nearest("a slower host", static_cast<int>(std::ceil(config.host.mb_per_s * 10)), 0,
                         setting("host.mb_per_s", 10));
}

void try_other_bursts(RemedySearch& search, const MachineConfig& config) {
    const int words = longest_burst_words(config);
    for (int longer = 2 * words; longer <= config.memory.fifo_words; longer *= 2) {
        if (search.offer("longer bursts", setting("memory.burst_words")(longer))) break;
    }
    for (int shorter = words / 2; shorter > 0; shorter /= 2) {
        if (search.offer("shorter bursts", setting("memory.burst_words")(shorter))) break;
    }
}

void try_deeper_fifos(RemedySearch& search, const MemoryConfig& memory) {
    // Up to 128 words the burst grows with the FIFO, and deeper is not always better.
    constexpr int shallow = 128;
    bool found = false;
    for (int words = memory.fifo_words + 1; words <= shallow && !found; ++words) {
        found = search.offer("a deeper FIFO", setting("memory.fifo_words")(words));
    }
    if (!found)
        search.offer_nearest("a deeper FIFO", std::max(shallow, memory.fifo_words), 1 << 24,
                             setting("memory.fifo_words"));
}

void try_memory_changes(RemedySearch& search, const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    for (int bits = memory.bus_bits * 2; bits <= 256; bits *= 2) {
        if (search.offer("a wider bus", setting("memory.bus_bits")(bits))) break;
    }
    (memory.is_clocked() ? try_other_clocks : try_faster_cycles)(search, memory);
    try_other_sharing(search, config);
    if (const std::int64_t kib = ceil_div(MemoryMap(config).frame_buffer_bytes(), 1024);
        memory.size_kib > 0 && kib > memory.size_kib)
        search.offer("a larger memory", {fmt::format("memory.size_kib={}", kib)});
    if (config.framebuffer.buffers > 1) search.offer("one buffer", {"framebuffer.buffers=1"});
    if (memory.kind == MemoryKind::vram) {
        search.offer_first("more serial banks", memory.serial_banks + 1, 256, 1,
                           setting("memory.serial_banks"));
        search.offer_nearest("a faster serial port", tenths_of_ns(memory.serial_cycle), 1,
                             setting("memory.serial_ns", 10));
        if (config.has_fifo()) try_deeper_fifos(search, memory);
        return;
    }
    try_deeper_fifos(search, memory);
    if (!config.runs_on_plan() || memory.burst_words != 0) try_other_bursts(search, config);
    if (memory.is_clocked()) return;
    if (!search.offer("video RAM", {"memory.kind=vram"})) {
        search.offer_first("video RAM", 2, 256, 1, [](int banks) {
            return RemedySearch::Settings{"memory.kind=vram",
                                          fmt::format("memory.serial_banks={}", banks)};
        });
    }
}

void try_mode_changes(RemedySearch& search, const MachineConfig& config,
                      const Feasibility& verdict) {
    const VideoTiming& timing = config.timing;
    if (verdict.max_field_hz > 0) {
        const auto highest = static_cast<int>(verdict.max_field_hz * 10);
        if (verdict.max_field_hz < timing.field_hz()) {
            search.offer_first("a lower refresh rate", highest, highest - 20, -1,
                               setting("video.refresh_hz", 10));
        } else {
            search.offer_nearest("a higher refresh rate", static_cast<int>(timing.field_hz() * 10),
                                 highest, setting("video.refresh_hz", 10));
        }
    }
    const auto mode = [&](const char* formula, bool interlaced) {
        const char* prefix = timing.horizontal.blanking() == 0 ? "raw" : formula;
        return RemedySearch::Settings{
            fmt::format("video.mode={}:{}x{}{}@{:g}", prefix, timing.width(), timing.height(),
                        interlaced ? "i" : "", std::round(timing.field_hz() * 100) / 100)};
    };
    if (!timing.interlaced && config.has_tube()) search.offer("interlace", mode("cvt", true));
    if (!search.offer("reduced blanking", mode("cvt-rb", timing.interlaced))) {
        search.offer("reduced blanking", mode("cvt-rb2", timing.interlaced));
    }
}

/// Ways to fetch less, or at a better time.
void try_display_changes(RemedySearch& search, const MachineConfig& config) {
    const VideoConfig& video = config.video;
    const auto doubled = [](const char* key, int scale) {
        return fmt::format("{}={}", key, 2 * scale);
    };
    const RemedySearch::Settings twice{doubled("video.scale_x", video.scale_x),
                                       doubled("video.scale_y", video.scale_y)};
    const std::string keep = "framebuffer.line_buffer=true";
    if (!config.framebuffer.line_buffer) search.offer("keep a line", {keep});
    if (!search.offer("double the pixels", twice) && !config.framebuffer.line_buffer)
        search.offer("double the pixels, and keep a line", {twice[0], twice[1], keep});
    if (config.framebuffer.layout == Layout::packed)
        search.offer("no padding", {"framebuffer.layout=tight"});
    if (config.has_cells() && config.framebuffer.tile_memory == TileMemory::shared)
        search.offer("a memory for the tiles", {"framebuffer.tile_memory=own"});
    if (config.sprites.count > 0)
        search.offer_nearest("fewer sprites on a line", config.sprites.per_line, 1,
                             setting("sprites.per_line"));
    for (int layer = 1; layer <= overlay_count; ++layer) {
        if (!config.layer(layer).exists()) continue;
        const std::string key = fmt::format("layer{}.planes", layer);
        search.offer_first(fmt::format("fewer planes in layer {}", layer),
                           config.layer(layer).planes - 1, 1, -1, setting(key.c_str()));
    }
}

std::vector<Remedy> remedies_for(const Description& machine, const MachineConfig& config,
                                 const Feasibility& verdict, Drawing drawing) {
    RemedySearch search(machine, drawing);
    try_memory_changes(search, config);
    search.offer_first("fewer planes", config.framebuffer.planes - 1, 1, -1,
                       setting("framebuffer.planes"));
    try_display_changes(search, config);
    try_mode_changes(search, config, verdict);
    search.offer("a faster DAC", setting("dac.max_mhz")(
                                     static_cast<int>(std::ceil(config.timing.pixel_clock.mhz()))));
    return search.take();
}

}  // namespace

std::vector<Remedy> find_remedies(const Description& machine) {
    const MachineConfig config = machine.resolve();
    const Budget budget = compute_budget(config);
    if (budget.always_works()) return {};
    std::vector<Remedy> remedies =
        remedies_for(machine, config, budget.while_drawing, Drawing::flat_out);
    if (!remedies.empty() || budget.feasible) return remedies;
    return remedies_for(machine, config, budget, Drawing::idle);
}

}  // namespace rasterlab
