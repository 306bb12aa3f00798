// Putting a machine together: bases, a program's preset, and the keys that a machine ignores.
#include "host/commands.hpp"
#include "reports/json_report.hpp"
#include "runs/project.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

class Machines : public CommandTest {
public:
    /// Of `list keys`; null if it is not listed.
    nlohmann::json value_of(const std::string& key, const std::string& options) const {
        for (const auto& entry : json_of("list keys " + options)) {
            if (entry["name"] == key) return entry["value"];
        }
        return {};
    }
    std::string warnings_of(const std::string& arguments) const {
        const ShellResult result = run("rasterlab " + arguments);
        EXPECT_EQ(result.status, 0) << arguments << '\n' << result.err;
        return result.err;
    }
    void write_three_files() const {
        output_of("mkdir -p boards/chips");
        write("boards/chips/mode.txt", "Modeline \"m\" 1 32 34 38 40 8 9 10 12");
        write("boards/chips/a.toml",
              "base = \"vga\"\nvideo.mode = \"mode.txt\"\ndac.bits = 5\nmemory.fifo_words = 5");
        write("boards/b.toml", "dac.bits = 7\nbase = \"chips/a.toml\"");
        write("c.toml", "base = \"boards/b.toml\"\ncrt.gamma = 2");
    }
};

TEST_F(Machines, ABaseIsFoundFromTheFileThatNamesIt) {
    write_three_files();
    EXPECT_EQ(value_of("framebuffer.planes", "-m c.toml"), 4);
    EXPECT_EQ(value_of("memory.fifo_words", "-m c.toml"), 5);
    EXPECT_EQ(value_of("dac.bits", "-m c.toml"), 7);
    EXPECT_EQ(value_of("crt.gamma", "-m c.toml"), 2);
    EXPECT_EQ(output_of("cd boards/chips; rasterlab budget -m ../../c.toml --json"),
              output_of("rasterlab budget -m - --json <c.toml"));
    EXPECT_THAT(refusal_of("rasterlab sweep -m c.toml --vary dac.bits=4 --csv boards/b.toml"),
                HasSubstr("boards/b.toml"));
}

TEST_F(Machines, ABadBaseIsExplainedWhereItIsNamed) {
    output_of("mkdir d; ln -s d e");
    write("a.toml", "base = \"d/b.toml\"");
    const auto with_base = [&](const std::string& name) {
        write("d/b.toml", "\nbase = \"" + name + "\"");
        return refusal_of("rasterlab budget -m a.toml");
    };
    const auto there = StartsWith("d/b.toml:2:8: error: ");
    EXPECT_THAT(with_base("../a.toml"),
                AllOf(there, HasSubstr("own base: a.toml -> d/b.toml -> d/../a.toml")));
    EXPECT_THAT(with_base("../e/b.toml"), AllOf(there, HasSubstr("own base: d/b.toml -> ")));
    EXPECT_THAT(with_base("gone.toml"), AllOf(there, HasSubstr("d/gone.toml")));
    EXPECT_THAT(with_base("b"), AllOf(there, HasSubstr("did you mean 'b.toml'?")));
    EXPECT_THAT(with_base("vgaa"), AllOf(there, HasSubstr("did you mean 'vga'?")));
    write("d/c.toml", "\n\nmemory.page_cycle_ns = 900");
    EXPECT_THAT(with_base("c.toml"), StartsWith("d/c.toml:3:"));
}

TEST_F(Machines, SixteenFilesMayStandOnEachOther) {
    write("1.toml", "dac.bits = 3");
    for (int i = 2; i <= 17; ++i)
        write(fmt::format("{}.toml", i), fmt::format("base = \"{}.toml\"", i - 1));
    EXPECT_EQ(value_of("dac.bits", "-m 16.toml"), 3);
    EXPECT_THAT(refusal_of("rasterlab budget -m 17.toml"), HasSubstr("at most 16 files"));
}

TEST_F(Machines, ShardsOverFilesWithBasesJoin) {
    write_three_files();
    const std::string sweep =
        "rasterlab sweep --vary base=c.toml,boards/chips/a.toml --vary memory.bus_bits=8,16,32 "
        "--csv -";
    EXPECT_EQ(output_of(sweep),
              output_of(sweep + " --shard 1/2; " + sweep + " --shard 2/2 | tail -n+2"));
}

