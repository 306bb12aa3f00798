// The usual names of video and SDRAM pins.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rasterlab {

enum class PinRole : std::uint8_t {
    hsync,
    vsync,
    de,
    red,
    green,
    blue,
    rgb,
    clock,
    ras,
    cas,
    we,
    cs,
    cke,
    ba,
    a,
    dq,
    sdram_clock
};
inline constexpr std::size_t pin_roles = 17;

constexpr bool is_sdram_role(PinRole role) {
    return role >= PinRole::ras;
}
/// As `--signal` spells it.
std::string_view role_name(PinRole role);
bool role_allows_width(PinRole role, int width);
/// The role that a user calls `name`, by any of its usual names. Throws InputError.
PinRole role_called(std::string_view name);

/// If a signal's name ends in a usual name for `role`, what stands before that: "vga" for
/// `vga_hsync_n`, and "" for `o_hsync`. Pins of one port have the same *family*.
std::optional<std::string> pin_family(std::string_view name, PinRole role);
/// Whether designs give this family to the pins of that role's port, as "vga" or "sdram".
bool is_port_family(std::string_view family, PinRole role);

}  // namespace rasterlab
