#include <exception>

#include "commands/commands.hpp"
#include "files/output.hpp"

int main(int argc, char** argv) {
    rasterlab::InstructionSet instructions;
    try {
        rasterlab::add_instructions(instructions);
    } catch (const std::exception& error) {
        rasterlab::complain(error.what());
        return rasterlab::exit_status::bad_input;
    }
    return rasterlab::run_command_line(argc, argv, instructions);
}
