#include "budget/remedies.hpp"

#include <fmt/format.h>

#include <numeric>
#include <optional>

#include "budget/budget.hpp"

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

void try_memory_changes(RemedySearch& search, const MemoryConfig& memory) {
    for (int bits = memory.bus_bits * 2; bits <= 256; bits *= 2) {
        if (search.offer("a wider bus", setting("memory.bus_bits")(bits))) break;
    }
    // A faster part is faster in page mode too, in proportion.
    search.offer_nearest("faster memory", tenths_of_ns(memory.cycle), 1, [&](int tenths) {
        auto settings = setting("memory.cycle_ns", 10)(tenths);
        if (memory.page_cycle != Duration::zero()) {
            const auto page = static_cast<int>(tenths * share(memory.page_cycle, memory.cycle));
            settings.push_back(setting("memory.page_cycle_ns", 10)(std::max(1, page)).front());
        }
        return settings;
    });
    if (memory.arbitration == Arbitration::interleave)
        search.offer("cycles on demand", {"memory.arbitration=steal"});
    if (memory.arbitration == Arbitration::processor)
        search.offer("the display first", {"memory.arbitration=steal"});
    if (memory.kind == MemoryKind::vram) {
        search.offer_first("more serial banks", memory.serial_banks + 1, 256, 1,
                           setting("memory.serial_banks"));
        search.offer_nearest("a faster serial port", tenths_of_ns(memory.serial_cycle), 1,
                             setting("memory.serial_ns", 10));
        return;
    }
    // Up to 128 words the burst grows with the FIFO, and deeper is not always better.
    constexpr int shallow = 128;
    bool found = false;
    for (int words = memory.fifo_words + 1; words <= shallow && !found; ++words) {
        found = search.offer("a deeper FIFO", setting("memory.fifo_words")(words));
    }
    if (!found)
        search.offer_nearest("a deeper FIFO", std::max(shallow, memory.fifo_words), 1 << 24,
                             setting("memory.fifo_words"));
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
    if (!timing.interlaced) search.offer("interlace", mode("cvt", true));
    if (!search.offer("reduced blanking", mode("cvt-rb", timing.interlaced))) {
        search.offer("reduced blanking", mode("cvt-rb2", timing.interlaced));
    }
}

std::vector<Remedy> remedies_for(const Description& machine, const MachineConfig& config,
                                 const Feasibility& verdict, Drawing drawing) {
    RemedySearch search(machine, drawing);
    try_memory_changes(search, config.memory);
    search.offer_first("fewer planes", config.framebuffer.planes - 1, 1, -1,
                       setting("framebuffer.planes"));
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
