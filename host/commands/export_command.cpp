#include "commands/commands.hpp"
#include "files/output.hpp"
#include "modes/timing_export.hpp"

namespace rasterlab {

int export_command(const Options& options, const InstructionSet& /*instructions*/) {
    DiskFiles files;
    print(export_timing(options.machine.describe(files).resolve().mode(), options.language));
    return exit_status::done;
}

}  // namespace rasterlab
