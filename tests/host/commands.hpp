// What the host's tests share.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "pictures/picture.hpp"
#include "support/diagnostic.hpp"
#include "support/shell.hpp"

namespace rasterlab {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// A test that runs the built program in a folder of its own.
class CommandTest : public testing::Test, public Scratch {
public:
    /// The standard output of a script that must succeed.
    std::string output_of(const std::string& script) const {
        const ShellResult result = run("set -eo pipefail\n" + script);
        EXPECT_EQ(result.status, 0) << script << '\n' << result.err;
        return result.out;
    }
    nlohmann::json json_of(const std::string& arguments) const {
        return nlohmann::json::parse(output_of("rasterlab " + arguments + " --json"));
    }
    /// The message of a script that must be refused as bad input.
    std::string refusal_of(const std::string& script) const {
        const ShellResult result = run(script);
        EXPECT_EQ(result.status, 2) << script << '\n' << result.err;
        EXPECT_EQ(result.out, "") << script;
        return result.err;
    }
};

template <typename Work>
std::string error_of(const Work& work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

/// As they are printed, each ended by a newline.
inline std::string printed(const std::vector<Diagnostic>& warnings) {
    std::string text;
    for (const Diagnostic& warning : warnings) text += to_string(warning) + '\n';
    return text;
}

inline std::string sample(const std::string& name) {
    return project_path("tests/samples/" + name);
}
inline std::string example(const std::string& name) {
    return project_path("docs/examples/" + name);
}

inline std::vector<Rgb> rgb_of(std::span<const DacCodes> colors) {
    std::vector<Rgb> result;
    for (const DacCodes& color : colors) result.push_back(to_rgb(color, Palette::bits));
    return result;
}
inline std::vector<Rgb> png_colors(std::string_view bytes) {
    return rgb_of(parse_png(bytes, "picture").colors.cells());
}

}  // namespace rasterlab
