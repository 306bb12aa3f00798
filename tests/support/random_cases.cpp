#include "support/random_cases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include "description/description.hpp"
#include "support/random_displays.hpp"
#include "support/random_fragments.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

std::string axis_positions(Dice& dice, int active, int most_porch) {
    std::array positions{active, active, active, active};
    for (std::size_t i = 1; i < positions.size(); ++i)
        positions[i] = positions[i - 1] + dice.between(0, most_porch);
    return fmt::format("{}", fmt::join(positions, " "));
}

void add_memory(Dice& dice, Settings& settings, double cycle_ns) {
    set(settings, "framebuffer.planes",
        dice.one_in(3) ? dice.between(1, 32) : dice.pick({1, 2, 3, 4, 8, 8}));
    set(settings, "framebuffer.layout", dice.pick({"packed", "planar", "parallel"}));
    set(settings, "framebuffer.buffers", dice.pick({1, 1, 2}));
    set(settings, "framebuffer.split_banks", dice.one_in(6));
    set(settings, "color.lut", dice.pick({"indexed", "indexed", "per-gun", "none"}));
    set(settings, "memory.kind", dice.pick({"dram", "vram"}));
    set(settings, "memory.arbitration",
        dice.pick({"steal", "steal", "interleave", "blanking", "processor"}));
    set(settings, "memory.cycle_ns", cycle_ns);
    set(settings, "memory.page_cycle_ns", cycle_ns * dice.pick({0.0, 0.25, 0.5, 0.37, 1.0}));
    set(settings, "memory.serial_banks", dice.pick({1, 1, 2, 5}));
}

template <typename MakeSettings>
RandomMachine first_valid(const MakeSettings& make) {
    for (;;) {
        const Settings settings = make();
        try {
            return {machine_with(settings),
                    fmt::format("--set '{}'", fmt::join(settings, "' --set '"))};
        } catch (const InputError&) {
            continue;  // two keys contradict each other
        }
    }
}

Settings tiny_settings(Dice& dice) {
    Settings settings;
    const bool raw = dice.one_in(5);
    const std::string across =
        axis_positions(dice, dice.between(1, dice.one_in(8) ? 150 : 40), raw ? 0 : 9);
    const std::string down = axis_positions(dice, dice.between(1, 12), raw ? 0 : 3);
    const double mhz = dice.pick({1.0, 2.0, 5.0, 10.0, 20.0, 3.579545, 7.09379});
    set(settings, "video.mode",
        fmt::format("{} {} {} {}", mhz, across, down,
                    dice.pick({"", "", "", "interlace", "interlace", "doublescan"})));
    add_memory(dice, settings, dice.pick({25.0, 50.0, 100.0, 200.0, 400.0, 190.0, 77.7}));
    set(settings, "framebuffer.offscreen_rows", dice.pick({0, 0, 3}));
    set(settings, "memory.bus_bits", 1 << dice.between(0, 8));
    set(settings, "memory.row_words", dice.pick({1, 2, 3, 8, 32, 512}));
    set(settings, "memory.refresh_us", dice.pick({0.0, 2.0, 5.0, 15.625, 40.0}));
    set(settings, "memory.write_mask", dice.pick({"bit", "byte", "none"}));
    set(settings, "memory.block_write", dice.pick({1, 1, 2, 3, 4}));
    set(settings, "memory.serial_ns", dice.pick({10, 30, 100, 400}));
    set(settings, "memory.fifo_words", dice.pick({1, 2, 3, 4, 16, 50, 300}));
    set(settings, "color.guns", dice.pick({1, 3, 3}));
    set(settings, "dac.bits", dice.between(1, 12));
    set(settings, "processor.clock_mhz", dice.pick({5.0, 20.0, 40.0, 200.0, 33.3}));
    set(settings, "processor.blit_words", dice.pick({1, 2, 8}));
    return settings;
}

