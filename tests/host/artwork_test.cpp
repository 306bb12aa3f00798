// Sheets, frames, flips and maps.
#include "files/word_file.hpp"
#include "host/commands.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {
namespace {

const std::string spaced_sheet =
    ".picture SHEET\n9999999\n9129349\n9.39569\n9999999\n9789999\n.end\n";

std::string bench_error(const std::string& program, BenchOptions options = {}) {
    try {
        Bench(std::move(options)).run(program);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "no error";
}

TEST(Artwork, ASheetIsCutWithItsMarginAndSpacingAndARegisterChooses) {
    Bench bench{{.width = 8, .height = 2}};
    bench.run(spaced_sheet + R"(.frames F, SHEET, 2, 2, 1, 1
.crop PART, SHEET, 1, 4, 2, 1
.frames LIST, PART, F[0]
expect F.count, 2
mov r3, 1
image 0, 0, F[r3]
image F.width, 0, LIST[r3], flip_x
image 4, 0, F[1], flip_y
image 6, 0, LIST[r0])");
    EXPECT_THAT(bench, ShowsPicture("34215678 563.34.."));
}

TEST(Artwork, ASpriteFlipsWithinItsPictureAndIsNotStoredAgain) {
    Bench bench{{.width = 4, .height = 2, .settings = {"sprites.count=1"}}};
    const std::string picture = ".picture P\n12.\n345\n.end\n";
    EXPECT_GT(bench.run(picture + "sprite 0, 0, 0, P").writes, 0);
    EXPECT_EQ(bench.run(picture + "sprite 0, 0, 0, P, flip_x | flip_y").writes, 0);
    EXPECT_THAT(bench, ShowsOnScreen("543. .21."));
}

TEST(Artwork, AMapHasTiledsEmptyFlippedAndTurnedCells) {
    BenchOptions options{.width = 12,
                         .height = 2,
                         .settings = {"framebuffer.kind=cells", "framebuffer.cell_width=2",
                                      "framebuffer.cell_height=2"}};
    // Tiled turns a tile clockwise with the bits for the diagonal and for x.
    const std::string program =
        ".picture P\n12\n34\n.end\n.frames F, P\ntiles 5, F\n"
        "m: .word 0, -1, 0x80000000, 0x40000000, 0x20000000, 0xA0000000\ncell_map 0, 0, m, 6, 1, ";
    EXPECT_THAT(bench_error(program + "5", options),
                HasSubstr("set framebuffer.cell_flips to true"));
    options.settings.emplace_back("framebuffer.cell_flips=true");
    EXPECT_THAT(bench_error(program + "0", options), HasSubstr("load its tiles from 1 on"));
    Bench bench(options);
    bench.run(program + "5");
    EXPECT_THAT(bench, ShowsOnScreen("12..21341331 34..43122442"));
}

TEST(Artwork, ErrorsNameTheirPlace) {
    for (const auto& [text, message] :
         {std::pair{".crop C, SHEET, 5, 0, 3, 1",
                    "8:23: error: in this picture of 7x5, the crop's width is 3, outside 1 to 2"},
          {".crop C, 3, 0, 0, 1, 1", "expected the name of an image or a bitmap"},
          {".frames F, SHEET, 8, 1", "a frame's width is 8"},
          {".frames F, SHEET, 7, 2\nimage 0, 0, F[2]", "a frame from 0 to 1"},
          {".frames F, SHEET, 7, 2\nmov r2, 2\nimage 0, 0, F[r2]",
           "image: r2 is 2, but the frames are 0 to 1"},
          {".frames F, SHEET\nimage 0, 0, F", "choose one, as in NAME[r0]"},
          {".frames F, SHEET\nmask 0, 0, F[r0]", "expected the name of a .bitmap"},
          {"image 0, 0, SHEET[r0]", "only .frames can be chosen from"}})
        EXPECT_THAT(bench_error(spaced_sheet + text), HasSubstr(message));
}

TEST(Words, AreReadFromCsvAndFromReadmemh) {
    for (const char* text :
         {"1,-1,16\r\n-2147483647,0,2147483649\r\n", "\"1\"; -1; 0x10;\n-2147483647;0;2147483649;",
          "1\t-1\t16\n\n-2147483647\t0\t2147483649"}) {
        const WordTable table = parse_words(text, "m.csv").content;
        EXPECT_THAT(table.words, ElementsAre(1, -1, 16, -0x7FFFFFFF, 0, -0x7FFFFFFF)) << text;
        EXPECT_EQ(table.columns, 3);
    }
    const auto memh = parse_words("// a, b\n10 /* 1\n2 */ F_f\n@3 ffffffff", "data");
    EXPECT_THAT(memh.content.words, ElementsAre(16, 255, 0, -1));
    EXPECT_THAT(printed(memh.warnings),
                HasSubstr("data:4:1: warning: '@3' leaves words 2 to 2 at 0"));
    EXPECT_THAT(parse_words("10\n11", "a.csv").content.words, ElementsAre(10, 11));
    EXPECT_THAT(parse_words("10\n11", "a.hex").content.words, ElementsAre(16, 17));
    EXPECT_THAT(printed(parse_words("10\n11", "a.txt").warnings), HasSubstr("read as hex"));
}

TEST(Words, ErrorsNameTheirPlace) {
    for (const auto& [text, message] :
         {std::pair{"1,2,3\n4,5\n", "m.csv:2:3: error: this row has 2 values, and the first has 3"},
          {"1,2\n3,4,5", "m.csv:2:5:"},
          {"1,,2", "m.csv:1:3: error: a value is missing"},
          {"1,2.5", "m.csv:1:3: error: expected a whole number"},
          {"4294967296", "at most 32 bits"},
          {"", "no numbers"}})
        EXPECT_THAT(error_of([text = text] { parse_words(text, "m.csv"); }), HasSubstr(message));
}

using ArtworkFiles = CommandTest;

TEST_F(ArtworkFiles, ABinaryWithFramesPlaysAndListsAsItsSource) {
    output_of(
        "rasterlab asm " + example("cavern.dl") +
        " -o a.dlb; rasterlab disasm a.dlb -o b.dl; rasterlab asm b.dl -o b.dlb; cmp a.dlb b.dlb");
    const std::string shown = "rasterlab run --headless --frames 12 --raw - 2>/dev/null ";
    EXPECT_EQ(output_of(shown + "a.dlb | cksum"),
              output_of(shown + example("cavern.dl") + " | cksum"));
}

TEST_F(ArtworkFiles, JpegAndTgaHaveThePictureThatNetpbmWrote) {
    output_of("ppmpat -camo -randomseed=1 24 16 >a.ppm");
    const auto colors = [&](const std::string& command) {
        return rgb_of(parse_picture(output_of(command), "f").colors.cells());
    };
    for (const char* options : {"-rgb", "-rgb -norle", "-cmap", "-cmap -norle"})
        EXPECT_EQ(colors(fmt::format("pamtotga {} a.ppm", options)), colors("cat a.ppm"))
            << options;
    EXPECT_EQ(colors("ppmtopgm a.ppm | pamtotga -mono"), colors("ppmtopgm a.ppm"));
    for (const char* options : {"", "-progressive", "-greyscale"}) {
        const std::string writer = fmt::format("pnmtojpeg {} a.ppm", options);
        EXPECT_EQ(colors(writer), colors(writer + " | jpegtopnm")) << options;
    }
    for (const char* writer : {"pnmtojpeg", "pamtotga -rgb", "pamtotga -rgb -norle"})
        EXPECT_THAT(
            error_of([&] { colors(fmt::format("{} a.ppm >whole; head -c -30 whole", writer)); }),
            HasSubstr("cut short"));
}

}  // namespace
}  // namespace rasterlab
