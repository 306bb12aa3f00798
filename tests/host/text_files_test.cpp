#include "files/input.hpp"
#include "files/palette_file.hpp"
#include "host/commands.hpp"
#include "modes/mode_file.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

/// Filters that save a text again as other tools do.
const std::vector<std::string> ways_to_save{R"(sed '1s/^/\xEF\xBB\xBF/')",
                                            "iconv -f UTF-8 -t UTF-16",
                                            "iconv -f UTF-8 -t UTF-16BE",
                                            "iconv -f UTF-8 -t WINDOWS-1252",
                                            R"(sed 's/$/\r/')",
                                            R"(tr '\n' '\r')",
                                            R"(tr ' ' '\t')",
                                            R"(sed 's/ /\xC2\xA0/g')",
                                            "tr a-z A-Z",
                                            "head -c -1",
                                            "gzip"};

class SavedAgain : public CommandTest {
public:
    /// `command` reads the file `f`.
    void expect_same_result(const std::string& clean, const std::string& command) const {
        const std::string expected = output_of(fmt::format("cp '{}' f; {}", clean, command));
        for (const std::string& way : ways_to_save)
            EXPECT_EQ(output_of(fmt::format("{} <'{}' >f; {}", way, clean, command)), expected)
                << clean << " after " << way;
    }
};

TEST_F(SavedAgain, AProgramDrawsTheSame) {
    expect_same_result(write("clean",
                             "; café\n.equ Size, 0x5\nmov r0, 2\nagain: rop xor\n"
                             "fill_rect r0, 1, Size, 2 // box\nloop r0, again\n"),
                       "rasterlab run f --headless --mode raw:8x4@60 --pixels -");
}

TEST_F(SavedAgain, AMachineIsTheSame) {
    expect_same_result(write("clean",
                             "# 15 µs\nbase = \"vga\"\n[memory]\nkind = \"vram\"\n"
                             "cycle_ns = 150.5\n[framebuffer]\nsplit_banks = false\n"),
                       "rasterlab budget -m ./f --json");
}

TEST_F(SavedAgain, PalettesModesFontsAndPlainPicturesAreTheSame) {
    for (const auto& [name, use] : {std::pair{"palettes/four.gpl", ".palette X, \"f\"\npalette X"},
                                    {"palettes/four.pal", ".palette X, \"f\"\npalette X"},
                                    {"fonts/tiny.bdf", ".font X, \"f\"\nfont X"},
                                    {"images/guns.ppm", ".image X, \"f\"\nimage 0, 0, X"}}) {
        write("p.dl", use);
        expect_same_result(sample(name), "rasterlab asm p.dl -o -");
    }
    expect_same_result(sample("modes/xorg-long.conf"), "rasterlab budget --mode ./f --json");
}

TEST_F(SavedAgain, ADecimalCommaIsNamed) {
    write("m.toml", "[memory]\ncycle_ns = 150,5\n");
    EXPECT_THAT(refusal_of("rasterlab budget -m m.toml"), HasSubstr("decimal comma"));
    write("mode", "Modeline \"a\" 25,175 640 656 752 800 480 490 492 525");
    EXPECT_THAT(refusal_of("rasterlab budget --mode ./mode"), HasSubstr("decimal comma"));
}

TEST(TextFile, Windows1252BecomesUtf8AndBinaryIsRefused) {
    EXPECT_EQ(decode_text("\x80 \xE9\r\n", "f"), "€ é\n");
    EXPECT_THAT(error_of([] { decode_text(std::string("ab\0c", 4), "f"); }), HasSubstr("not text"));
}

TEST(TextFile, TheLineOfWhatIsNotTextIsNamed) {
    EXPECT_THAT(error_of([] { decode_text("a\r\nb\r\n\x81 c", "f"); }),
                HasSubstr("line 3 has a byte of another encoding"));
    EXPECT_THAT(error_of([] { decode_text({"ab\n\0\n", 5}, "f"); }),
                HasSubstr("line 2 has a zero byte"));
}

TEST(PaletteFile, EachFormatGivesTheColours) {
    for (const char* name : {"four.gpl", "four.pal", "four.hex"}) {
        EXPECT_THAT(rgb_of(parse_palette(file_contents(sample("palettes/") + name), "f").colors),
                    ElementsAre(0, 0xFF8000, 0x112233, 0xFFFFFF))
            << name;
    }
    for (const char* text : {"GIMP Palette\nChannels: RGBA\n#\n 17\t34  51 128 half\n", "#11223380",
                             "#123 navy", "JASC-PAL\n0100\n1\n17 34 51 255\n",
                             "; paint.net Palette File\nFF112233\n", "0x112233,"}) {
        EXPECT_THAT(rgb_of(parse_palette(text, "f").colors), ElementsAre(0x112233)) << text;
    }
}

