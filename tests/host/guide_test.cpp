// What a newcomer meets first: the short answer, the lists, the controls and the map.
#include <filesystem>
#include <set>

#include "budget/budget.hpp"
#include "files/examples.hpp"
#include "files/input.hpp"
#include "guide/controls.hpp"
#include "guide/example_copy.hpp"
#include "guide/glossary.hpp"
#include "guide/subjects.hpp"
#include "guide/trade_offs.hpp"
#include "host/commands.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using Guide = CommandTest;

std::multiset<std::string_view> names_in(const std::vector<Subject>& subjects) {
    std::multiset<std::string_view> names;
    for (const Subject& subject : subjects) {
        for (const EmbeddedFile& file : subject.files) names.insert(file.name);
    }
    return names;
}

TEST_F(Guide, EachPresetExampleAndLessonIsListedOnce) {
    const std::vector all_presets(presets().begin(), presets().end());
    EXPECT_EQ(names_in(presets_by_subject()), names_in({{"", all_presets}}));
    std::vector programs(example_files().begin(), example_files().end());
    std::erase_if(programs, [](const EmbeddedFile& file) {
        return !file.name.ends_with(".dl") && !file.name.ends_with(".lesson");
    });
    std::vector<Subject> listed = examples_by_subject();
    listed.push_back({"", lesson_files()});
    EXPECT_EQ(names_in(listed), names_in({{"", programs}}));
    EXPECT_EQ(json_of("list examples").size(), programs.size());
}

TEST_F(Guide, TheAnswerComesFirstAndAgreesWithTheJson) {
    std::vector<std::string> machines{
        "-m fpga --set framebuffer.planes=32", "-m fpga-sdram --set memory.fifo_words=64",
        "--set framebuffer.kind=runs --set memory.kind=dram --set memory.bus_bits=8"};
    for (const char* preset :
         {"default", "cga-text", "esp32-s3", "fpga-sdram", "nasa-ii", "scan-line", "stereo"})
        machines.push_back(fmt::format("-m {}", preset));
    for (const std::string& machine : machines) {
        SCOPED_TRACE(machine);
        const std::string text = output_of("rasterlab budget " + machine);
        const auto json = json_of("budget " + machine);
        const std::string verdict = json["while_drawing"]["verdict"];
        EXPECT_THAT(text, AllOf(StartsWith("The design "), HasSubstr("\nModeline "),
                                Not(HasSubstr("phosphor"))));
        EXPECT_EQ(text.starts_with("The design works.\n"), verdict == "works");
        EXPECT_EQ(text.find("FAILS") != std::string::npos, verdict == "fails");
        EXPECT_LE(std::ranges::count(text, '\n'), 36);
    }
}

TEST_F(Guide, TheAnswerSaysWhyAndMentionsStrongFlicker) {
    // The mode's clock is 25.175 MHz.
    EXPECT_THAT(output_of("rasterlab budget --set dac.max_mhz=20"),
                StartsWith("The design FAILS on the DAC.\nThe pixel clock is 25.175 MHz, but the "
                           "DAC converts at only 20 MHz."));
    EXPECT_THAT(output_of("rasterlab budget --set video.refresh_hz=10"), HasSubstr("flickers"));
    EXPECT_THAT(output_of("rasterlab budget --set video.refresh_hz=10 --set crt.kind=panel"),
                Not(HasSubstr("flicker")));
}

TEST_F(Guide, TheMapIsRedWhereTheSerialPortIsTooSlow) {
    const Project project("", {.settings = {"dac.max_mhz=1000"}}, builtin_instructions());
    for (const int planes : {8, 16, 32}) {
        const std::vector<TradeOff> row =
            trade_offs_with(project.recipe(), project.machine(), planes);
        for (std::size_t i = 0; i < map_rates_hz.size(); ++i) {
            // 800 by 525 pixels, in words of 32 bits that come every 30 ns.
            const bool fits = 800.0 * 525 * map_rates_hz.at(i) * planes / 32 <= 1 / 30e-9;
            EXPECT_EQ(row.at(i).fit, fits ? TradeOff::Fit::works : TradeOff::Fit::fails)
                << row.at(i).text;
        }
        EXPECT_TRUE(row.front().flickers);
        EXPECT_FALSE(row.back().flickers);
    }
}

