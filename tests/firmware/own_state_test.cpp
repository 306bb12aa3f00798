// The state that a machine keeps for a user's instructions.
#include <thread>

#include "debugger/session.hpp"
#include "rasterlab/bench.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

struct Sum {
    std::int32_t value = 100;
};
struct OtherSum {
    std::int32_t value = 0;
};

/// `NAME rN, v` adds v to the state, and gives the result.
template <typename State>
void add_summing(InstructionSet& set, const char* name) {
    set.add({name,
             {Operand::result("rN"), Operand::value("v")},
             [](Datapath& datapath, const Operands& operands) {
                 operands.set_result(0, datapath.own_state<State>().value += operands[1]);
             },
             "For a test."});
}

BenchOptions with_sums() {
    BenchOptions options;
    add_summing<Sum>(options.instructions, "sum");
    add_summing<Sum>(options.instructions, "same_sum");
    add_summing<OtherSum>(options.instructions, "other_sum");
    return options;
}

TEST(OwnState, IsOneObjectForEachTypeAndOutlastsARun) {
    Bench bench{with_sums()};
    bench.run("sum r0, 1\nother_sum r1, 20");
    bench.run("same_sum r0, 2\nother_sum r1, 30");
    EXPECT_EQ(bench.register_value(0), 100 + 1 + 2);
    EXPECT_EQ(bench.register_value(1), 20 + 30);
}

TEST(OwnState, IsSeparateForMachinesThatShareAProgramOnThreads) {
    const MachineConfig machine = machine_with({});
    const auto program = assemble_text("again: sum r0, 3\nadd r1, 1\njump_lt r1, 5000, again",
                                       machine, with_sums().instructions);
    std::array<std::int32_t, 4> sums{};
    std::vector<std::thread> threads;
    threads.reserve(sums.size());
    for (std::int32_t& sum : sums) {
        threads.emplace_back([&] {
            Simulation simulation(machine, program);
            while (!simulation.processor().stopped()) simulation.run_frame();
            sum = simulation.processor().registers()[0];
        });
    }
    for (std::thread& thread : threads) thread.join();
    EXPECT_THAT(sums, testing::Each(100 + 3 * 5000));
}

TEST(OwnState, GoesBackWithTheDebugger) {
    const MachineConfig machine = machine_with({"video.mode=1 32 34 38 40 16 20 22 30"});
    const auto program = assemble_text("again: sum r0, 1\nsum r0, 10\nsum r0, 1000\njump again",
                                       machine, with_sums().instructions);
    Session session(machine, program);
    const auto settled_sum = [&] {
        while (session.is_behind({})) session.run_slice({});
        return session.simulation().processor().registers()[0];
    };
    session.pause();
    session.restart(machine, program);
    settled_sum();
    for (const int sum : {101, 111, 1111}) {
        session.step(StepUnit::instruction);
        EXPECT_EQ(settled_sum(), sum);
    }
    for (const int sum : {111, 101}) {
        session.step_back(StepUnit::instruction);
        EXPECT_EQ(settled_sum(), sum);
    }
    session.step(StepUnit::instruction);
    EXPECT_EQ(settled_sum(), 111);
}

TEST(OwnState, EndsWithItsMachine) {
    struct Holder {
        std::shared_ptr<int> held;
    };
    const auto token = std::make_shared<int>();
    BenchOptions options;
    options.instructions.add({"hold",
                              {},
                              [&](Datapath& datapath, const Operands& /*operands*/) {
                                  datapath.own_state<Holder>().held = token;
                              },
                              "For a test."});
    std::optional<Bench> bench(options);
    bench->run("hold");
    EXPECT_EQ(token.use_count(), 2);
    bench.reset();
    EXPECT_EQ(token.use_count(), 1);
}

}  // namespace
}  // namespace rasterlab
