#include <fmt/format.h>

#include <array>

#include "support/figure_tools.hpp"
#include "support/measured_figures.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

enum class RdpWork : std::uint8_t {
    none,
    nothing_written,
    fails,
    passes,
    passes_unwritten,
    written
};
/// Whether the display is on, and whether it reads the bank that the colour is drawn in.
enum class RdpDisplay : std::uint8_t { off, apart, with_color };

struct RdpGroup {
    const char* what;
    RdpWork work;
    RdpDisplay display;
    bool z_with_color;  ///< in one bank
    /// With one cycle for a pixel and with two; then the same with a colour read.
    std::array<const char*, 4> ms;
    int calibrated = -1;  ///< which of those is
};

/// In the source's order.
constexpr auto rdp_groups = std::to_array<RdpGroup>({
    {"no z", RdpWork::none, RdpDisplay::off, false, {"1.288", "2.518", "2.617", "2.593"}},
    {"no z", RdpWork::none, RdpDisplay::with_color, false, {"1.309", "2.543", "2.881", "2.822"}},
    {"no z", RdpWork::none, RdpDisplay::apart, false, {"1.296", "2.532", "2.785", "2.682"}},
    {"z is only read, and fails",
     RdpWork::fails,
     RdpDisplay::off,
     true,
     {"1.696", "2.821", "3.050", "3.182"}},
    {"z is only read, and fails",
     RdpWork::fails,
     RdpDisplay::off,
     false,
     {"1.696", "2.821", "2.662", "2.934"}},
    {"z is only read, and passes",
     RdpWork::passes_unwritten,
     RdpDisplay::off,
     true,
     {"3.192", "3.019", "4.216", "3.925"}},
    {"z is only read, and passes",
     RdpWork::passes_unwritten,
     RdpDisplay::off,
     false,
     {"2.805", "2.928", "3.726", "3.452"}},
    {"z is only written",
     RdpWork::written,
     RdpDisplay::off,
     true,
     {"3.001", "3.072", "4.352", "4.435"}},
    {"z is only written",
     RdpWork::written,
     RdpDisplay::off,
     false,
     {"2.226", "2.591", "3.551", "3.434"}},
    {"z fails", RdpWork::fails, RdpDisplay::off, true, {"1.699", "2.822", "3.057", "3.200"}, 0},
    {"z fails", RdpWork::fails, RdpDisplay::off, false, {"1.699", "2.822", "2.673", "2.938"}, 0},
    {"z passes", RdpWork::passes, RdpDisplay::off, true, {"4.396", "4.463", "5.759", "5.851"}, 2},
    {"z passes", RdpWork::passes, RdpDisplay::off, false, {"3.611", "3.434", "4.494", "4.445"}, 2},
    {"z fails", RdpWork::fails, RdpDisplay::apart, false, {"1.710", "2.838", "2.767", "3.013"}},
    {"z fails",
     RdpWork::fails,
     RdpDisplay::with_color,
     false,
     {"1.708", "2.838", "2.898", "3.096"}},
    {"z fails", RdpWork::fails, RdpDisplay::apart, true, {"1.708", "2.836", "3.189", "3.303"}},
    {"z fails", RdpWork::fails, RdpDisplay::with_color, true, {"1.749", "2.852", "3.234", "3.342"}},
    {"z passes", RdpWork::passes, RdpDisplay::apart, false, {"3.930", "3.836", "4.955", "4.855"}},
    {"z passes",
     RdpWork::passes,
     RdpDisplay::with_color,
     false,
     {"4.144", "4.057", "5.436", "5.329"}},
    {"z passes", RdpWork::passes, RdpDisplay::apart, true, {"4.789", "4.865", "6.290", "6.351"}},
    {"z passes",
     RdpWork::passes,
     RdpDisplay::with_color,
     true,
     {"4.936", "5.008", "6.421", "6.507"}},
    {"alpha fails, no z",
     RdpWork::nothing_written,
     RdpDisplay::off,
     true,
     {"1.244", "2.481", "1.696", "2.531"}},
    {"alpha fails, z is read",
     RdpWork::fails,
     RdpDisplay::off,
     true,
     {"1.696", "2.821", "3.050", "3.182"}},
    {"alpha fails, no z",
     RdpWork::nothing_written,
     RdpDisplay::off,
     false,
     {"1.244", "2.481", "1.696", "2.531"}},
    {"alpha fails, z is read",
     RdpWork::fails,
     RdpDisplay::off,
     false,
     {"1.696", "2.821", "2.662", "2.934"}},
});