TEST_F(Guide, AMoveOnTheMapKeepsTheMapAndBringsTheTableBack) {
    Project project("", {}, builtin_instructions());
    const std::string identity = map_identity(project.recipe(), project.machine());
    for (const auto& [planes, lut] : {std::pair{24, LutKind::per_gun}, {2, LutKind::indexed}}) {
        project.load("", moved_to(project.recipe(), project.machine(), planes, 70).choice);
        EXPECT_EQ(project.machine().framebuffer.planes, planes);
        EXPECT_EQ(project.machine().color.lut, lut);
        EXPECT_NEAR(project.machine().mode().field_hz(), 70, 0.01);
        EXPECT_EQ(map_identity(project.recipe(), project.machine()), identity);
    }
    project.load("", with_key(project.choice(), project.machine(), "memory.kind", "dram"));
    EXPECT_NE(map_identity(project.recipe(), project.machine()), identity);
    EXPECT_EQ(place_on_axis(map_planes, 5), 4);  // half way from the fourth row to the fifth
}

TEST_F(Guide, TheGlossaryIsPlainTextAndHasTheWindowsWords) {
    std::set<std::string> terms;
    for (const GlossaryEntry& entry : glossary()) {
        terms.insert(entry.term);
        EXPECT_EQ((entry.term + entry.meaning).find_first_of("[]`"), std::string::npos)
            << entry.term;
    }
    EXPECT_THAT(terms, testing::IsSupersetOf({"blanking", "bottleneck", "DAC", "FIFO", "full load",
                                              "scan-out", "tight", "underflow", "word"}));
}

TEST_F(Guide, ARemedyMendsTheProject) {
    Project project("", {.settings = {"memory.fifo_words=1", "memory.kind=dram"}},
                    builtin_instructions());
    const MachineChoice broken = project.choice();
    const std::vector<Remedy> remedies = remedies_for(project.recipe());
    ASSERT_FALSE(remedies.empty());
    for (const Remedy& remedy : remedies) {
        project.load("", with_settings(broken, remedy.settings));
        EXPECT_TRUE(compute_budget(project.machine()).always_works()) << remedy.what;
    }
}

TEST_F(Guide, ACopyHasItsFilesAndOverwritesNothing) {
    const std::string mine = write("cavern", "a file of the user's");
    const std::string folder = std::filesystem::path(mine).parent_path().string();
    const std::string cavern = example_path("cavern.dl");
    EXPECT_EQ(copy_example(cavern, folder), folder + "/cavern-2/cavern.dl");
    output_of("rasterlab test cavern-2/cavern.dl\necho halt >cavern-2/cavern.dl");
    EXPECT_EQ(copy_example(cavern, folder), folder + "/cavern-3/cavern.dl");
    EXPECT_EQ(read("cavern") + read("cavern-2/cavern.dl"),
              "a file of the user's" + std::string("halt\n"));
    EXPECT_THAT(error_of([&] { copy_example(cavern, folder + "/nowhere"); }),
                HasSubstr("cannot make this folder"));
}

TEST_F(Guide, EveryCopyOpensOnItsOwnMachine) {
    const std::string folder = std::filesystem::path(write("place", "")).parent_path().string();
    std::vector<Subject> subjects = examples_by_subject();
    subjects.push_back({"", lesson_files()});
    for (const std::string_view name : names_in(subjects)) {
        const std::string copy = copy_example(example_path(name), folder);
        EXPECT_EQ(error_of([&] { const Project project(copy, {}, builtin_instructions()); }),
                  "no error");
    }
}

}  // namespace
}  // namespace rasterlab
