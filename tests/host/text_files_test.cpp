#include "files/input.hpp"
#include "files/palette_file.hpp"
#include "host/commands.hpp"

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

TEST_F(SavedAgain, PalettesModesFontsModelsAndPlainPicturesAreTheSame) {
    for (const auto& [name, use] : {std::pair{"palettes/four.gpl", ".palette X, \"f\"\npalette X"},
                                    {"palettes/four.pal", ".palette X, \"f\"\npalette X"},
                                    {"fonts/tiny.bdf", ".font X, \"f\"\nfont X"},
                                    {"format-2/tile.obj", ".mesh X, \"f\"\nmesh X"},
                                    {"format-2/wedge.stl", ".mesh X, \"f\"\nmesh X"},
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
        EXPECT_THAT(
            rgb_of(parse_palette(file_contents(sample("palettes/") + name), "f").content.colors),
            ElementsAre(0, 0xFF8000, 0x112233, 0xFFFFFF))
            << name;
    }
    for (const char* text : {"GIMP Palette\nChannels: RGBA\n#\n 17\t34  51 128 half\n", "#11223380",
                             "#123 navy", "JASC-PAL\n0100\n1\n17 34 51 255\n",
                             "; paint.net Palette File\nFF112233\n", "0x112233,"}) {
        EXPECT_THAT(rgb_of(parse_palette(text, "f").content.colors), ElementsAre(0x112233)) << text;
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

}  // namespace
}  // namespace rasterlab
