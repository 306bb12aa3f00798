// Files in the shapes that people have them, which were once misread or refused.
#include "description/description.hpp"
#include "host/commands.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

class RealFiles : public CommandTest {
public:
    /// The size of the mode that `reference` picks from a file `f` of that text.
    std::string size_in(const std::string& text, const std::string& reference) const {
        output_of("cat >f <<'END'\n" + text + "\nEND");
        const nlohmann::json video = json_of("budget --mode '" + reference + "'")["video"];
        return fmt::format("{}x{}", video["width"].get<int>(), video["height"].get<int>());
    }
    void write_bytes(const std::string& name, const std::vector<int>& bytes) const {
        std::string escaped;
        for (const int byte : bytes) escaped += fmt::format("\\x{:02x}", byte);
        output_of(fmt::format("printf '{}' >{}", escaped, name));
    }
};

// CTA's mode 4 is 1280x720 and 16 is 1920x1080; DMT's 4 is 640x480 and 16 is 1024x768.
TEST_F(RealFiles, EachPortOfARaspberryPiHasItsOwnGroup) {
    const std::string ports = "hdmi_group:0=1\nhdmi_group:1=2\nhdmi_mode:0=16\nhdmi_mode:1=16";
    EXPECT_EQ(size_in(ports, "./f#1"), "1920x1080");
    EXPECT_EQ(size_in(ports, "./f#2"), "1024x768");
    EXPECT_EQ(size_in("hdmi_group=1\ndpi_group=2\nhdmi_mode=4", "./f"), "1280x720");
    EXPECT_EQ(size_in("hdmi_mode=4\nhdmi_group=1", "./f"), "1280x720");
    EXPECT_EQ(size_in("[HDMI:0]\nhdmi_group=1\n[HDMI:1]\nhdmi_mode=4\nhdmi_group=2", "./f"),
              "640x480");
    EXPECT_EQ(size_in("hdmi_group=1\nhdmi_mode=65\nhdmi_cvt=800 480 60", "./f"), "800x480");
    EXPECT_THAT(refusal_of("printf 'hdmi_group:1=1\\nhdmi_mode=4\\n' >f; rasterlab list modes ./f"),
                HasSubstr("for the same port"));
}

TEST_F(RealFiles, AMonitorShowsItsOwnModesWhateverRangeItStates) {
    // It lists 640x480@60, whose lines have 31.5 kHz, and states 48 to 75 Hz and 90 to 90 kHz.
    std::vector<int> edid{0, 255, 255, 255, 255, 255, 255, 0};
    edid.resize(128);
    edid[18] = 1;
    edid[19] = 4;
    edid[35] = 0x20;
    std::fill_n(edid.begin() + 38, 16, 1);
    std::ranges::copy(std::array{0, 0, 0, 0xFD, 0, 48, 75, 90, 90, 20, 1}, edid.begin() + 72);
    for (std::size_t i = 0; i < 127; ++i) edid[127] = (edid[127] + 256 - edid[i]) % 256;
    write_bytes("m.edid", edid);
    const auto passes = [&](const std::string& options) {
        return json_of("budget --monitor m.edid " + options)["feasible"].get<bool>();
    };
    EXPECT_TRUE(passes("--mode 640x480@60"));
    EXPECT_FALSE(passes("--mode 800x600@60"));
    EXPECT_FALSE(passes("--mode 640x480@60 --set crt.min_line_khz=40"));
}

TEST_F(RealFiles, ASmallBevelLeavesALargeFaceFlat) {
    // A square, and along two opposite sides a strip that falls away by 27 degrees.
    const ShellResult result = run(R"(
cat >plate.obj <<'END'
v -10 -10 0
v 10 -10 0
v 10 10 0
v -10 10 0
v 11 -10 -0.5
v 11 10 -0.5
v -11 -10 -0.5
v -11 10 -0.5
f 1 2 3 4
f 2 5 6 3
f 7 1 4 8
END
cat >p.dl <<'END'
.mesh PLATE, "plate.obj"
palette grey
light -2, 1, 1
mesh PLATE
read_pixel r0, 240, 240
read_pixel r1, 400, 240
expect_gt r0, 0
expect r0, r1
END
rasterlab test p.dl)");
    EXPECT_EQ(result.status, 0) << result.err;
}

TEST(BitFields, OfABmpMayLieAnywhere) {
    std::string bytes = "BM";
    // Two rows of one pixel, from the bottom. Red has 8 bits at 24, green 8 at 4, and blue 4 at 16.
    for (const std::uint32_t word : {74U, 0U, 66U, 40U, 1U, 2U, 0x200001U, 3U, 8U, 0U, 0U, 0U, 0U,
                                     0xFF000000U, 0xFF0U, 0xF0000U, 0x12030450U, 0xFF0F0000U}) {
        for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
    }
    EXPECT_THAT(rgb_of(parse_picture(bytes, "p.bmp").colors.cells()),
                ElementsAre(0xFF00FF, 0x124533));
    bytes.pop_back();
    EXPECT_THAT(error_of([&] { parse_picture(bytes, "p.bmp"); }), HasSubstr("cut short"));
}

TEST_F(RealFiles, AnOutputNamedForAnotherFormatGetsAWarning) {
    const std::string command = "rasterlab run --headless --frames 1 ";
    EXPECT_THAT(run(command + "--png t.gif").err, AllOf(HasSubstr("warning"), HasSubstr("--gif")));
    EXPECT_THAT(run(command + "--trace t.VCD").err, HasSubstr("--vcd writes"));
    EXPECT_EQ(run(command + "--png t.png").err, "");
}

TEST_F(RealFiles, APresetsDescriptionAgreesWithItsReport) {
    const std::string list = output_of("rasterlab list machines");
    EXPECT_THAT(list, HasSubstr("takes over a third of a DRAM's time"));
    EXPECT_THAT(json_of("budget -m vga")["bus"]["scanout"].get<double>(),
                AllOf(testing::Gt(1.0 / 3), testing::Lt(0.4)));
    for (const EmbeddedFile& preset : presets()) {
        const std::string report = machine_headline(machine_with({}, preset.name));
        for (const char* memory : {"static RAM", "SDRAM", "PSRAM", "DRAM"}) {
            if (std::string(preset.headline()).find(memory) == std::string::npos) continue;
            EXPECT_THAT(report, HasSubstr(memory)) << preset.name;
        }
    }
}

TEST_F(RealFiles, ALineBufferTakesBurstsThatAreLongerThanTheFifosKey) {
    const std::string board =
        "-m esp32-s3 --set memory.part=aps6404l --set memory.burst_words=1024 "
        "--set memory.arbitration=priority";
    EXPECT_THAT(refusal_of("rasterlab budget " + board), HasSubstr("memory.fifo_words"));
    const std::string buffered = board + " --set framebuffer.line_buffer=true";
    EXPECT_EQ(json_of("budget " + buffered)["feasible"], true);
    EXPECT_EQ(json_of("run --headless --frames 2 " + buffered)["underflow_pixels"], 0);
}

}  // namespace
}  // namespace rasterlab