TEST_F(Machines, AChangeToABaseIsNoticedEvenWhileItIsMissing) {
    write_three_files();
    const MachineChoice choice{path("c.toml")};
    Project project(write("p.dl", "clear"), choice, builtin_instructions());
    const auto notices = [&] {
        return project.files_have_changed() || project.files_have_changed();
    };
    EXPECT_FALSE(notices());
    write("boards/chips/a.toml", "base = \"new.toml\"");
    EXPECT_TRUE(notices());
    EXPECT_THROW(project.load(project.path(), choice), InputError);
    write("boards/chips/new.toml", "framebuffer.planes = 2");
    EXPECT_TRUE(notices());
    project.load(project.path(), choice);
    EXPECT_EQ(project.machine().framebuffer.planes, 2);
}

TEST_F(Machines, AProgramNamesAPresetUnlessTheCommandLineDoes) {
    write("p.dl",
          ".machine \"video.mode=raw:16x8@60\"\n.machine \"VGA\"\nexpect PLANES, 4\nexpect WIDTH, "
          "16");
    output_of("rasterlab test p.dl; rasterlab asm p.dl -o p.dlb");
    const auto shown = [&](const std::string& arguments) {
        return json_of("run --headless " + arguments);
    };
    write("plain.dl", "expect PLANES, 4\nexpect WIDTH, 16");
    EXPECT_EQ(shown("p.dlb")["bus"], shown("plain.dl -m vga --mode raw:16x8@60")["bus"]);
    EXPECT_NE(shown("p.dlb")["bus"], shown("p.dlb -m default")["bus"]);
    EXPECT_THAT(output_of("rasterlab disasm p.dlb"), HasSubstr(".machine \"VGA\""));
    EXPECT_EQ(run("rasterlab test p.dl -m default").status, 1);

    write("t.dl",
          ".machine \"vga\"\n.test \"own\"\n.machine \"base=one-plane\"\nexpect PLANES, 1\n.end\n"
          ".test \"the file's\"\nexpect PLANES, 4\n.end");
    EXPECT_THAT(output_of("rasterlab test t.dl"), HasSubstr("2 passed"));
}

TEST_F(Machines, AProgramsBadPresetIsRefusedAtItsLine) {
    write("p.dl", "\n.machine \"amiga\"");
    EXPECT_THAT(refusal_of("rasterlab asm p.dl -m vga -o p.dlb"),
                AllOf(StartsWith("p.dl:2:10: "), HasSubstr("did you mean 'amiga-ocs'?")));
    write("p.dl", ".machine \"board.toml\"");
    EXPECT_THAT(refusal_of("rasterlab asm p.dl -o p.dlb"), HasSubstr("chosen with -m"));
}

TEST_F(Machines, AnIgnoredSettingGetsAWarningWithItsReason) {
    EXPECT_EQ(warnings_of("budget --set memory.banks=8"),
              "rasterlab: warning: memory.banks is ignored: it needs memory.kind = sdram\n");
    EXPECT_EQ(warnings_of("list keys --set memory.banks=8 --set memory.part=is42s16400j-7"), "");
    write("p.dl", ".machine \"host.burst_words=4\"");
    EXPECT_THAT(
        warnings_of("asm p.dl -o p.dlb"),
        StartsWith("p.dl:1:10: warning: host.burst_words is ignored: it needs host.mb_per_s"));
    EXPECT_EQ(warnings_of("budget -m " + sample("format-1/machine.toml")), "");
}

TEST_F(Machines, ASweepWarnsOfWhatAllItsRowsIgnore) {
    const std::string sweep =
        "sweep --mode raw:16x8@10000 --set memory.clock_mhz=50 --vary memory.banks=2,3,4 ";
    EXPECT_EQ(warnings_of(sweep + "--vary memory.kind=dram,sdram --shard 1/2"), "");
    EXPECT_EQ(warnings_of(sweep + "--vary memory.kind=dram,psram"),
              "rasterlab: warning: memory.banks is ignored: it needs memory.kind = sdram\n");
}

