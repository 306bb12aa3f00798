// Folders include each other one way only.
#include <gmock/gmock.h>

#include <filesystem>
#include <map>
#include <set>

#include "support/shell.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using Includes = std::map<std::string, std::set<std::string>>;

/// For each folder of `part`, the other folders that its files include from.
Includes includes_within(const std::string& part) {
    constexpr std::string_view directive = "#include \"";
    Includes includes;
    for (const auto& folder : std::filesystem::directory_iterator(project_path(part))) {
        if (!folder.is_directory()) continue;
        const std::string name = folder.path().filename();
        std::set<std::string>& used = includes[name];
        for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
            if (!file.is_regular_file()) continue;
            const std::string text = file_contents(file.path());
            for (const std::string_view line : split(text, '\n')) {
                if (line.starts_with(directive))
                    used.emplace(split(line.substr(directive.size()), '/').front());
            }
        }
        used.erase(name);
    }
    return includes;
}

/// Takes away the folders that need none of the others, until none can go.
Includes tangled_part_of(Includes includes) {
    for (;;) {
        const auto leaf = std::ranges::find_if(includes, [&](const auto& folder) {
            return std::ranges::none_of(
                folder.second, [&](const std::string& used) { return includes.contains(used); });
        });
        if (leaf == includes.end()) return includes;
        includes.erase(leaf);
    }
}

TEST(Folders, IncludeEachOtherOneWayOnly) {
    for (const char* part : {"emulator", "firmware", "host"})
        EXPECT_THAT(tangled_part_of(includes_within(part)), testing::IsEmpty()) << part;
}

TEST(Folders, ACycleThroughAThirdIsFound) {
    Includes includes = includes_within("emulator");
    ASSERT_TRUE(includes["machine"].contains("drawing"));
    includes["description"].insert("machine");
    EXPECT_TRUE(tangled_part_of(includes).contains("drawing"));
}

TEST(Folders, TheInstructionsThatDrawNeedOnlyThePublicApi) {
    EXPECT_THAT(includes_within("firmware").at("primitives"),
                testing::ElementsAre("rasterlab", "support"));
}

TEST(Folders, TheDescriptionKnowsNoBlockAndADeviceNoClient) {
    const Includes includes = includes_within("emulator");
    EXPECT_THAT(includes.at("description"),
                testing::IsSubsetOf({"rasterlab", "support", "time", "video"}));
    EXPECT_THAT(includes.at("device"),
                testing::IsSubsetOf({"description", "rasterlab", "support", "time"}));
}

}  // namespace
}  // namespace rasterlab
