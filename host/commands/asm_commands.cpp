#include <unistd.h>

#include "commands/commands.hpp"
#include "files/output.hpp"
#include "program/binary.hpp"
#include "program/disassembler.hpp"

namespace rasterlab {
namespace {

/// A binary needs no other file, so a mode that comes from one is stored as its modeline.
Program self_contained(Program program, DiskFiles& files) {
    for (Setting& setting : program.settings) {
        if (preset_in(setting)) continue;
        const Key& key = find_key(setting.assignment.substr(0, setting.assignment.find('=')));
        if (key.name == "video.mode")
            setting.assignment =
                key.name + '=' + MachineChoice().put_together(files, {setting}).draft().video.mode;
    }
    return program;
}

}  // namespace

int asm_command(const Options& options, const InstructionSet& instructions) {
    DiskFiles files;
    const ProgramFile source(options.program, files, instructions);
    const auto program =
        source.assemble_for(options.machine.describe(files, source.settings()).resolve());
    print_warnings(*program);
    if (!source.tests().empty())
        notify(to_string({program->sources->place(source.tests().front().at),
                          ".test blocks are left out of the binary", true}));
    if (check_outputs({options.output}, false, files) && isatty(STDOUT_FILENO) != 0)
        throw InputError("a binary would garble the terminal; name a file with -o");
    write_file(options.output, encode_program(self_contained(*program, files)));
    return exit_status::done;
}

int disasm_command(const Options& options, const InstructionSet& instructions) {
    DiskFiles files;
    const std::string bytes = files.read_bytes(options.program);
    Listing listing;
    try {
        listing = disassemble(decode_program(bytes, instructions));
    } catch (const InputError& error) {
        throw error.at({options.program});
    }
    check_outputs({options.output}, false, files);
    write_file(options.output.empty() ? "-" : options.output, listing.text);
    return exit_status::done;
}

}  // namespace rasterlab
