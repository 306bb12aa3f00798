#include "support/random_memories.hpp"

#include <fmt/ranges.h>

namespace rasterlab {
namespace {

/// Times are any number of half clocks, so that every rule binds now and then.
void add_sdram_timing(Dice& dice, Settings& settings, double mhz) {
    const auto ns = [&](int half_clocks) { return half_clocks * 500 / mhz; };
    const int rcd = dice.between(1, 8);
    const int rp = dice.between(1, 8);
    const int ras = rcd + dice.between(0, 16);
    const int rc = ras + rp + dice.between(0, 4);
    const int cas = dice.between(1, 6);
    const int command_words = dice.pick({1, 2, 4, 8, 8, 16});
    set(settings, "memory.rcd_ns", ns(rcd));
    set(settings, "memory.rp_ns", ns(rp));
    set(settings, "memory.ras_ns", ns(ras));
    set(settings, "memory.rc_ns", ns(rc));
    set(settings, "memory.rrd_ns", ns(dice.between(0, rc)));
    set(settings, "memory.faw_ns", ns(dice.one_in(2) ? 0 : dice.between(rc, 4 * rc - 1)));
    set(settings, "memory.wr_ns", ns(dice.between(0, 10)));
    set(settings, "memory.wr_clocks", dice.pick({0, 0, 2}));
    set(settings, "memory.wtr_ns", ns(dice.pick({0, 0, 3, 8})));
    set(settings, "memory.rtp_ns", ns(dice.pick({0, 0, 3, 9})));
    set(settings, "memory.rfc_ns", ns(dice.between(4, 24)));
    for (const char* key : {"memory.rrd_clocks", "memory.wtr_clocks", "memory.rtp_clocks"})
        set(settings, key, dice.pick({0, 0, 0, 2, 4}));
    set(settings, "memory.cas_ns", ns(2 * cas - 1));
    set(settings, "memory.cas_clocks", dice.one_in(4) ? 0 : cas);
    set(settings, "memory.cwl_clocks", dice.one_in(2) ? 0 : dice.between(0, cas));
    set(settings, "memory.command_words", command_words);
    set(settings, "memory.ccd_clocks", dice.one_in(2) ? 1 : std::max(1, command_words / 2));
    set(settings, "memory.banks", dice.pick({1, 2, 4, 4, 8}));
    set(settings, "memory.page_policy",
        dice.pick({"open", "open", "open", "closed", "auto-precharge"}));
    set(settings, "memory.address_map", dice.pick({"row-bank-column", "bank-row-column"}));
}

void add_real_controller(Dice& dice, Settings& settings) {
    set(settings, "memory.reads_in_flight", dice.pick({0, 1, 2, 3, 4}));
    set(settings, "memory.return_clocks", dice.pick({0, 2, 9, 20}));
    for (const char* key : {"memory.miss_clocks", "memory.turn_clocks", "memory.write_word_clocks",
                            "memory.refresh_clocks"})
        set(settings, key, dice.pick({0, 0, 1, 4}));
    set(settings, "memory.early_clocks", dice.pick({0, 0, 3, 12, 50}));
    set(settings, "memory.max_burst_words", dice.pick({0, 0, 0, 1, 3, 8}));
    if (dice.one_in(5)) set(settings, "memory.command_words", 0);
}

void add_psram_timing(Dice& dice, Settings& settings, double mhz) {
    set(settings, "memory.read_clocks", dice.between(0, 16));
    set(settings, "memory.write_clocks", dice.between(0, 12));
    set(settings, "memory.latency_ns", dice.pick({0.0, 0.0, 2500.0, 7000.0}) / mhz);
    set(settings, "memory.fixed_latency", dice.one_in(4));
    set(settings, "memory.rwr_ns", dice.pick({0.0, 0.0, 6500.0}) / mhz);
    set(settings, "memory.hold_clocks", dice.pick({0, 0, 3}));
    set(settings, "memory.deselect_ns", dice.pick({0.0, 1500.0}) / mhz);
    set(settings, "memory.deselect_clocks", dice.pick({0, 0, 1, 3}));
    set(settings, "memory.select_us", dice.pick({0, 25, 40, 600}) / mhz);
}

void add_clocked_memory(Dice& dice, std::string_view kind, bool tiny, Settings& settings) {
    const double mhz = tiny ? dice.pick({10.0, 20.0, 40.0, 100.0, 33.3}) : dice.between(30, 200);
    set(settings, "memory.clock_mhz", mhz);
    set(settings, "memory.data_rate", dice.pick({1, 2}));
    set(settings, "memory.overhead_clocks", dice.pick({0, 0, 0, 1, 5}));
    set(settings, "memory.write_mask", dice.pick({"byte", "byte", "none"}));
    if (tiny) {
        set(settings, "memory.row_words", dice.pick({4, 16, 32, 48, 512}));
        set(settings, "memory.rows", dice.pick({8, 4096, 4096, 4096}));
    }
    (kind == "sdram" ? add_sdram_timing : add_psram_timing)(dice, settings, mhz);
    if (kind == "sdram" && dice.one_in(2)) add_real_controller(dice, settings);
}

void add_slots(Dice& dice, bool tiny, Settings& settings) {
    const int ticks = tiny ? dice.pick({7, 20, 48}) : dice.pick({100, 1368});
    const auto list = [&](int step) {
        std::vector<int> slots;
        for (int tick = dice.between(0, std::min(step, ticks - 1)); tick < ticks;
             tick += dice.between(step / 2 + 1, 2 * step))
            slots.push_back(tick);
        return fmt::format("{}", fmt::join(slots, " "));
    };
    set(settings, "memory.slot_ticks", ticks);
    set(settings, "memory.slots", list(std::max(1, ticks / dice.pick({3, 8, 30}))));
    if (dice.one_in(2)) set(settings, "memory.blank_slots", list(std::max(1, ticks / 12)));
}

void add_host(Dice& dice, bool tiny, Settings& settings) {
    set(settings, "host.mb_per_s",
        tiny ? dice.pick({0.05, 0.5, 2.0, 10.0, 1000.0}) : dice.pick({1, 5, 20, 60, 2000}));
    set(settings, "host.burst_words", dice.pick({1, 3, 4, 8, 8, 32}));
    set(settings, "host.write_share", dice.pick({0.0, 0.3, 0.5, 1.0}));
    set(settings, "host.before_drawing", dice.one_in(4));
    set(settings, "host.pattern", dice.pick({"sequential", "random"}));
}

void add_word_pacing(Dice& dice, Settings& settings) {
    set(settings, "processor.burst_bytes", dice.pick({0, 1, 16}));
    set(settings, "processor.read_pixels_first", dice.one_in(2));
    for (const char* step :
         {"line_aside", "fill_word", "read_word", "modify_word", "merge_word", "store_word"})
        set(settings, fmt::format("processor.cycles.{}", step).c_str(), dice.between(0, 3));
}

}  // namespace

BurstChoice pick_burst_choice(Dice& dice) {
    const std::string_view kind = dice.pick(
        {"sdram", "sdram", "sdram", "sdram", "psram", "psram", "dram", "dram", "sram", "vram"});
    if (kind != "sdram" && kind != "psram" && dice.one_in(2))
        return {kind, dice.pick({"slots", "slots", "interleave", "processor"})};
    return {kind, dice.pick({"priority", "priority", "round-robin", "round-robin", "steal", "steal",
                             "blanking"})};
}

void add_burst_settings(Dice& dice, BurstChoice choice, bool tiny, Settings& settings) {
    const bool clocked = choice.kind == "sdram" || choice.kind == "psram";
    set(settings, "memory.kind", choice.kind);
    set(settings, "memory.arbitration", choice.arbitration);
    if (!dice.one_in(3)) set(settings, "memory.block_write", 1);
    set(settings, "memory.burst_words", dice.pick({0, 0, 0, 1, 3, 8, 20, 64}));
    if (!tiny) set(settings, "memory.fifo_words", dice.pick({8, 16, 32, 64, 100, 256, 512, 4096}));
    if (clocked) add_clocked_memory(dice, choice.kind, tiny, settings);
    if (choice.arbitration == "slots") add_slots(dice, tiny, settings);
    if (!dice.one_in(3) || (!clocked && choice.arbitration == "steal"))
        add_host(dice, tiny, settings);
    if (dice.one_in(5)) add_word_pacing(dice, settings);
}

}  // namespace rasterlab
