#include <set>

#include "description/keys.hpp"
#include "host/commands.hpp"
#include "sweep/figures.hpp"
#include "sweep/key_words.hpp"

namespace rasterlab {
namespace {

class Plots : public CommandTest {
protected:
    void plot(const std::string& options) { output_of("rasterlab sweep --plot p.svg " + options); }
    std::string xpath(const std::string& query) {
        return output_of("xmllint --xpath '" + query + "' p.svg");
    }
    int count(const std::string& test) { return std::stoi(xpath("count(//*[" + test + "])")); }
    int count_of_text(const std::string& text) { return count("text()=\"" + text + "\""); }
};

TEST_F(Plots, OneKeyOfNumbersIsACurve) {
    plot("--vary dac.max_mhz=10:50:10 --figure max_field_hz");
    // The DAC needs 25.175 MHz, and the legend has a dot too.
    EXPECT_EQ(count(R"(local-name()="circle")"), 3 + 1);
    EXPECT_EQ(count_of_text("Highest field rate that fits (Hz)"), 1);
}

TEST_F(Plots, NamesAreBarsAsHighAsTheirFigures) {
    plot("--set memory.kind=dram --vary video.mode=640x480@60,1024x768@60 --figure pixel_clock_hz");
    EXPECT_EQ(count(R"(local-name()="circle" or @stroke-width)"), 0);
    const auto height = [&](const char* test) {
        return std::stod(xpath(fmt::format("string(//*[@width > 20 and {}]/@height)", test)));
    };
    // The DRAM cannot feed the second, so its bar is hollow.
    EXPECT_NEAR(height("@fill-opacity") / height(R"(@fill="#0072B2")"), 65 / 25.175, 0.001);
    EXPECT_EQ(count_of_text("Video mode"), 1);
    EXPECT_EQ(count_of_text("25.2"), 1);
}

TEST_F(Plots, TwoKeysAreAMapWithAColourScale) {
    plot("--vary dac.max_mhz=10:50:10 --vary dac.bits=4,6,8 --figure max_pixel_clock_hz");
    EXPECT_EQ(count_of_text("×"), 2 * 3);
    EXPECT_EQ(count_of_text("DAC width (bits)"), 1);
    EXPECT_EQ(count_of_text("Highest pixel clock that fits (MHz)"), 1);
    EXPECT_EQ(count_of_text("45"), 1);  // only the scale has that
    EXPECT_EQ(count_of_text("an error"), 0);
}

TEST_F(Plots, CurvesThatCoincideTakeTurns) {
    plot("--curves --vary video.refresh_hz=50,60 --vary dac.bits=4,6,8");
    EXPECT_EQ(count(R"(@stroke-dasharray="7 14")"), 3);
    std::set<int> phases;
    std::vector<double> radii;
    for (int curve = 1; curve <= 3; ++curve) {
        phases.insert(std::stoi(xpath(fmt::format("string((//@stroke-dashoffset)[{}])", curve))) %
                      21);
        radii.push_back(std::stod(xpath(fmt::format("string((//@r)[{}])", 2 * curve))));
    }
    EXPECT_EQ(phases.size(), 3);
    EXPECT_GT(radii[0], radii[1]);
    EXPECT_GT(radii[1], radii[2]);
    plot("--curves --vary video.refresh_hz=50,60 --vary memory.kind=dram,vram");
    EXPECT_EQ(count("@stroke-dasharray"), 0);
}

TEST_F(Plots, MarkWhatFitsOnlyWithDrawingIdle) {
    const std::string snow = " --vary memory.arbitration=steal,processor";
    for (const std::string& keys :
         {snow, "--vary dac.bits=4,6" + snow, "--curves --vary dac.bits=4,6" + snow}) {
        plot(keys);
        EXPECT_EQ(count_of_text("fits only with drawing idle"), 1) << keys;
        EXPECT_EQ(count_of_text("breaks a limit"), 0) << keys;
    }
}

TEST_F(Plots, TellWhatIsBeatenFromWhatFails) {
    plot("--vary dac.max_mhz=20,30,40 --vary dac.bits=4,6 --where feasible --cheapest");
    EXPECT_EQ(count(R"(@fill="#f3f3f3")"), 2 + 1);  // and one in the legend
    EXPECT_EQ(count(R"(@fill="#cdd6e0")"), 3 + 1);
}

TEST_F(Plots, NameAModeOfNumbersByItsSize) {
    plot("--vary 'video.mode=timing:9 480 2 41 2 272 2 10 2,pal'");
    EXPECT_EQ(count_of_text("480x272@59.94"), 1);  // 9 MHz over 525 x 286
}

TEST_F(Plots, AnAxisReachesBelowZero) {
    plot("--vary video.refresh_hz=50:120:10 --figure margin");
    EXPECT_EQ(count_of_text("-20"), 1);
    EXPECT_EQ(count("@cy > 66 + 340"), 0);
}

TEST_F(Plots, TakeATablesHeadingAndNameOnlyWhatIsFixed) {
    plot("--set dac.bits=5 --set crt.gamma=2 --vary dac.bits=4,6 --figure 'max Hz'");
    EXPECT_THAT(read("p.svg"), AllOf(HasSubstr("Highest field rate"), HasSubstr("crt.gamma=2"),
                                     Not(HasSubstr("dac.bits=5"))));
    plot("--vary dac.bits=4,6 --figure flicker");
    EXPECT_THAT(read("p.svg"), HasSubstr("A white screen flickers"));
}

TEST_F(Plots, SayWhenAFigureIsUnknownOrAbsent) {
    const std::string sweep = "rasterlab sweep --vary dac.bits=4 --plot p.svg --figure ";
    EXPECT_THAT(refusal_of(sweep + "speed"), HasSubstr("budget.bus.free"));
    EXPECT_THAT(refusal_of(sweep + "max_feld_hz"), HasSubstr("max_field_hz"));
    EXPECT_THAT(refusal_of(sweep + "limits.fofo.needed"), HasSubstr("unknown limit 'fofo'"));
    EXPECT_THAT(refusal_of(sweep + "torn_frames"), HasSubstr("needs a program"));
    EXPECT_THAT(run(sweep + "fusion_hz --set crt.kind=panel").err, HasSubstr("no row has"));
}

void expect_figures_in(const Json& row, const Json& part, const std::string& path) {
    if (part.is_number() || part.is_boolean()) {
        const Column figure = find_figure("", path, true);
        EXPECT_EQ(figure.value_in(row), part) << path;
        EXPECT_THAT(figure.label, Not(HasSubstr("NAME")));
        EXPECT_NE(figure.unit, "") << path;
    }
    if (!part.is_structured()) return;
    for (const auto& member : part.items()) {
        const Json& value = member.value();
        const std::string name = value.contains("name") ? value.value("name", "") : member.key();
        expect_figures_in(row, value, path.empty() ? name : fmt::format("{}.{}", path, name));
    }
}

TEST_F(Plots, EveryNumberOfTheJsonIsAFigure) {
    write("p.dl", "fill_rect 1, 1, 9, 9\ntriangle 0, 0, 0, 1, 20, 0, 0, 1, 0, 20, 0, 1");
    for (const char* machine :
         {"--vary base=tv-625,console,stm32f429,scan-line,sgi-gtx,stellar-gs2000,stereo",
          "--vary framebuffer.kind=runs"}) {
        for (Json& row : Json::parse(
                 output_of(fmt::format("rasterlab sweep p.dl --frames 1 --json {}", machine)))) {
            ASSERT_TRUE(row.contains("run")) << row;
            row.erase("set");
            expect_figures_in(row, row, "");
        }
    }
}

TEST(Axes, NameEachKeyInWordsOfItsOwn) {
    EXPECT_EQ(key_in_words("memory.fifo_words"), "FIFO depth (words)");
    EXPECT_EQ(key_in_words("memory.rcd_ns"), "tRCD (ns)");
    EXPECT_EQ(key_in_words("crt.max_line_khz"), "Screen highest line (kHz)");
    std::set<std::string> all;
    for (const auto& key : machine_keys()) {
        const std::string words = key_in_words(key.name);
        EXPECT_EQ(words.find_first_of("._"), std::string::npos) << words;
        EXPECT_TRUE(all.insert(words).second) << words;
    }
}

}  // namespace
}  // namespace rasterlab