TEST_F(Machines, ListKeysShowsWhatAChosenMachineUses) {
    EXPECT_EQ(json_of("list keys").size(), machine_keys().size());
    EXPECT_THAT(output_of("rasterlab list keys"),
                AllOf(HasSubstr("\nmemory.serial_ns = "), HasSubstr(" memory.banks "),
                      Not(HasSubstr("memory.banks = "))));
    EXPECT_EQ(value_of("memory.rcd_ns", "-m vga"), nullptr);
    EXPECT_EQ(value_of("memory.rcd_ns", "--set memory.part=w9825g6kh-6"), 15);
    EXPECT_EQ(value_of("memory.cycle_ns", "--set memory.part=w9825g6kh-6"), nullptr);
    for (const EmbeddedFile& preset : presets()) {
        const std::string listed = output_of(fmt::format("rasterlab list keys -m {}", preset.name));
        write("listed.toml", listed);
        EXPECT_EQ(output_of("rasterlab list keys -m listed.toml"), listed);
    }
}

TEST_F(Machines, ListPartsShowsEachWithItsKeys) {
    const auto listed = json_of("list parts");
    ASSERT_EQ(listed.size(), parts().size());
    EXPECT_EQ(listed[0]["name"], "44c251-10");
    EXPECT_EQ(listed[0]["set"]["memory.cycle_ns"], 190);
    EXPECT_THAT(output_of("rasterlab list parts"), testing::ContainsRegex("aps6404l +psram "));
}

/// Gives every key that the machine is said to ignore another value.
Description with_ignored_keys_changed(const MachineConfig& machine, Dice& dice) {
    Description changed;
    changed.load_file(to_machine_file(machine), "saved");
    for (const auto& key : machine_keys()) {
        if (key.is_used_by(machine)) continue;
        MachineConfig trial = machine;
        while (key.get(trial) == key.get(machine)) {
            const auto choice = to_size(dice.between(0, 99));
            if (std::holds_alternative<bool>(key.initial)) key.set(trial, choice % 2 == 0);
            key.try_set(trial, key.choices.empty()
                                   ? KeyValue{std::int64_t{dice.pick({0, 1, 2, 4, 16, 77, 900})}}
                                   : key.choices[choice % key.choices.size()]);
        }
        changed.set(key, key.get(trial));
    }
    return changed;
}

TEST_F(Machines, AnIgnoredKeyNamesTheWidestThingThatItLacks) {
    const auto warning = [&](const std::string& options) {
        return run("rasterlab budget " + options).err;
    };
    EXPECT_THAT(warning("-m fpga-sdram --set framebuffer.kind=bands --set memory.banks=2"),
                HasSubstr("memory.banks is ignored: it needs a framebuffer.kind other than bands"));
    EXPECT_THAT(warning("-m esp32-s3 --set crt.phosphor=p1"),
                HasSubstr("it needs crt.kind = tube"));
    EXPECT_THAT(warning("--set processor.cycles.encode_run=2"),
                HasSubstr("it needs framebuffer.kind = runs"));
}

TEST(IgnoredKeys, ChangeNeitherTheBudgetNorARun) {
    for (int seed = 0; seed < case_count(120); ++seed) {
        Dice dice(seed);
        constexpr std::array kinds{tiny_machine, tiny_burst_machine, tiny_display_machine,
                                   tiny_display_machine};
        RandomMachine machine = kinds[to_size(seed) % kinds.size()](dice);
        if (dice.one_in(3)) machine.config.crt.kind = ScreenKind::panel;
        const std::string program = random_program(dice, machine.config);
        const auto results = [&](const MachineConfig& config) {
            const RunSummary run(*run_frames(config, program, 3));
            return Json{budget_json(config, compute_budget(config)), run_json(config, run)};
        };
        const Json changed = results(with_ignored_keys_changed(machine.config, dice).resolve());
        EXPECT_EQ(Json::diff(results(machine.config), changed).dump(), "[]") << machine.settings;
    }
}

}  // namespace
}  // namespace rasterlab
