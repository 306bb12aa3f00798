#include <fmt/format.h>

#include <array>

#include "support/figure_tools.hpp"
#include "support/measured_figures.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// In the source's order: a line for each of `vdp_commands`, and in it each of `vdp_loads`.
constexpr auto vdp_bytes = std::to_array<std::array<int, 5>>({
    // 192 lines, blanking, NTSC, wide
    {1039, 1050, 1054, 1032, 1053},
    {729, 740, 740, 724, 739},
    {1446, 1471, 1474, 1302, 1336},
    {1940, 1944, 1961, 1864, 1901},
    {972, 976, 985, 933, 984},
    // 192 lines, blanking, NTSC, upright
    {1019, 1029, 1032, 1009, 1032},
    {725, 736, 736, 715, 732},
    {1414, 1440, 1444, 1275, 1310},
    {1868, 1871, 1887, 1843, 1856},
    {957, 961, 971, 944, 941},
    // 192 lines, blanking, PAL, wide
    {1802, 1813, 1815, 1682, 1815},
    {1265, 1275, 1275, 1257, 1274},
    {2512, 2538, 2541, 2212, 2302},
    {3360, 3362, 3380, 3238, 3275},
    {1684, 1688, 1697, 1637, 1638},
    // 192 lines, blanking, PAL, upright
    {1765, 1776, 1778, 1756, 1778},
    {1258, 1268, 1269, 1245, 1261},
    {2461, 2485, 2488, 2220, 2254},
    {3229, 3231, 3247, 3203, 3240},
    {1659, 1662, 1670, 1602, 1630},
    // 192 lines, picture, NTSC, wide
    {1916, 2673, 2854, 1156, 2853},
    {1339, 1971, 2003, 771, 2002},
    {2111, 3799, 3996, 1165, 3618},
    {4005, 4195, 5313, 1935, 5139},
    {1908, 2106, 2668, 969, 2604},
    // 192 lines, picture, NTSC, upright
    {1916, 2659, 2796, 1132, 2795},
    {1332, 1955, 1993, 705, 1981},
    {2093, 3689, 3914, 1153, 3477},
    {3920, 4120, 5094, 1938, 5031},
    {1869, 2106, 2626, 969, 2547},
    // 192 lines, picture, PAL, wide
    {1915, 2673, 2854, 1156, 2854},
    {1339, 1971, 2004, 679, 2002},
    {2111, 3797, 3996, 1165, 3528},
    {4005, 4195, 5313, 2123, 5140},
    {1908, 2106, 2668, 969, 2604},
    // 192 lines, picture, PAL, upright
    {1916, 2659, 2796, 1132, 2675},
    {1332, 1955, 1993, 755, 1981},
    {2095, 3689, 3914, 1153, 3544},
    {3922, 4120, 5094, 2109, 5021},
    {1869, 2106, 2627, 1135, 2547},
    // 212 lines, blanking, NTSC, wide
    {741, 752, 755, 732, 755},
    {518, 530, 530, 514, 530},
    {1027, 1051, 1055, 923, 959},
    {1384, 1387, 1403, 1320, 1358},
    {694, 696, 706, 639, 659},
    // 212 lines, blanking, NTSC, upright
    {726, 738, 740, 717, 739},
    {517, 527, 526, 509, 523},
    {1005, 1030, 1036, 903, 939},
    {1335, 1340, 1356, 1311, 1348},
    {682, 687, 696, 670, 683},
    // 212 lines, blanking, PAL, wide
    {1502, 1514, 1517, 1402, 1517},
    {1053, 1065, 1064, 1047, 1064},
    {2094, 2120, 2122, 1887, 1923},
    {2804, 2807, 2822, 2699, 2730},
    {1405, 1408, 1418, 1394, 1416},
    // 212 lines, blanking, PAL, upright
    {1472, 1484, 1486, 1463, 1485},
    {1049, 1060, 1061, 1031, 1053},
    {2049, 2077, 2080, 1849, 1883},
    {2697, 2700, 2716, 2671, 2708},
    {1383, 1389, 1396, 1343, 1321},
    // 212 lines, picture, NTSC, wide
    {2116, 2952, 3153, 1173, 3152},
    {1479, 2177, 2213, 850, 2211},
    {2329, 4193, 4413, 1284, 3996},
    {4422, 4631, 5869, 2342, 5672},
    {2106, 2325, 2946, 1275, 2942},
    // 212 lines, picture, NTSC, upright
    {2116, 2937, 3087, 1254, 3087},
    {1470, 2159, 2201, 745, 2188},
    {2312, 4074, 4322, 1284, 3915},
    {4331, 4548, 5626, 2138, 5619},
    {2063, 2324, 2901, 1069, 2881},
    // 212 lines, picture, PAL, wide
    {2115, 2952, 3152, 1275, 2955},
    {1479, 2176, 2213, 749, 2211},
    {2330, 4194, 4412, 1284, 3996},
    {4422, 4632, 5868, 2135, 5678},
    {2106, 2325, 2946, 1275, 2877},
    // 212 lines, picture, PAL, upright
    {2115, 2937, 3088, 1249, 3087},
    {1470, 2160, 2201, 745, 2178},
    {2313, 4074, 4321, 1271, 3914},
    {4330, 4548, 5627, 2328, 5619},
    {2063, 2324, 2901, 1069, 2881},
});

