// Impossible timings and pairs of keys are refused with key, value and reason.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/budget.hpp"
#include "description/description.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using testing::HasSubstr;

/// The message, or nothing. `settings` has spaces between, and no "memory." before its keys.
std::string conflict_in(std::string_view settings) {
    std::vector<std::string> assignments;
    for (const std::string_view word : split_words(settings))
        assignments.push_back(
            fmt::format("{}{}", word.find('.') < word.find('=') ? "" : "memory.", word));
    try {
        machine_with(assignments);
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

struct Boundary {
    std::string machine;
    std::string key;
    std::string allowed;
    std::string refused;  ///< as a message spells it
    std::string reason;
};

void expect_boundaries(const std::vector<Boundary>& edges) {
    for (const Boundary& edge : edges) {
        const std::string machine = fmt::format("{} {}=", edge.machine, edge.key);
        EXPECT_EQ(conflict_in(machine + edge.allowed), "") << machine;
        EXPECT_THAT(
            conflict_in(machine + edge.refused),
            testing::AllOf(HasSubstr(edge.key + " = " + edge.refused), HasSubstr(edge.reason)))
            << machine;
    }
}

TEST(Conflicts, EachIsRefusedJustPastItsLimitWithKeyValueAndReason) {
    const std::string slots = "kind=dram cycle_ns=100 arbitration=slots slots=0,400";
    const std::string cycles = "arbitration=interleave";
    expect_boundaries(
        {{"", "framebuffer.planes", "16", "17", "at most 16 planes"},
         {"framebuffer.split_banks=true", "framebuffer.split_banks", "false", "true",
          "buffers = 2"},
         {"", "row_words", "1", "0", "from 1 to"},
         {"block_write=4", "row_words", "4", "3", "must not exceed"},
         {"bus_bits=2", "row_words", "8", "6", "words that a pixel takes"},
         {"kind=dram", "page_cycle_ns", "190", "191", "must not exceed memory.cycle_ns"},
         {"kind=dram", "refresh_us", "0.76", "0.759", "four memory cycles"},
         {"kind=sram video.refresh_hz=200", "cycle_ns", "620000", "630000", "eighth of a field"},
         {"kind=sdram", "refresh_us", "0.28", "0.279", "four times what a refresh takes"},
         {"kind=sdram refresh_us=1", "rfc_ns", "250", "251", "what a refresh takes"},
         {"kind=psram refresh_us=1", "latency_ns", "250", "251", "what a refresh takes"},
         {"kind=sdram refresh_us=0 video.mode=raw:4x4@13000", "rfc_ns", "9600", "9700",
          "eighth of a field"},
         {"kind=sdram", "write_mask", "none", "\"bit\"", "whole bytes"},
         {"kind=sdram", "rc_ns", "64", "63.9", "opened and closed in its cycle"},
         {"kind=sdram", "ras_ns", "46", "46.1", "must be at least 66.1"},
         {"kind=sdram", "rp_ns", "22", "23", "must be at least 67"},
         {"kind=sdram", "rcd_ns", "44", "45", "while it is open"},
         {"kind=sdram", "rrd_ns", "70", "71", "another bank is never slower"},
         {"kind=sdram", "rrd_clocks", "7", "8", "another bank is never slower"},
         {"kind=sdram", "faw_ns", "264", "265", "opens four rows"},
         {"kind=sdram", "cwl_clocks", "2", "3", "CAS latency"},
         {"part=mt41k128m16-125", "cas_clocks", "8", "7", "cwl_clocks = 8"},
         {"part=mt41k128m16-125", "command_words", "8", "4", "words that move"},
         {"kind=sdram data_rate=2", "ccd_clocks", "4", "5", "words that move"},
         {"kind=sdram", "row_words", "8", "12", "stays in its row"},
         {"kind=psram", "select_us", "0.15", "0.149", "no time for data"},
         {"kind=psram", "clock_mhz", "1.9", "1.8", "no time for data"},
         {"kind=dram", "burst_words", "16", "17", "takes a burst whole"},
         {"host.mb_per_s=1", "host.burst_words", "512", "513", "stays in its row"},
         {"part=aps6404l", "kind", "psram", "\"sdram\"", "another kind of memory"},
         {cycles, "kind", "dram", "\"sdram\"", "whose cycle has a fixed length"},
         {"kind=psram", "arbitration", "steal", "\"processor\"", "choose priority"},
         {"framebuffer.buffers=2 framebuffer.split_banks=true slots=0,400", "arbitration", "steal",
          "\"slots\"", "one bus"},
         {"kind=dram", "arbitration", "steal", "\"slots\"", "needs memory.slots"},
         {slots, "kind", "vram", "\"psram\"", "fixed length"},
         {slots, "slots", "799", "\"800\"", "beyond the 800 of a line"},
         {slots, "blank_slots", "0,3", "\"0:6:2\"", "does not end before tick 2"},
         {slots, "slots", "0:792:8", "\"0:796:4\"", "no gap between these slots"}});
}

TEST(Conflicts, EachOfTheDisplayIsRefusedJustPastItsLimit) {
    const std::string bands = "framebuffer.kind=bands";
    const std::string split = "framebuffer.buffers=2 framebuffer.split_banks=true";
    const std::string cells = "framebuffer.kind=cells";
    const std::string off = "keeps nothing off the screen";
    expect_boundaries(
        {{"", "video.scale_x", "5", "6", "640 pixels, as 5 does"},
         {"", "video.scale_y", "6", "7", "480 rows, as 6 does"},
         {"layer2.kind=bitmap", "layer2.planes", "16", "17", "which all layers share"},
         {"sprites.count=1", "sprites.planes", "16", "17", "which sprites share"},
         {"layer1.kind=bitmap layer1.width=8192", "layer1.height", "8192", "8193",
          "at most 67108864 pixels"},
         {"framebuffer.offscreen_columns=7552", "framebuffer.offscreen_rows", "7712", "7713",
          "at most 67108864 pixels"},
         {"video.mode=raw:8192x8192@1", "framebuffer.offscreen_columns", "0", "1",
          "at most 67108864 pixels"},
         {cells, "framebuffer.planes", "12", "13", "at most 12 planes"},
         {"layer3.kind=cells framebuffer.tiles=257", "layer3.planes", "11", "12",
          "at most 11 planes"},
         {cells + " bus_bits=8", "row_words", "4", "6", "4 words that a cell takes"},
         {"framebuffer.kind=runs bus_bits=8", "row_words", "2", "3", "2 words that a run takes"},
         {"layer1.kind=bitmap layer1.planes=16 bus_bits=8", "row_words", "2", "3",
          "2 words that a pixel takes"},
         {cells + " framebuffer.cell_width=256 framebuffer.cell_height=256", "framebuffer.tiles",
          "1024", "1025", "all tiles together"},
         {cells, "framebuffer.window_bits", "0", "1", "cells has none"},
         {bands, "layer1.kind", "none", "\"bitmap\"", "no memory to fetch"},
         {bands, "framebuffer.window_bits", "0", "1", "no memory to fetch"},
         {bands, "sprites.count", "0", "1", "no memory to fetch"},
         {bands, "host.mb_per_s", "0", "1", "no memory to share"},
         {"video.interlace=true", "framebuffer.kind", "runs", "\"bands\"", "progressive mode"},
         {bands + " framebuffer.planes=3", "framebuffer.layout", "packed", "\"tight\"",
          "whole pixels in a word"},
         {bands, "framebuffer.offscreen_rows", "0", "1", off},
         {bands, "framebuffer.offscreen_columns", "0", "1", off},
         {bands + " video.scale_y=2", "framebuffer.band_rows", "240", "241", "picture's 240 rows"},
         {"video.interlace=true video.scale_y=3", "framebuffer.line_buffer", "false", "true",
          "even video.scale_y"},
         {split, "sprites.count", "0", "1", "neither bus"},
         {split, "layer2.kind", "none", "\"cells\"", "neither bus"},
         {split + ' ' + cells, "framebuffer.tile_memory", "own", "\"shared\"", "neither bus"}});
}

TEST(Conflicts, ALongListIsCutShortInTheMessage) {
    std::string list = "0";
    for (int tick = 100; tick < 60000; tick += 100) list += fmt::format(",{}", tick + tick % 7);
    const std::string machine = "kind=dram arbitration=slots slots=" + list;
    for (const auto& [settings, reason] :
         {std::pair{machine, "is beyond the 800"}, {machine + ",5", "'5' follows 59901"}}) {
        EXPECT_THAT(conflict_in(settings), HasSubstr(reason));
        EXPECT_LT(conflict_in(settings).size(), 250);
    }
}

TEST(Conflicts, AClockThatIsTooFastIsABrokenLimitAndNoConflict) {
    for (const char* setting : {"memory.cas_clocks=2", "memory.clock_mhz=134"}) {
        const Budget budget =
            compute_budget(machine_with({"video.mode=raw:32x8@1000", "memory.part=mt48lc16m16a2-75",
                                         "memory.clock_mhz=101", setting}));
        EXPECT_FALSE(budget.feasible) << setting;
        EXPECT_EQ(budget.binding, "memory_clock") << setting;
    }
}

}  // namespace
}  // namespace rasterlab
