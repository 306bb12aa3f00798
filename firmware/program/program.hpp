// An assembled display list.
#pragma once

#include <memory>

#include "program/frame_check.hpp"
#include "program/input_log.hpp"
#include "program/operand_spec.hpp"
#include "program/resources.hpp"
#include "program/sources.hpp"

namespace rasterlab {

inline constexpr std::size_t max_operands = 65535;
inline constexpr std::size_t max_data_words = std::size_t{1} << 22U;
inline constexpr std::size_t max_distinct_instructions = 4096;

struct Argument {
    std::int32_t value = 0;  ///< or the register's number
    bool is_register = false;
};

/// What an argument that is a register means in the place of a picture.
struct FrameChoice {
    int frames;  ///< the index of the resource
    int register_number;

    static FrameChoice of(Argument argument) {
        return {argument.value / register_count, argument.value % register_count};
    }
    [[nodiscard]] Argument argument() const {
        return {frames * register_count + register_number, true};
    }
};

/// One instruction of the list. Its address is its index in `Program::code`.
struct Operation {
    int instruction = 0;  ///< index into `Program::instructions`
    int first_argument = 0;
    int arguments = 0;
    Location location{};
    Location macro_call{};        ///< the outermost, if it came from a macro
    bool continues_line = false;  ///< of a `let` or the like, so the debugger does not stop here

    /// Its length in the binary list: a header, register flags and the arguments.
    [[nodiscard]] int words() const { return 1 + (arguments + 31) / 32 + arguments; }
};

/// A `.machine` directive.
struct Setting {
    std::string assignment;
    Place place;
};

/// What the source calls things, for the debugger.
struct SourceNames {
    struct DataLabel {
        int address;
        std::string name;
    };

    std::array<std::string, register_count> registers;  ///< several are joined by '/'
    std::vector<DataLabel> data;                        ///< in order
};

struct Program {
    std::vector<Instruction> instructions;  ///< those that it uses, in order of first use
    std::vector<Operation> code;
    std::vector<Argument> arguments;
    std::vector<std::int32_t> data;
    std::vector<Resource> resources;
    std::vector<Setting> settings;
    int entry = 0;
    std::vector<InstructionSet::OwnStep> own_steps;
    std::shared_ptr<const InputLog> input;  ///< of a test that has `.input`
    FrameCheck check_frame;                 ///< for `expect_frame`; may be empty
    SourceNames names;

    std::shared_ptr<const Sources> sources;  ///< null for a decoded binary
    std::vector<Diagnostic> warnings;

    [[nodiscard]] bool uses(std::string_view mnemonic) const {
        return std::ranges::count(instructions, mnemonic, &Instruction::mnemonic) > 0;
    }
    [[nodiscard]] const Instruction& instruction_of(const Operation& operation) const {
        return instructions[to_size(operation.instruction)];
    }
    [[nodiscard]] std::span<const Argument> arguments_of(const Operation& operation) const {
        return std::span(arguments).subspan(to_size(operation.first_argument),
                                            to_size(operation.arguments));
    }
};

/// Whether `resource` can stand where `spec` asks for one. An image serves as its palette.
inline bool fits(const OperandSpec& spec, const Resource& resource) {
    const auto wanted =
        static_cast<std::size_t>(spec.kind) - static_cast<std::size_t>(OperandSpec::Kind::text);
    if (std::holds_alternative<Frames>(resource)) return spec.takes_frames;
    return resource.index() == wanted ||
           ((spec.kind == OperandSpec::Kind::palette || spec.takes_image) &&
            std::holds_alternative<Image>(resource));
}

/// Whether `resource` is frames that can all stand there.
inline bool frames_fit(const OperandSpec& spec, const Resource& resource,
                       std::span<const Resource> all) {
    const auto* frames = std::get_if<Frames>(&resource);
    return frames != nullptr &&
           (spec.kind == OperandSpec::Kind::bitmap || spec.kind == OperandSpec::Kind::image) &&
           std::ranges::all_of(frames->pictures,
                               [&](int picture) { return fits(spec, all[to_size(picture)]); });
}

}  // namespace rasterlab
