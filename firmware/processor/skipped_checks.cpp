#include "processor/skipped_checks.hpp"

#include <fmt/format.h>

namespace rasterlab {
namespace {

bool is_check(const Program& program, int address) {
    return program.instruction_of(program.code[to_size(address)]).family == check_family;
}

/// The instruction at which the test itself stands: a call that has not returned, or else the last
/// that it ran.
int where_test_stands(const Processor& processor) {
    const int entry = processor.program().entry;
    for (const int after_call : processor.return_addresses()) {
        if (after_call > entry) return after_call - 1;
    }
    if (processor.address() >= entry) return processor.address();
    int last = int_size(processor.program().code) - 1;
    while (last > entry && processor.times_run(last) == 0) --last;
    return last;
}

/// The first check after `place` that has run less often than the instruction there. A check that
/// leads to a `ret` belongs to a subroutine, which need not be called.
std::optional<int> first_check_ahead(const Processor& processor, int place) {
    const Program& program = processor.program();
    std::optional<int> first;
    bool in_subroutine = false;
    for (int address = int_size(program.code) - 1; address > place; --address) {
        const std::string& name = program.instruction_of(program.code[to_size(address)]).mnemonic;
        if (name == "ret" || name == "halt" || name == "jump") in_subroutine = name == "ret";
        if (!in_subroutine && is_check(program, address) &&
            processor.times_run(address) < processor.times_run(place))
            first = address;
    }
    return first;
}

}  // namespace

std::optional<Diagnostic> find_skipped_check(const Processor& processor) {
    const Program& program = processor.program();
    const int place = where_test_stands(processor);
    const std::optional<int> check = first_check_ahead(processor, place);
    if (!check) return std::nullopt;
    const auto location_of = [&](int address) { return program.code[to_size(address)].location; };
    // The assembler puts a halt of its own between the file's code and the test.
    const bool ran_off =
        processor.address() == program.entry - 1 || processor.address() == int_size(program.code);
    const int last =
        ran_off && processor.address() > 0 ? processor.address() - 1 : processor.address();
    std::string message =
        fmt::format("the program {}, before the check at {}",
                    ran_off ? "ran off its end after this line, and stopped" : "stopped here",
                    program.sources->reference(location_of(*check)));
    if (ran_off && processor.call_depth() > 0)
        message += fmt::format("; does the subroutine that {} calls lack a 'ret'?",
                               program.sources->reference(location_of(place)));
    return Diagnostic{program.sources->place(location_of(last)), message};
}

bool ran_any_check(const Processor& processor) {
    for (int address = 0; address < int_size(processor.program().code); ++address) {
        if (is_check(processor.program(), address) && processor.times_run(address) > 0) return true;
    }
    return false;
}

}  // namespace rasterlab
