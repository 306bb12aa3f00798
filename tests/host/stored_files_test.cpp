// Files of each released format, kept as they were written, open whole.
#include "host/commands.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

class StoredFiles : public CommandTest {
public:
    void SetUp() override { output_of("ln -s '" + sample("format-1") + "' stored"); }
};

TEST_F(StoredFiles, ABinaryReadsAsItsSourceDoes) {
    const std::string listing = output_of("rasterlab disasm stored/program.dlb");
    EXPECT_THAT(listing, AllOf(HasSubstr("rop or_inverted"), HasSubstr("palette reset")));
    EXPECT_EQ(listing, output_of("rasterlab asm stored/program.dl -o - | rasterlab disasm -"));
}

TEST_F(StoredFiles, ABinaryAndItsSourcePassTheirChecksAndShowTheSame) {
    const auto shown_by = [&](const std::string& program) {
        EXPECT_EQ(json_of("run --headless --raw shown " + program)["halted"], true);
        return output_of("cat shown");
    };
    EXPECT_TRUE(shown_by("stored/program.dlb") == shown_by("stored/program.dl"));
    EXPECT_THAT(output_of("rasterlab test stored/program.dl"), HasSubstr("1 passed, 0 failed"));
}

TEST_F(StoredFiles, ABinaryWithMeshesReadsAndDrawsAsItsSourceDoes) {
    output_of("ln -s '" + sample("format-2") + "' second");
    EXPECT_EQ(output_of("rasterlab disasm second/program.dlb"),
              output_of("rasterlab asm second/program.dl -o - | rasterlab disasm -"));
    EXPECT_EQ(json_of("run --headless second/program.dlb")["halted"], true);
    EXPECT_THAT(output_of("rasterlab test second/program.dl"), HasSubstr("1 passed, 0 failed"));
}

TEST_F(StoredFiles, ABinaryWithFramesPassesItsChecksAsItsSourceDoes) {
    output_of("ln -s '" + sample("format-3") + "' third");
    EXPECT_THAT(output_of("rasterlab disasm third/program.dlb"), HasSubstr("frames2[r0], flip_x"));
    EXPECT_THAT(output_of("rasterlab test third/program.dl third/program.dlb"),
                HasSubstr("2 passed, 0 failed"));
}

TEST_F(StoredFiles, AMachineFileKeepsEveryValue) {
    const std::string listed = output_of("rasterlab list keys -m stored/machine.toml");
    const std::string stored = output_of("grep -v '^#\\|^base' stored/machine.toml");
    const auto lines = split(trim(stored), '\n');
    for (const std::string_view line : lines)
        EXPECT_THAT(listed, HasSubstr(std::string(line) + " "));
    EXPECT_EQ(lines.size(), 60);
}

}  // namespace
}  // namespace rasterlab
