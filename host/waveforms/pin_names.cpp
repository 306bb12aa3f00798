#include "waveforms/pin_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

struct RoleRow {
    std::string_view names;  ///< the first is the role's own; `_` in a signal's name does not count
    int least_width = 1;
    int most_width = 1;
};

constexpr std::array<RoleRow, pin_roles> role_rows{{
    {"hsync hs hsy hsyncn nhsync hsn horizsync horizontalsync synch"},
    {"vsync vs vsy vsyncn nvsync vsn vertsync verticalsync syncv"},
    {"de den blank blankn nblank dataenable displayenable displayon videoon videoactive "
     "activevideo vde active visible dispena"},
    {"red r redvideo", 1, 16},
    {"green g grn grnvideo greenvideo", 1, 16},
    {"blue b blu bluvideo bluevideo", 1, 16},
    {"rgb video pixel color colour", 1, 30},
    {"clock clk pclk dclk pixclk pixelclk pixelclock clkpix clkpixel dotclk dotclock clkvga "
     "clklcd clkvideo clkvid"},
    {"ras rasn nras rowaddressstrobe"},
    {"cas casn ncas columnaddressstrobe"},
    {"we wen nwe writeenable"},
    {"cs csn ncs chipselect"},
    {"cke clockenable"},
    {"ba bank bs bankaddr bankaddress bankactivate", 1, 4},
    {"a addr adr address", 11, 20},
    {"dq d data dout dataout dataoutput", 4, 256},
    {"sdram_clock clk clock ck ckp clkp"},
}};

const RoleRow& row_of(PinRole role) {
    return role_rows[static_cast<std::size_t>(role)];
}

bool is_among(std::string_view word, std::string_view words) {
    return std::ranges::count(split_words(words), word) > 0;
}

}  // namespace

std::string_view role_name(PinRole role) {
    return row_of(role).names.substr(0, row_of(role).names.find(' '));
}

bool role_allows_width(PinRole role, int width) {
    return width >= row_of(role).least_width && width <= row_of(role).most_width;
}

PinRole role_called(std::string_view name) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < pin_roles; ++i) {
        const auto role = static_cast<PinRole>(i);
        const std::optional<std::string> family = pin_family(name, role);
        if (family && (family->empty() || is_port_family(*family, role))) return role;
        names.emplace_back(role_name(role));
    }
    throw InputError(
        fmt::format("--signal: '{}' is no role; there are {}", name, fmt::join(names, ", ")));
}

std::optional<std::string> pin_family(std::string_view name, PinRole role) {
    // These tell a pin's direction or its polarity.
    constexpr std::string_view before = "o i io out";
    constexpr std::string_view behind = "n b l o i io out pin pad w";
    const std::string lower = lowercase(name);
    const std::vector<std::string_view> all = split(lower, '_');
    for (std::span words = all; !words.empty(); words = words.first(words.size() - 1)) {
        for (std::size_t first = words.size() - std::min<std::size_t>(3, words.size());
             first < words.size(); ++first) {
            if (!is_among(fmt::format("{}", fmt::join(words.subspan(first), "")),
                          row_of(role).names))
                continue;
            const std::size_t skipped = first > 0 && is_among(words[0], before) ? 1 : 0;
            return fmt::format("{}", fmt::join(words.first(first).subspan(skipped), "_"));
        }
        if (!is_among(words.back(), behind)) break;
    }
    return std::nullopt;
}

bool is_port_family(std::string_view family, PinRole role) {
    return is_among(family, is_sdram_role(role) ? "sdram sdr sd dram ddr ddr3 mem"
                                                : "vga lcd tft dvi hdmi video vid dpi rgb disp");
}

}  // namespace rasterlab