/// The rectangle lies this far down in a buffer of `rdp_rows`. Two such buffers are more than a
/// bank, so that the hidden rectangle shares a bank with z, and not with the one on show.
constexpr int rdp_rows = 1000;
constexpr int rdp_top = 720;

MachineConfig rdp_for(const RdpGroup& group, int cycles) {
    // A display that is off shows one line, which the drawing never meets.
    const int shown = group.display == RdpDisplay::off ? 1 : 240;
    const bool has_own_buffer = group.display != RdpDisplay::with_color;
    // With one buffer, all of it and z must lie in the first bank.
    const int rows = has_own_buffer ? rdp_rows : 2 * 240;
    return machine_with({fmt::format("video.mode=6.293706 320 344 374 400 {} 244 247 263", shown),
                         fmt::format("framebuffer.offscreen_rows={}", rows - shown),
                         fmt::format("framebuffer.buffers={}", has_own_buffer ? 2 : 1),
                         fmt::format("framebuffer.separate_banks={}", !group.z_with_color),
                         fmt::format("processor.cycles.shade_pixel={}", cycles)},
                        "n64");
}

double rdp_ms(const RdpGroup& group, int cycles, bool reads_color) {
    constexpr std::array states{"", "plane_mask 0",     "depth_test less", "depth_test greater",
                                "", "depth_test always"};
    const int top = group.display == RdpDisplay::with_color ? 240 : rdp_top;
    // The clip makes a rectangle of the triangle, with no seam.
    const std::string program = fmt::format(
        "{0}\n{1}\nclip 0, {2}, 320, 240\n{3}\n"
        "triangle 0, {2}, 1, -1, 640, {2}, 1, -1, 0, {2} + 480, 1, -1",
        states[static_cast<std::size_t>(group.work)],
        reads_color ? "blend src_over\nalpha 128" : "", top,
        group.display == RdpDisplay::off ? "" : "wait_line 0");
    return in_ms(cost_on(rdp_for(group, cycles), program).busy());
}

/// Where the model is more than 10% off. The `column` is one of `RdpGroup::ms`.
std::optional<Miss> rdp_miss(const RdpGroup& group, int column) {
    const bool reads_color = column >= 2;
    if (group.work == RdpWork::fails && (column == 1 || (column == 3 && !group.z_with_color))) {
        return Miss{
            "the model hides all of the read of z under the pixels' two cycles; the real chip "
            "still waits for a part of it",
            0.16};
    }
    if (group.work == RdpWork::written && (column == 0 || (column == 1 && group.z_with_color)))
        return Miss{"writes that follow each other cost more on the real chip; we do not know why",
                    0.175};
    const bool is_crowded =
        group.z_with_color ? !reads_color : reads_color && group.display == RdpDisplay::with_color;
    if (group.work == RdpWork::passes && group.display != RdpDisplay::off && is_crowded)
        return Miss{"the real display costs drawing more time than the model's does", 0.125};
    return std::nullopt;
}

std::string rdp_name(const RdpGroup& group) {
    constexpr std::array displays{"", "; display on", "; display on, in the colour's bank"};
    return fmt::format("{}{}{}", group.what, group.z_with_color ? "; z in the colour's bank" : "",
                       displays[static_cast<std::size_t>(group.display)]);
}

}  // namespace

FigureTable n64_figures() {
    FigureTable table{
        "Nintendo 64, ms for a rectangle of 320x240",
        "All 100 figures of `sample_results.txt` in the RDP-Timing-Tests project, against the "
        "`n64` preset. Each is the\n"
        "mean of its counter `Buf`. The chip takes one or two cycles for a pixel, and may read the "
        "colour that is there.\n"
        "Colour, z and the display each have a bank of their own, unless a line says otherwise. "
        "Three constants are\n"
        "calibrated: a burst's overhead, a read's latency and the cost of a row miss.",
        {},
        Evidence::hardware,
        {"1 cycle", "2 cycles", "1 cycle, colour read", "2 cycles, colour read"}};
    for (const RdpGroup& group : rdp_groups) {
        for (int i = 0; i < int_size(group.ms); ++i) {
            Figure figure{rdp_name(group), group.ms[to_size(i)], 0, tolerance::drawing_speed,
                          i == group.calibrated ? Basis::calibrated : Basis::predicted};
            if (group.work == RdpWork::passes_unwritten) {
                figure.basis = Basis::not_modelled;
                figure.miss = {"a pixel that passes the depth test always writes its z"};
            } else {
                figure.simulated = rdp_ms(group, 1 + i % 2, i >= 2);
                figure.miss = rdp_miss(group, i);
            }
            table.figures.push_back(figure);
        }
    }
    return table;
}

}  // namespace rasterlab
