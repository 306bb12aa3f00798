#include "assembler/label_slips.hpp"

#include <fmt/format.h>

#include <set>

namespace rasterlab {
namespace {

bool accesses_data(std::string_view mnemonic) {
    return mnemonic == "load" || mnemonic == "store";
}

/// An instruction of the user's own may take an address anywhere.
bool is_built_in(const Instruction& instruction) {
    static const InstructionSet built_in;
    return built_in.find(instruction.mnemonic) != nullptr;
}

bool has_register_after_first(std::span<const Argument> arguments) {
    return std::ranges::any_of(arguments.subspan(1), &Argument::is_register);
}

bool takes_addresses_from_registers(const Program& program) {
    return !std::ranges::all_of(program.instructions, is_built_in) ||
           std::ranges::any_of(program.code, [&](const Operation& operation) {
               return accesses_data(program.instruction_of(operation).mnemonic) &&
                      has_register_after_first(program.arguments_of(operation));
           });
}

/// Whether this is how a program makes, keeps or compares a pointer.
bool may_be_pointer(const Program& program, const LabelUse& use, bool has_pointers) {
    const Operation& operation = program.code[to_size(use.operation)];
    const std::string& mnemonic = program.instruction_of(operation).mnemonic;
    const std::span<const Argument> arguments = program.arguments_of(operation);
    const bool is_table = use.data_words > 1;
    if (mnemonic == "mov" || mnemonic == "push") return is_table || has_pointers;
    if (mnemonic == "store") return has_pointers && !has_register_after_first(arguments);
    if (!is_table) return false;
    if (mnemonic == "add" || mnemonic == "sub") return true;
    const bool compares =
        mnemonic.starts_with("jump_") || (mnemonic.starts_with("expect") && arguments.size() == 2);
    return compares && (arguments[0].is_register || arguments[1].is_register);
}

/// Empty if it is none.
std::string slip_in(const Program& program, const LabelUse& use, bool has_pointers) {
    if (use.is_in_formula)
        return fmt::format(
            "'{0}' is an address; the value that is stored there is '[{0}]'. If you "
            "mean the address, write '{0} + 0'",
            use.name);
    const Operation& operation = program.code[to_size(use.operation)];
    const Instruction& instruction = program.instruction_of(operation);
    const int position = use.argument - operation.first_argument;
    const bool as_address = (accesses_data(instruction.mnemonic) && position > 0) ||
                            (instruction.mnemonic == "cell_map" && position == 2);
    if (use.data_words == 0) {
        return as_address ? fmt::format(
                                "'{0}' is a label of code, and '{1}' reaches only data; "
                                "put a .word or .space after '{0}:'",
                                use.name, instruction.mnemonic)
                          : "";
    }
    if (OperandSpec::at(instruction, to_size(position)).kind == OperandSpec::Kind::label)
        return fmt::format(
            "'{}' is a label of data, so this goes to the first instruction after that data",
            use.name);
    if (as_address || !is_built_in(instruction) || may_be_pointer(program, use, has_pointers))
        return {};
    return fmt::format(
        "'{0}' is an address, not the value that is stored there; {1}. If you mean the address, "
        "write '{0} + 0'",
        use.name,
        instruction.mnemonic == "store"
            ? "'store' takes the value first and then the address"
            : fmt::format("read the value with 'load rN, {}'", use.name));
}

}  // namespace

void warn_of_label_slips(Program& program, std::span<const LabelUse> uses) {
    if (uses.empty()) return;
    constexpr std::size_t most_warnings = 100;
    const bool has_pointers = takes_addresses_from_registers(program);
    std::set<std::tuple<int, int, int>> warned;  // a macro repeats its lines
    for (const LabelUse& use : uses) {
        const std::string slip = slip_in(program, use, has_pointers);
        if (slip.empty() || !warned.emplace(use.at.file, use.at.line, use.at.column).second)
            continue;
        program.warnings.push_back({program.sources->place(use.at), slip, true});
        if (warned.size() == most_warnings) return;
    }
}

}  // namespace rasterlab
