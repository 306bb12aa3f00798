// Each lesson shows what its text claims.
#include <fmt/ranges.h>
#include <set>

#include "files/input.hpp"
#include "guide/controls.hpp"
#include "guide/statistics.hpp"
#include "guide/subjects.hpp"
#include "host/commands.hpp"
#include "reports/verdict.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// A lesson after a click on one of its steps, and some frames.
class LessonStep {
public:
    LessonStep(const std::string& name, const std::string& value, int frames = 12)
        : project(at_step(name, value)), budget(compute_budget(project.machine())) {
        run(frames);
    }

    void run(int frames) {
        const Instant end = session.machine().beam().frame_start(
            session.machine().frame_counters().frames + frames);
        while (session.is_behind(end)) session.run_slice(end);
    }
    [[nodiscard]] std::string row(const std::string& name) const {
        const auto row =
            find_statistic(live_statistics(session, budget, FlickerWords(project.machine())), name);
        return row ? row->value : "no such row";
    }
    [[nodiscard]] double number(const std::string& name) const {
        std::string digits = row(name);
        std::erase(digits, ',');
        return std::stod(digits);
    }
    [[nodiscard]] std::string watched() const {
        return row(project.lesson().value_or(Lesson{}).watch);
    }

    Project project;
    Budget budget;
    Session session{project.machine(), project.program()};

private:
    static Project at_step(const std::string& name, const std::string& value) {
        Project project(fmt::format("{}{}.lesson", example_folder, name), {},
                        builtin_instructions());
        const Lesson lesson = project.lesson().value_or(Lesson{});
        project.load(project.request(), with_key({}, project.machine(), lesson.control, value));
        EXPECT_NE(lesson.step_of(project.machine()), nullptr) << name << " has no step " << value;
        return project;
    }
};

class Lessons : public CommandTest {
public:
    std::vector<Rgb> frame_of(const std::string& name, int frames,
                              const std::string& options) const {
        return png_colors(
            output_of(fmt::format("rasterlab run {}.lesson --headless --frames {} --png - {}",
                                  example(name), frames, options)));
    }
};

TEST_F(Lessons, EachStepRunsAndHasItsFigure) {
    for (const EmbeddedFile& file : lesson_files()) {
        const std::string name(file.name.substr(0, file.name.find('.')));
        const Lesson lesson = parse_lesson(file.text, name);
        for (const Lesson::Step& step : lesson.steps) {
            const LessonStep shown(name, step.value, 2);
            EXPECT_FALSE(shown.session.simulation().processor().fault()) << name;
            EXPECT_EQ(shown.watched() == "no such row", lesson.watch.empty()) << name;
            EXPECT_EQ(shown.budget.always_works(), name != "fifo" || step.value != "1")
                << name << step.value;
        }
    }
}

TEST_F(Lessons, TheDemoGainsFromEachStepUpInPlanes) {
    std::size_t before = 1;
    for (const int planes : {1, 2, 3, 4, 8, 16, 24}) {
        const LessonStep step("planes", std::to_string(planes), 0);
        EXPECT_EQ(step.number("colours"), 1 << planes);
        EXPECT_EQ(step.budget.framebuffer.bits, 640 * 480 * planes);
        const std::vector<Rgb> frame =
            frame_of("planes", 12,
                     fmt::format("--set {}", fmt::join(step.project.choice().settings, " --set ")));
        const std::size_t colors = std::set(frame.begin(), frame.end()).size();
        EXPECT_GT(2 * colors, 3 * before) << planes;
        before = colors;
    }
}

TEST_F(Lessons, TheTableMovesAPictureThatIsNotDrawn) {
    EXPECT_EQ(LessonStep("table", "indexed", 45).watched(), "0 pixel/s");
    EXPECT_FALSE(frame_of("table", 14, "") == frame_of("table", 15, ""));
    EXPECT_TRUE(frame_of("table", 14, "--set color.lut=none") ==
                frame_of("table", 15, "--set color.lut=none"));
}

TEST_F(Lessons, AHigherRateCuresFlickerAndCostsBandwidth) {
    const LessonStep slow("flicker", "15");
    const LessonStep fast("flicker", "100");
    EXPECT_THAT(slow.watched(), StartsWith("strong"));
    EXPECT_THAT(LessonStep("flicker", "30").watched(), StartsWith("strong"));
    EXPECT_THAT(LessonStep("flicker", "60").watched(), StartsWith("slight"));
    EXPECT_EQ(fast.watched(), "none");
    EXPECT_NEAR(fast.number("scan-out") / slow.number("scan-out"), 100.0 / 15, 0.1);
}

