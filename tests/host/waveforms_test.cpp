// Reading VCD, and finding the pins in it.
#include "host/measurements.hpp"
#include "waveforms/vcd_changes.hpp"

namespace rasterlab {
namespace {

/// Each word is `scope.name` or `scope.name:width`, and gets a code of its own.
std::string header_with(std::string_view signals) {
    std::string text = "$timescale 1ns $end\n";
    int code = 0;
    for (const std::string_view word : split_words(signals)) {
        const auto path = split(split(word, ':').front(), '.');
        for (std::size_t i = 0; i + 1 < path.size(); ++i)
            text += fmt::format("$scope module {} $end ", path[i]);
        text += fmt::format("$var wire {} c{} {} $end ",
                            split(word, ':').size() > 1 ? split(word, ':').back() : "1", code++,
                            path.back());
        for (std::size_t i = 0; i + 1 < path.size(); ++i) text += "$upscope $end ";
    }
    return text + "$enddefinitions $end\n";
}

std::string pins_in(std::string_view signals, const std::vector<std::string>& named = {}) {
    std::string text;
    for (const auto& [role, pin] : measured(header_with(signals), {}, named).pins)
        text += fmt::format("{}{}={}", text.empty() ? "" : " ", role_name(role), pin.name);
    return text;
}

TEST(Pins, AreTheOutermostAndOfOneFamily) {
    EXPECT_EQ(pins_in("t.d.hsync t.d.vsync t.d.de t.VGA_HS t.VGA_VS t.clk"),
              "hsync=t.VGA_HS vsync=t.VGA_VS clock=t.clk");
    EXPECT_EQ(pins_in("t.hsync t.vsync t.de t.vga_hsync_n t.vga_vsync_n t.clk t.clk_pix"),
              "hsync=t.vga_hsync_n vsync=t.vga_vsync_n clock=t.clk_pix");
    EXPECT_EQ(pins_in("o_hs o_vs o_rgb:16 hsync_count:10"),
              "hsync=o_hs vsync=o_vs red=o_rgb[15:11] green=o_rgb[10:5] blue=o_rgb[4:0]");
    EXPECT_EQ(pins_in("SDRAM_nRAS SDRAM_nCAS SDRAM_nWE SDRAM_BA:2 SDRAM_A:13 we addr:16 cs clk"),
              "ras=SDRAM_nRAS cas=SDRAM_nCAS we=SDRAM_nWE ba=SDRAM_BA a=SDRAM_A sdram_clock=clk");
}

TEST(Pins, AreNotGuessed) {
    EXPECT_THAT(error_of([] { pins_in("t.vga_hs t.vga_vs t.lcd_hs t.lcd_vs"); }),
                HasSubstr("several signals could be hsync: t.lcd_hs, t.vga_hs; pick one with "
                          "--signal hsync=NAME"));
    EXPECT_EQ(pins_in("t.vga_hs t.vga_vs t.lcd_hs t.lcd_vs", {"hsync=lcd_hs"}),
              "hsync=t.lcd_hs vsync=t.lcd_vs");
    EXPECT_THAT(error_of([] { pins_in("t.one t.two"); }),
                HasSubstr("The dump begins with: t.one, t.two"));
    EXPECT_THAT(error_of([] { pins_in("t.hsync t.d.vsync"); }),
                HasSubstr("there is no vsync beside t.hsync"));
    EXPECT_THAT(error_of([] { pins_in("hsync vsync", {"de=dee"}); }), HasSubstr("no such wire"));
    EXPECT_THAT(error_of([] { pins_in("hsync vsync", {"hue=x"}); }), HasSubstr("'hue' is no role"));
}

TEST(Pins, CanBeBitsOfABus) {
    EXPECT_EQ(pins_in("t.out:8", {"hsync=out[7]", "vsync=out[3]", "red=out[0],out[4]"}),
              "hsync=t.out[7] vsync=t.out[3] red=t.out[0],t.out[4]");
    EXPECT_THAT(error_of([] { pins_in("t.out:8", {"hsync=out[8]"}); }),
                HasSubstr("it has the bits 7 to 0"));
}

/// The time and the level of the first signal, after each step.
std::string steps_of(const std::string& dump) {
    DumpWords words(stream_of(dump), "d.vcd");
    const VcdHeader header(words, [](std::string_view name) { return name == "a"; });
    VcdChanges changes(words, header);
    const PinLevel& level = changes.watch(header.signals.at(0).parts);
    std::string text;
    while (changes.step())
        text += fmt::format("{}:{:x}/{:x} ", changes.time().time_since_epoch().count(), level.bits,
                            level.unknown);
    return text;
}

TEST(VcdReader, KnowsTheHabitsOfEachSimulator) {
    EXPECT_EQ(
        steps_of(
            "$timescale\n 1 fs\n$end $scope module e $end $upscope $end $comment $var x $end\r\n"
            "$var reg 4 !!! a[3:0] $end $var real 64 r t $end $enddefinitions $end\r\n"
            "#0 $dumpvars bU !!! r1.5 r $end #2000 b1 !!! #3000 bz0 !!! #3000 $comment #1 $end "
            "#5000 bHL1X !!!\n"),
        "0:0/f 2:1/0 3:0/e 5:a/1 ");
    EXPECT_EQ(steps_of("$timescale 10ns $end $var wire 1 # a [1] $end $var wire 1 $ a [0] $end "
                       "$enddefinitions $end #1 1# #2 0$\n"),
              "10000:2/1 20000:2/0 ");
}

TEST(VcdReader, NamesTheLineOfWhatIsBroken) {
    const std::string header =
        "$timescale 1ns $end\n$var wire 2 ! a $end\n$enddefinitions $end\n#5\n";
    for (const auto& [line, cause] : {std::pair{"b12 !", "'12' is no value"},
                                      {"1?", "no $var has the code '?'"},
                                      {"#4", "the time goes back"},
                                      {"#1e9", "'#1e9' is no time"},
                                      {"#99999999999999999", "'#99999999999999999' is no time"},
                                      {"?", "expected a time or a value"},
                                      {"$var", "'$var' cannot stand after"}}) {
        const std::string dump = header + line + "\n#6\n";
        EXPECT_THAT(error_of([&] { steps_of(dump); }),
                    StartsWith(fmt::format("d.vcd:5:1: error: {}", cause)));
    }
    EXPECT_THAT(error_of([] { steps_of("hello\n"); }), HasSubstr("neither VCD nor FST"));
    EXPECT_THAT(error_of([] { steps_of("$var wire 1 ! a $end\n"); }),
                HasSubstr("ends before $enddefinitions"));
    EXPECT_THAT(error_of([&] { steps_of(header + 'b' + std::string(3'000'000, '0')); }),
                HasSubstr("a word may have at most"));
}

}  // namespace
}  // namespace rasterlab
