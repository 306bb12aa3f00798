// Files of each released format, kept as they were written, open whole.
#include <sstream>

#include "host/commands.hpp"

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

TEST_F(StoredFiles, AMachineFileKeepsEveryValue) {
    const std::string listed = output_of("rasterlab list keys -m stored/machine.toml");
    std::istringstream stored(output_of("grep -v '^#\\|^base' stored/machine.toml"));
    int keys = 0;
    for (std::string line; std::getline(stored, line); ++keys)
        EXPECT_THAT(listed, HasSubstr(line + " "));
    EXPECT_EQ(keys, 60);
}

}  // namespace
}  // namespace rasterlab
