#include "runs/job.hpp"

#include <filesystem>

#include "assembler/assembler.hpp"
#include "files/input.hpp"
#include "files/output.hpp"
#include "modes/mode_file.hpp"
#include "processor/processor.hpp"
#include "program/binary.hpp"
#include "program/disassembler.hpp"
#include "runs/resource_files.hpp"

namespace rasterlab {

ProgramFile::ProgramFile(const std::string& path, DiskFiles& files,
                         const InstructionSet& instructions)
    : files_(std::make_unique<ResourceFiles>(files)), instructions_(instructions) {
    const std::string bytes = files.read_bytes(path);
    const std::string name = path == "-" ? "<stdin>" : path;
    if (!bytes.starts_with(binary_magic)) {
        parsed_ = parse_program(decode_text(bytes, name), name, *files_);
        return;
    }
    try {
        Program program = decode_program(bytes, instructions);
        attach_listing(program, name);
        binary_ = std::make_shared<const Program>(std::move(program));
    } catch (const InputError& error) {
        throw error.at({name});
    }
}

std::vector<Setting> ProgramFile::settings(int test) const {
    std::vector<Setting> all = parsed_ ? parsed_->settings : binary_->settings;
    if (test != main_program)
        std::ranges::copy(tests()[to_size(test)].settings, std::back_inserter(all));
    return all;
}

std::span<const TestBlock> ProgramFile::tests() const {
    return parsed_ ? parsed_->tests : std::span<const TestBlock>();
}

bool ProgramFile::may_have_tests() const {
    const auto is_check = [](const Instruction* instruction) {
        return instruction != nullptr && instruction->family == check_family;
    };
    if (binary_)
        return std::ranges::any_of(binary_->instructions, [&](const Instruction& instruction) {
            return is_check(&instruction);
        });
    return !parsed_->tests.empty() || !parsed_->errors.empty() ||
           std::ranges::any_of(parsed_->statements, [&](const Statement& statement) {
               if (statement.kind != Statement::Kind::instruction) return false;
               const Instruction* instruction =
                   instructions_.find(parsed_->spellings.name(statement.head.value));
               return instruction == nullptr || is_check(instruction);
           });
}

std::shared_ptr<const Program> ProgramFile::assemble_for(const MachineConfig& machine,
                                                         int test) const {
    return parsed_ ? std::make_shared<const Program>(
                         assemble(*parsed_, machine, instructions_, *files_, test))
                   : binary_;
}

std::string demo_path() {
    return std::string(example_folder) + "demo.dl";
}

Description MachineChoice::describe(DiskFiles& files,
                                    const std::vector<Setting>& of_program) const {
    Description description([&files](std::string_view reference, const Place& place) {
        return read_mode_file(reference, place, files);
    });
    const bool is_preset =
        std::ranges::find(presets(), lowercase(machine), &EmbeddedFile::name) != presets().end();
    std::error_code error;
    if (!is_preset && (machine == "-" || machine.find_first_of("./") != std::string::npos ||
                       std::filesystem::exists(machine, error))) {
        description.load_file(files.read_text(machine), machine == "-" ? "<stdin>" : machine);
    } else {
        description.load_preset(machine);
    }
    for (const Setting& setting : of_program) description.assign(setting.assignment, setting.place);
    if (!mode.empty()) description.set(find_key("video.mode"), mode);
    if (!monitor.empty()) {
        for (const std::string& limit : read_monitor_range(monitor, files))
            description.assign(limit);
    }
    for (const std::string& setting : settings) description.assign(setting);
    for (const Diagnostic& warning : description.warnings())
        files.warn(warning.place, warning.message);
    return description;
}

void print_warnings(const Program& program) {
    for (const Diagnostic& warning : program.warnings) notify(to_string(warning));
}

}  // namespace rasterlab
