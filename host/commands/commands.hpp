// The commands, once their options are parsed. Each returns the exit status, or throws InputError.
#pragma once

#include <optional>

#include "runs/job.hpp"

namespace rasterlab {

namespace exit_status {
inline constexpr int done = 0;
inline constexpr int failed = 1;
inline constexpr int bad_input = 2;
}  // namespace exit_status

/// An empty path means that the option was not given.
struct Options {
    MachineChoice machine;
    std::string program;
    bool json = false;
    bool strict = false;
    std::optional<std::int64_t> frames;

    // run
    bool headless = false;
    bool profile = false;
    std::string png, gif, raw, crt_png, pixels, memh, trace, memory_trace, vcd, vcd_from, vcd_to;
    std::string input, record_input;
    // budget
    bool explain = false;
    // sweep
    std::vector<std::string> vary, where;
    bool cheapest = false;
    std::string csv, plot, figure, shard;
    bool curves = false;
    int jobs = 0;
    // measure
    std::string dump, expect, diff, save_machine;
    std::vector<std::string> signals;
    std::optional<std::int64_t> frame;
    bool window = false;
    // export
    std::string language;
    // asm and disasm
    std::string output;
    // test
    std::vector<std::string> paths;
    std::string junit;
    bool update = false;
    // list
    std::string topic, mode_file;
};

int run_command(const Options& options, const InstructionSet& instructions);
int budget_command(const Options& options, const InstructionSet& instructions);
int sweep_command(const Options& options, const InstructionSet& instructions);
int measure_command(const Options& options, const InstructionSet& instructions);
int export_command(const Options& options, const InstructionSet& instructions);
int asm_command(const Options& options, const InstructionSet& instructions);
int disasm_command(const Options& options, const InstructionSet& instructions);
int test_command(const Options& options, const InstructionSet& instructions);
int list_command(const Options& options, const InstructionSet& instructions);

/// Throws InputError if two outputs are the same, or one is a file that was read. Returns whether
/// standard output is among them. Empty paths do not count.
bool check_outputs(const std::vector<std::string>& outputs, bool json, const DiskFiles& inputs);
/// Warns if the name of an output of `run` promises another format than `option` writes.
void warn_of_extension(std::string_view option, const std::string& path);

/// The whole program, from its arguments to its exit status.
int run_command_line(int argc, const char* const* argv, const InstructionSet& instructions);

}  // namespace rasterlab