TEST(PaletteFile, AnErrorNamesItsLine) {
    for (const auto& [text, message] :
         {std::pair{"GIMP Palette\n0 256 0", "f:2:3: error: '256'"},
          {"JASC-PAL\n0100\n3\n0 0 0", "announces 3 colours, but has 1"},
          {"#000000\n#12345", "f:2:1: error: expected a colour"},
          {"GIMP Palette\n", "no colours"}}) {
        EXPECT_THAT(error_of([bytes = text] { parse_palette(bytes, "f"); }), HasSubstr(message));
    }
}

using Palettes = CommandTest;

TEST_F(Palettes, OneLongerThanTheTableSaysSo) {
    write("p.dl", fmt::format(".palette P, \"{}\"\npalette P", sample("palettes/four.gpl")));
    const ShellResult result = run("rasterlab run p.dl --headless --set framebuffer.planes=1");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, AllOf(StartsWith("p.dl:1:10: warning"), HasSubstr("4 colours")));
}

class ModeFiles : public CommandTest {
public:
    static VideoTiming svga() { return parse_mode("dmt:0x09").value(); }
    [[nodiscard]] std::string modeline_of(const std::string& mode) const {
        return json_of("budget --mode '" + mode + "'")["video"]["modeline"];
    }
};

TEST_F(ModeFiles, EachFormatGivesTheSameNumbers) {
    for (const auto& entry : std::filesystem::directory_iterator(sample("modes"))) {
        const ModeList list = parse_mode_file(file_contents(entry.path()), "f");
        EXPECT_EQ(to_modeline(list.modes.front().timing), to_modeline(svga())) << entry.path();
    }
}

TEST_F(ModeFiles, PastedTextIsReadByItsNumbers) {
    for (const char* text :
         {"$ gtf 800 600 60\n\n  # 800x600 @ 60.00 Hz\n"
          "  Modeline \"800x600_60.00\"  40.00  800 840 968 1056  600 601 605 628  +HSync +Vsync\n",
          "# xrandr --newmode “1024x768_75” 40 800 840 968 1056 600 601 605 628 +VSYNC +hsync",
          "\x1B[01;31m\x1B[KModeline\x1B[m\x1B[K x 40 800 840 968 1056 600 601 605 628 +hsync "
          "+vsync",
          "#Modeline \"old\" 1 2 3 4 5 6 7 8 9\nmodeline x 40 800 840 968 1056 600 601 605 628 "
          "+hsync +vsync # new"}) {
        const ModeList list = parse_mode_file(text, "f");
        ASSERT_EQ(list.modes.size(), 1) << text;
        EXPECT_EQ(to_modeline(list.modes[0].timing), to_modeline(svga())) << text;
    }
}

TEST_F(ModeFiles, TheOutputOfCvtIsAMode) {
    EXPECT_EQ(output_of("cvt -r 1920 1200 | rasterlab budget --mode - | grep Modeline"),
              modeline_of("cvt-rb:1920x1200@60") + '\n');
}

TEST_F(ModeFiles, AnEdidListsWhatEdidDecodeDoesAsHexAndBinary) {
    const std::string hex = file_contents(sample("modes/edid.hex"));
    write("edid.bin", edid_from_hex(hex));
    const std::string decoded = output_of("edid-decode edid.bin");
    EXPECT_EQ(decoded, output_of("edid-decode " + sample("modes/edid.hex")));
    std::vector<std::string> listed;
    for (const auto& mode : json_of("list modes edid.bin"))
        listed.push_back(mode["video"]["modeline"]);
    for (const auto& [theirs, ours] : {std::pair{"DMT 0x04", "dmt:0x04"},
                                       {"DMT 0x10", "dmt:0x10"},
                                       {"DMT 0x23", "dmt:0x23"},
                                       {"VIC   4", "vic:4"},
                                       {"VIC  17", "vic:17"},
                                       {"1920x1080i", "vic:5"}}) {
        EXPECT_THAT(decoded, HasSubstr(theirs));
        EXPECT_THAT(listed, testing::Contains(modeline_of(ours)));
    }
    std::string damaged = read("edid.bin");
    damaged[60] ^= 1;
    EXPECT_THAT(error_of([&] { parse_mode_file(damaged, "f"); }), HasSubstr("checksum"));
}

TEST_F(ModeFiles, SeveralModesAreListedAndPickedByNameRateOrNumber) {
    write("modes",
          "Modeline \"small\" 25.175 640 656 752 800 480 490 492 525\n"
          "Modeline \"large\" 40 800 840 968 1056 600 601 605 628 +hsync +vsync");
    EXPECT_THAT(refusal_of("rasterlab budget --mode ./modes"),
                AllOf(HasSubstr("small"), HasSubstr("large"), HasSubstr("#NAME")));
    for (const char* pick : {"./modes#large", "modes#800x600@60", "modes#2"})
        EXPECT_EQ(modeline_of(pick), to_modeline(svga())) << pick;
}

}  // namespace
}  // namespace rasterlab
