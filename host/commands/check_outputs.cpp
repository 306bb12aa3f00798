#include <fmt/format.h>

#include <filesystem>

#include "commands/commands.hpp"

namespace rasterlab {

bool check_outputs(const std::vector<std::string>& outputs, bool json, const DiskFiles& inputs) {
    namespace fs = std::filesystem;
    std::error_code error;
    std::set<fs::path> taken;
    for (const std::string& output : outputs) {
        const bool standard = output == "-" || output == "/dev/stdout";
        if (output.empty() || (!standard && fs::is_other(output, error))) continue;
        if (standard && json)
            throw InputError(
                "--json needs standard output to itself; name a file for the other output");
        if (!taken.insert(standard ? "-" : fs::weakly_canonical(fs::absolute(output, error), error))
                 .second) {
            throw InputError(fmt::format("two outputs would both go to '{}'", output));
        }
        for (const std::string& input : inputs.paths()) {
            if (!standard && fs::equivalent(input, output, error))
                throw InputError({output},
                                 "this is one of the inputs, and would be lost; name another file");
        }
    }
    return taken.contains("-");
}

}  // namespace rasterlab
