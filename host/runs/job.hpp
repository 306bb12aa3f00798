// A program and the machine to run it on, as the command line names them. All throw InputError.
#pragma once

#include "assembler/parsed_program.hpp"
#include "description/description.hpp"
#include "files/disk_files.hpp"
#include "runs/frame_files.hpp"

namespace rasterlab {

/// A display list as text or binary, read once and assembled for any machine.
class ProgramFile {
public:
    /// `files` and `instructions` must outlive this.
    ProgramFile(const std::string& path, DiskFiles& files, const InstructionSet& instructions);

    /// The `.machine` directives that hold for the main program or a test.
    [[nodiscard]] std::vector<Setting> settings(int test = main_program) const;
    [[nodiscard]] std::span<const TestBlock> tests() const;
    /// Whether the text has a `.test` block, a check, or a fault that might hide one.
    [[nodiscard]] bool may_have_tests() const;
    /// May be called from several threads at once. Without `frames`, `expect_frame` writes no file.
    [[nodiscard]] std::shared_ptr<const Program> assemble_for(const MachineConfig& machine,
                                                              int test = main_program,
                                                              FrameFiles* frames = nullptr) const;

private:
    DiskFiles& disk_;
    std::unique_ptr<Files> files_;
    const InstructionSet& instructions_;
    std::unique_ptr<const ParsedProgram> parsed_;
    std::shared_ptr<const Program> binary_;
};

std::string demo_path();

/// The preset that a `.machine` names, as "vga" or "base=vga". Nothing if it sets a key.
std::optional<std::string> preset_in(const Setting& setting);

struct MachineChoice {
    std::string machine{};  ///< a preset or a file; empty leaves it to the program
    std::string mode{};
    std::vector<std::string> settings{};
    std::string monitor{};  ///< a file with an EDID

    /// `machine`, or else the last preset that the program names, or else "default".
    [[nodiscard]] std::string base(const std::vector<Setting>& of_program) const;
    /// The base, then the program's keys, then `mode` and `monitor`, then `settings`.
    [[nodiscard]] Description put_together(DiskFiles& files,
                                           const std::vector<Setting>& of_program) const;
    /// The same, and prints its warnings.
    [[nodiscard]] Description describe(DiskFiles& files,
                                       const std::vector<Setting>& of_program = {}) const;
};

void print_warnings(const Program& program);

}  // namespace rasterlab