TEST_F(Lessons, InterlaceHalvesTheReadingAndOnlyDetailFlickers) {
    const LessonStep progressive("interlace", "false");
    const LessonStep interlaced("interlace", "true");
    EXPECT_NEAR(interlaced.number("scan-out"), progressive.number("scan-out") / 2, 0.2);
    EXPECT_EQ(progressive.row("flicker"), "none");
    EXPECT_EQ(interlaced.row("flicker"), "only in fine detail");
    EXPECT_EQ(interlaced.row("frame rate"), "50 Hz");
}

TEST_F(Lessons, VideoRamLeavesThePortToDrawing) {
    const LessonStep dram("memory", "dram");
    const LessonStep vram("memory", "vram");
    EXPECT_NEAR(dram.number("scan-out"), 50, 2);
    EXPECT_LT(vram.number("scan-out"), 2);
    EXPECT_GT(vram.number("program's pictures"), 2 * dram.number("program's pictures"));
}

TEST_F(Lessons, AFifoOfOneWordUnderflowsAndFourAreJustEnough) {
    const LessonStep one("fifo", "1", 2);
    const LessonStep four("fifo", "4");
    const LessonStep deep("fifo", "16");
    EXPECT_GT(one.number("underflow pixels"), 0.9 * 2 * 640 * 480);
    EXPECT_THAT(BudgetVerdict(one.project.machine(), one.budget).reasons,
                ElementsAre(HasSubstr("needs 4 words")));
    EXPECT_EQ(four.watched(), "0");
    EXPECT_EQ(deep.watched(), "0");
    EXPECT_LT(deep.number("scan-out"), four.number("scan-out"));
}

TEST_F(Lessons, ASecondBufferCuresTearing) {
    EXPECT_EQ(LessonStep("tearing", "1").watched(), "12 of 12");
    EXPECT_EQ(LessonStep("tearing", "2").watched(), "0 of 12");
}

TEST_F(Lessons, AWiderWordHelpsFillsMostAndSteepLinesNotAtAll) {
    const auto times = [](const char* bits) {
        const LessonStep step("costs", bits);
        const auto data = step.session.simulation().processor().data();
        return std::vector<double>(data.begin(), data.begin() + 3);  // line, fill, character
    };
    const auto narrow = times("8");
    const auto usual = times("32");
    const auto wide = times("128");
    EXPECT_GT(wide[0], 0);
    EXPECT_NEAR(wide[0], narrow[0], 1);
    EXPECT_LT(usual[1], narrow[1] / 3);
    EXPECT_LT(wide[1], usual[1]);
    EXPECT_GT(wide[2] / usual[2], wide[1] / usual[1]);
}

TEST_F(Lessons, TheFirstFormatOpensWhole) {
    const Project project(sample("lesson-1/buffers.lesson"), {}, builtin_instructions());
    const Lesson lesson = project.lesson().value_or(Lesson{});
    EXPECT_EQ(lesson.title + '|' + lesson.text + '|' + lesson.watch,
              "Two buffers|What a second buffer costs.|torn frames");
    ASSERT_EQ(lesson.steps.size(), 2U);
    EXPECT_EQ(lesson.step_of(project.machine()), &lesson.steps.front());
    EXPECT_EQ(lesson.steps.front().text, "Twice the memory.");
    EXPECT_EQ(project.base(), "vga");
    EXPECT_EQ(project.machine().framebuffer.buffers, 2);
    EXPECT_EQ(project.machine().memory.cycle, Duration{150'500});
}

TEST_F(Lessons, AFaultIsNamedWithItsPlace) {
    write("p.dl", "halt");
    const std::string head = "title = 'a'\ntext = 'b'\nprogram = 'p.dl'\n";
    const std::string control = head + "control = 'framebuffer.planes'\n";
    for (const auto& [text, place, cause] : std::vector<std::array<std::string, 3>>{
             {head + "contrl = 'x'", ":4:1:", "did you mean 'control'?"},
             {head + "control = 'planes'", ":4:11:", "unknown key"},
             {head + "control = 3", ":4:11:", "takes text"},
             {head + "[steps]\n1 = 'c'", ":5:1:", "'control' must come before"},
             {control + "[steps]\n1 = 'c'\n99 = 'd'", ":7:1:", "framebuffer.planes"},
             {control + "[machine]\nmemory.knd = 'dram'\n[steps]\n1 = 'c'", ":6:", "memory.kind"},
             {control, ":", "needs a section [steps]"},
             {"title = 'a'", ":", "needs a line text ="}}) {
        write("a.lesson", text);
        EXPECT_THAT(refusal_of("rasterlab run a.lesson --headless"),
                    AllOf(StartsWith("a.lesson" + place), HasSubstr(cause)));
    }
}

}  // namespace
}  // namespace rasterlab
