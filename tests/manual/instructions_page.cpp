#include <fmt/format.h>

#include "manual/pages.hpp"
#include "reports/run_summary.hpp"
#include "reports/text_format.hpp"
#include "runs/resource_files.hpp"
#include "support/runs.hpp"
#include "support/shell.hpp"

namespace rasterlab {
namespace {

Grid<Rgb> enlarged(const Grid<Rgb>& picture) {
    constexpr int scale = 3;
    Grid<Rgb> result(picture.width() * scale, picture.height() * scale);
    for (int y = 0; y < result.height(); ++y) {
        for (int x = 0; x < result.width(); ++x) result[{x, y}] = picture[{x / scale, y / scale}];
    }
    return result;
}

std::string cost_cell(const OperationCost& cost, const MachineConfig& machine) {
    const auto each = [&](std::int64_t total, std::string_view noun) {
        return total == 0 ? "" : "<br>" + counted(ceil_div(total, cost.count), noun);
    };
    const ProcessorCounters& counters = cost.counters;
    const auto cycles = std::llround(in_us(counters.busy()) * machine.processor.clock_mhz);
    return counted(ceil_div(cycles, cost.count), "cycle") + each(counters.pixels, "pixel") +
           each(counters.reads, "read") + each(counters.writes, "write");
}

MachineConfig machine_of_example(const ParsedProgram& example) {
    // All but 32 lines are blanking, so an example is done before the display wants the memory.
    std::vector<std::string> settings{"video.mode=25.175 48 656 752 800 32 490 492 525",
                                      "memory.refresh_us=0"};
    for (const Setting& setting : example.settings) settings.push_back(setting.assignment);
    return machine_with(settings);
}

std::string instruction_row(const Instruction& instruction, Pictures& pictures) {
    DiskFiles disk;
    ResourceFiles files(disk);
    const auto parsed =
        parse_program(instruction.example, project_path("docs/examples/e.dl"), files);
    const MachineConfig machine = machine_of_example(*parsed);
    Program program = assemble(*parsed, machine, builtin_instructions(), files);
    program.check_frame = [](const auto&... /*unused*/) {};  // only its cost is wanted
    Simulation simulation(machine, std::make_shared<const Program>(std::move(program)));
    simulation.machine().start_output(OutputLevel::picture);
    for (int frame = 0; frame < 3; ++frame) simulation.run_frame();
    const RunSummary run(simulation);
    const auto row =
        std::ranges::find(run.instructions, instruction.mnemonic, &InstructionCost::name);
    if (run.fault || row == run.instructions.end())
        throw std::logic_error("the example of " + instruction.mnemonic + " does not run it");

    const Grid<Rgb>& shown = simulation.machine().scanout().output().picture();
    std::string picture;
    if (std::ranges::max(shown.cells()) != 0) {
        const std::string path = fmt::format("pictures/instructions/{}.png", instruction.mnemonic);
        pictures["docs/" + path] = enlarged(shown);
        picture = fmt::format("![{}]({})", instruction.mnemonic, path);
    }
    return fmt::format("| **`{}`**<br>{} | `{}` | {} | {} |\n", signature(instruction),
                       replaced(instruction.help, "|", "\\|"),
                       replaced(replaced(instruction.example, "|", "\\|"), "\n", "`<br>`"), picture,
                       cost_cell(row->cost, machine));
}

}  // namespace

std::string instructions_page(Pictures& pictures) {
    std::string page =
        page_heading("Instructions") +
        "[Display lists](display-lists.md) has the syntax, "
        "[the keywords](display-lists.md#the-drawing-state) of each `op`, and which pixels "
        "each shape covers.\n"
        "The examples run on the default machine, with 48 by 32 pixels and without "
        "refresh. A cost is\n"
        "for one execution of the instruction in its example: cycles of the 20 MHz "
        "processor, with\n"
        "memory stalls and without waits for the beam. `rasterlab run --profile` "
        "gives the cost on\n"
        "any machine.\n";
    std::string_view family;
    for (const Instruction& instruction : builtin_instructions().all()) {
        if (std::exchange(family, instruction.family) != instruction.family) {
            page += fmt::format(
                "\n## {:c}{}\n\n| instruction | example | picture | cost |\n|---|---|---|---|\n",
                static_cast<char>(std::toupper(family[0])), family.substr(1));
        }
        page += instruction_row(instruction, pictures);
    }
    return page;
}

}  // namespace rasterlab