struct VdpCommand {
    const char* name;
    bool copies;
    const char* rop;
    // The gaps that openMSX measured, in ticks.
    int before_read;
    int between_rows;
};

constexpr auto vdp_commands = std::to_array<VdpCommand>({{"HMMM", true, "copy", 64, 64},
                                                         {"LMMM", true, "xor", 64, 64},
                                                         {"YMMM", true, "copy", 40, 0},
                                                         {"HMMV", false, "copy", 64, 56},
                                                         {"LMMV", false, "or", 64, 64}});

enum class VdpScreen : std::uint8_t { sprites, no_sprites, off };

struct VdpLoad {
    const char* name;
    VdpScreen screen;
    bool cpu_writes;
};

constexpr auto vdp_loads = std::to_array<VdpLoad>({{"sprites on", VdpScreen::sprites, false},
                                                   {"sprites off", VdpScreen::no_sprites, false},
                                                   {"screen off", VdpScreen::off, false},
                                                   {"sprites on, CPU", VdpScreen::sprites, true},
                                                   {"screen off, CPU", VdpScreen::off, true}});

struct VdpCase {
    /// The four choices are the bits of `number`, the first highest.
    explicit VdpCase(std::size_t number)
        : shown_lines((number & 8U) == 0 ? 192 : 212),
          in_blanking((number & 4U) == 0),
          all_lines((number & 2U) == 0 ? 262 : 313),
          is_upright((number & 1U) != 0) {}

    [[nodiscard]] std::string name() const {
        return fmt::format("{} of {}/{}, {}", in_blanking ? "blanking" : "picture", shown_lines,
                           all_lines, is_upright ? "upright" : "wide");
    }

    int shown_lines;
    bool in_blanking;
    int all_lines;
    bool is_upright;
};

/// The slots of a shown line without sprites.
std::string slots_without_sprites() {
    std::string slots = "6:118:8 162 170 182 188 214 220 246 252 278";
    for (int group = 310; group < 1174; group += 128) {
        for (const int tick : {0, 6, 32, 38, 64, 70, 96}) slots += fmt::format(" {}", group + tick);
    }
    return slots + " 1206 1212 1266:1322:8 1332 1342 1350 1358 1366";
}

MachineConfig vdp_for(const VdpCase& test, const VdpCommand& command, const VdpLoad& load) {
    constexpr int access_ticks = 6;
    Assignments settings{
        fmt::format("video.mode=5.369318 256 278 303 342 {} 230 233 {}", test.shown_lines,
                    test.all_lines),
        fmt::format("framebuffer.offscreen_rows={}", 512 - test.shown_lines),
        fmt::format("processor.cycles.read_word={}", command.before_read - access_ticks),
        fmt::format("processor.cycles.span_setup={}", command.between_rows),
        // A byte in 12 clocks of the Z80.
        fmt::format("host.mb_per_s={}", load.cpu_writes ? 3.579545 / 12 : 0)};
    if (load.screen == VdpScreen::no_sprites)
        settings.push_back("memory.slots=" + slots_without_sprites());
    MachineConfig machine = machine_with(settings, "v9938");
    if (load.screen == VdpScreen::off) machine.memory.slots = machine.memory.blank_slots;
    return machine;
}

