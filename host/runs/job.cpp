#include "runs/job.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "assembler/assembler.hpp"
#include "assembler/blocks.hpp"
#include "assembler/slips.hpp"
#include "assembler/structure.hpp"
#include "files/input.hpp"
#include "files/output.hpp"
#include "modes/mode_file.hpp"
#include "processor/processor.hpp"
#include "program/binary.hpp"
#include "program/disassembler.hpp"
#include "runs/resource_files.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// A name with neither dot nor slash is a file's only if that exists.
std::optional<Description::File> read_machine_file(const std::string& name, const Place& place,
                                                   DiskFiles& files) {
    namespace fs = std::filesystem;
    if (name.empty()) return std::nullopt;
    const std::string path = place.line == 0 ? name : relative_to(name, place.file);
    if (path == "-") return Description::File{"<stdin>", path, files.read_text(path)};
    std::error_code error;
    if (name.find_first_of("./") == std::string::npos && !fs::exists(path, error)) {
        if (!fs::exists(path + ".toml", error)) return std::nullopt;
        throw InputError(
            fmt::format("'{0}' is neither a preset nor a file; did you mean '{0}.toml'?", name));
    }
    const fs::path canonical = fs::canonical(path, error);
    return Description::File{path, error ? path : canonical.string(), files.read_text(path)};
}

}  // namespace

ProgramFile::ProgramFile(const std::string& path, DiskFiles& files,
                         const InstructionSet& instructions)
    : disk_(files), files_(std::make_unique<ResourceFiles>(files)), instructions_(instructions) {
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
    if (parsed_->needs_machine && parsed_->tests.empty()) {
        // Some lines have not been read yet, and may define macros.
        for (int file = 0; file < parsed_->sources->count(); ++file) {
            for (const std::string_view line : split(parsed_->sources->text(file), '\n')) {
                if (is_check(instructions_.find(LineOutline(line).head))) return true;
            }
        }
        return false;
    }
    return !parsed_->tests.empty() || !parsed_->errors.empty() ||
           std::ranges::any_of(parsed_->statements, [&](const Statement& statement) {
               if (statement.kind != Statement::Kind::instruction) return false;
               const std::string name = lowercase(parsed_->spellings.name(statement.head.value));
               const Instruction* instruction = instructions_.find(name);
               return instruction != nullptr ? is_check(instruction)
                                             : std::ranges::count(structure_words, name) == 0;
           });
}

std::shared_ptr<const Program> ProgramFile::assemble_for(const MachineConfig& machine, int test,
                                                         FrameFiles* frames) const {
    for (const std::string& message : unknown_steps(machine, instructions_))
        disk_.warn({}, message);
    Program program =
        parsed_ ? assemble(*parsed_, machine, instructions_, *files_, test) : *binary_;
    program.check_frame = [frames](const Grid<Rgb>& frame, const std::string& name,
                                   const std::string& from) {
        FrameFiles read_only(FrameFiles::Mode::fail);
        (frames != nullptr ? *frames : read_only).check(frame, name, from);
    };
    return std::make_shared<const Program>(std::move(program));
}

std::string demo_path() {
    return example_path("demo.dl");
}

std::optional<std::string> preset_in(const Setting& setting) {
    const std::string_view text = setting.assignment;
    const std::size_t equals = text.find('=');
    if (equals != std::string_view::npos && lowercase(trim(text.substr(0, equals))) != "base")
        return std::nullopt;
    return lowercase(trim(text.substr(equals + 1)));
}

std::string MachineChoice::base(const std::vector<Setting>& of_program) const {
    std::string name = "default";
    for (const Setting& setting : of_program) {
        const std::optional<std::string> preset = preset_in(setting);
        if (!preset) continue;
        try {
            if (preset->find_first_of("./") != std::string::npos) {
                throw InputError(
                    fmt::format("expected KEY=VALUE or a preset, but got '{}'; a machine file is "
                                "chosen with -m",
                                setting.assignment));
            }
            Description().load_preset(*preset);
        } catch (const InputError& error) {
            throw error.at(setting.place);
        }
        name = *preset;
    }
    return machine.empty() ? name : machine;
}

Description MachineChoice::put_together(DiskFiles& files,
                                        const std::vector<Setting>& of_program) const {
    Description description(
        [&files](std::string_view reference, const Place& place) {
            return read_mode_file(reference, place, files);
        },
        [&files](const std::string& name, const Place& place) {
            return read_machine_file(name, place, files);
        });
    description.load_base(base(of_program));
    for (const Setting& setting : of_program) {
        if (!preset_in(setting)) description.assign(setting.assignment, setting.place);
    }
    if (!mode.empty()) description.set(find_key("video.mode"), mode);
    if (!monitor.empty()) description.connect(read_monitor(monitor, files));
    for (const std::string& setting : settings) description.assign(setting);
    return description;
}

Description MachineChoice::describe(DiskFiles& files,
                                    const std::vector<Setting>& of_program) const {
    Description description = put_together(files, of_program);
    for (const Diagnostic& warning : description.warnings())
        files.warn(warning.place, warning.message);
    return description;
}

void print_warnings(const Program& program) {
    for (const Diagnostic& warning : program.warnings) notify(to_string(warning));
}

}  // namespace rasterlab
