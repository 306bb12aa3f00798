#pragma once

#include <fmt/format.h>

#include <map>

#include "support/text.hpp"

namespace rasterlab {

/// Each word is `GAP:COMMAND`, `GAP:COMMAND:BANK` or `GAP:COMMAND:BANK:ADDRESS`; the gap is in
/// clocks.
inline std::string sdram_dump(std::string_view commands, int period_ps = 10'000,
                              bool has_clock = true) {
    const std::map<std::string_view, std::string_view> pins{
        {"MRS", "000"}, {"REF", "001"}, {"PRE", "010"}, {"ACT", "011"},
        {"WR", "100"},  {"RD", "101"},  {"NOP", "111"}, {"X", "x11"}};
    std::string text = fmt::format(
        "$timescale 1ps $end $var wire 1 r ras_n $end $var wire 1 c cas_n $end $var wire 1 w we_n "
        "$end $var wire 3 k ba $end "
        "$var wire 13 a addr $end $var wire 1 ! {} $end $enddefinitions $end\n",
        has_clock ? "clk" : "other");
    std::int64_t time = 0;
    const auto give = [&](std::string_view name, std::int64_t bank, std::int64_t address) {
        const std::string_view levels = pins.at(name);
        text += fmt::format("#{}\n0! {}r {}c {}w b{:b} k b{:b} a\n#{}\n1!\n", time, levels[0],
                            levels[1], levels[2], bank, address, time + period_ps / 2);
        time += period_ps;
    };
    const std::string all = std::string(commands) + " 2:NOP";
    for (const std::string_view word : split_words(all)) {
        auto parts = split(word, ':');
        parts.resize(4, "0");
        for (std::int64_t gap = parse_integer(parts[0]).value_or(0); gap > 1; --gap)
            give("NOP", 0, 0);
        give(parts[1], parse_integer(parts[2]).value_or(0), parse_integer(parts[3]).value_or(0));
    }
    return text;
}

}  // namespace rasterlab