/// The command begins with the picture or the blanking, and is stopped at its end.
double vdp_bytes_drawn(const VdpCase& test, const VdpCommand& command, const VdpLoad& load) {
    const char* const size = test.is_upright ? "40, 256" : "256, 40";
    const auto run =
        start(vdp_for(test, command, load),
              fmt::format("rop {}\n{}\n{}", command.rop, test.in_blanking ? "" : "wait_line 0",
                          command.copies ? fmt::format("blit 0, 256, {}, 0, 0", size)
                                         : fmt::format("fill_rect 0, 0, {}", size)));
    const Beam& beam = run->machine().beam();
    run->machine().run_until(
        Instant{test.in_blanking ? beam.line_start(beam.line_of(0)) : beam.frame_period()});
    return real(run->machine().processor_counters().pixels);
}

/// Where the model is more than 10% off. `line` is the place of a line of `vdp_bytes`.
std::optional<Miss> vdp_miss(std::size_t line, const VdpCommand& command, const VdpLoad& load) {
    const std::string_view name = command.name;
    const std::size_t number = line / vdp_commands.size();
    if (VdpCase(number).in_blanking) return std::nullopt;
    if (name == "LMMM" && load.screen == VdpScreen::sprites && !load.cpu_writes) {
        return Miss{
            "the gap of 32 ticks between the two reads just reaches the next slot in the model; "
            "the real chip seems to miss that slot",
            0.29};
    }
    if (name == "YMMM" && load.screen == VdpScreen::no_sprites) {
        return Miss{
            "the gap of 40 ticks just misses a slot that comes after 38; the real chip seems to "
            "reach that slot",
            0.25};
    }
    const bool measured_high = number == 7 || number == 12 || number == 14;
    if (name == "LMMV" && load.screen == VdpScreen::sprites && load.cpu_writes && measured_high) {
        return Miss{
            "with the CPU writing, the measured figures differ by up to 19% for the same work; the "
            "model gives the lower one",
            0.17};
    }
    return std::nullopt;
}

}  // namespace

FigureTable v9938_figures() {
    FigureTable table{"Yamaha V9938, bytes drawn",
                      "All 400 figures of the table `aTARGETS` in the vdpcmdx tool, measured on a "
                      "Sony HB-F1XD, against the\n"
                      "`v9938` preset. Its slots, and each command's gaps, are those that the "
                      "openMSX project measured with a logic\n"
                      "analyser. Nothing is calibrated.\n\n"
                      "A command runs through the picture or through the blanking of a frame, "
                      "whose shown lines and all lines are\n"
                      "given. Its rectangle is 256x40 (wide) or 40x256 (upright). HMMM and YMMM "
                      "copy bytes, and LMMM copies with a\n"
                      "raster op. HMMV fills bytes, and LMMV fills with a raster op. The CPU "
                      "writes a byte in every 12 of its clocks,\n"
                      "as the tool's code does.",
                      {},
                      Evidence::hardware};
    for (const VdpLoad& load : vdp_loads) table.columns.emplace_back(load.name);
    for (std::size_t line = 0; line < vdp_bytes.size(); ++line) {
        const VdpCase test(line / vdp_commands.size());
        const VdpCommand& command = vdp_commands[line % vdp_commands.size()];
        for (std::size_t i = 0; i < vdp_loads.size(); ++i) {
            table.figures.push_back({fmt::format("{}, {}", test.name(), command.name),
                                     std::to_string(vdp_bytes[line][i]),
                                     vdp_bytes_drawn(test, command, vdp_loads[i]),
                                     tolerance::drawing_speed, Basis::predicted,
                                     vdp_miss(line, command, vdp_loads[i])});
        }
    }
    return table;
}

}  // namespace rasterlab