Settings realistic_settings(Dice& dice) {
    Settings settings;
    const int width = 8 * dice.between(20, 100);
    const int height = dice.between(200, 600);
    const char* formula = dice.pick({"cvt", "cvt", "cvt-rb", "cvt-rb2", "gtf", "raw"});
    const char* scan = dice.one_in(4) ? "i" : "";
    set(settings, "video.mode",
        fmt::format("{}:{}x{}{}@{}", formula, width, height, scan, dice.between(40, 90)));
    add_memory(dice, settings, dice.between(20, 900));
    set(settings, "memory.bus_bits", dice.pick({8, 16, 32, 64, 128}));
    set(settings, "memory.row_words", dice.pick({64, 256, 512}));
    set(settings, "memory.refresh_us", dice.pick({0.0, 7.8, 15.625, 15.625}));
    set(settings, "memory.serial_ns", dice.between(10, 120));
    set(settings, "memory.fifo_words", dice.pick({1, 2, 4, 8, 16, 32, 100, 512, 4096}));
    return settings;
}

/// The kind and the arbitration are drawn first, as some are valid more often than others.
RandomMachine with_bursts(Dice& dice, Settings (*make_base)(Dice&), bool tiny) {
    const BurstChoice choice = pick_burst_choice(dice);
    return first_valid([&] {
        Settings settings = make_base(dice);
        add_burst_settings(dice, choice, tiny, settings);
        return settings;
    });
}

/// The display is drawn first, and then a memory that can have it.
RandomMachine with_display(Dice& dice, Settings (*make_base)(Dice&), bool tiny) {
    Settings display;
    add_display_settings(dice, tiny, display);
    int attempts = 0;
    return first_valid([&] {
        if (++attempts % 200 == 0) add_display_settings(dice, tiny, display = {});
        Settings settings = make_base(dice);
        if (dice.one_in(2)) add_burst_settings(dice, pick_burst_choice(dice), tiny, settings);
        settings.insert(settings.end(), display.begin(), display.end());
        return settings;
    });
}

int from_environment(const char* name, int usual) {
    const char* wanted = std::getenv(name);
    return wanted == nullptr ? usual : static_cast<int>(parse_integer(wanted).value_or(usual));
}

}  // namespace

RandomMachine tiny_machine(Dice& dice) {
    return first_valid([&] {
        Settings settings = tiny_settings(dice);
        if (dice.one_in(8)) set(settings, "memory.kind", "sram");
        set(settings, "memory.burst_words", dice.pick({0, 0, 0, 0, 1, 3, 16}));
        return settings;
    });
}

RandomMachine realistic_machine(Dice& dice) {
    return first_valid([&] { return realistic_settings(dice); });
}

RandomMachine tiny_burst_machine(Dice& dice) {
    return with_bursts(dice, tiny_settings, true);
}

RandomMachine realistic_burst_machine(Dice& dice) {
    return with_bursts(dice, realistic_settings, false);
}

RandomMachine tiny_display_machine(Dice& dice) {
    return with_display(dice, tiny_settings, true);
}

RandomMachine realistic_display_machine(Dice& dice) {
    return with_display(dice, realistic_settings, false);
}

RandomMachine tiny_fragment_machine(Dice& dice) {
    const std::string_view kind =
        dice.pick({"plan", "bursts", "bursts", "display", "bands", "bands", "engines", "engines",
                   "engines", "engines", "engines"});
    const BurstChoice choice = pick_burst_choice(dice);
    const bool on_bursts = dice.one_in(2);
    const bool widens_bands = kind == "bands" && dice.one_in(2);
    return first_valid([&] {
        Settings settings = tiny_settings(dice);
        add_fragment_settings(dice, settings);
        if (kind == "bursts" || ((kind == "display" || kind == "engines") && on_bursts))
            add_burst_settings(dice, choice, true, settings);
        if (kind == "display" || (kind == "engines" && dice.one_in(4)))
            add_display_settings(dice, true, settings);
        if (kind == "engines") add_engine_settings(dice, settings);
        if (kind == "bands") {
            set(settings, "framebuffer.kind", "bands");
            set(settings, "framebuffer.band_rows", dice.pick({1, 2, 5}));
            set(settings, "rasterizer.lock_step", true);
            set(settings, "rasterizer.engines_x", widens_bands ? dice.pick({2, 3, 8, 200}) : 1);
        }
        return settings;
    });
}

int case_count(int usual) {
    return from_environment("RASTERLAB_CASES",
                            usual * from_environment("RASTERLAB_CASES_PERCENT", 100) / 100);
}

int first_seed() {
    return from_environment("RASTERLAB_FIRST_SEED", 0);
}

}  // namespace rasterlab
