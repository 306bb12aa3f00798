#include "commands/commands.hpp"
#include "files/output.hpp"
#include "reports/json_report.hpp"
#include "reports/text_reports.hpp"
#include "runs/interrupt.hpp"

namespace rasterlab {

int budget_command(const Options& options, const InstructionSet& /*instructions*/) {
    stop_catching_signals();
    DiskFiles files;
    const Description description = options.machine.describe(files);
    const MachineConfig machine = description.resolve();
    const Budget budget = compute_budget(machine);
    const std::vector<Remedy> remedies = find_remedies(description);
    if (options.json) {
        Json document = budget_json(machine, budget);
        document["remedies"] = remedies_json(remedies);
        print(json_text(document) + '\n');
    } else {
        print((options.explain ? budget_report : budget_answer)(machine, budget, remedies));
    }
    if (!options.strict || budget.always_works()) return exit_status::done;
    complain(budget.feasible ? "with drawing at full load, the machine breaks the limit of " +
                                   broken_limits(budget.while_drawing)
                             : "the machine breaks the limit of " + broken_limits(budget));
    return exit_status::failed;
}

}  // namespace rasterlab
