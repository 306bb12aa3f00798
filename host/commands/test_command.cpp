#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "commands/commands.hpp"
#include "processor/skipped_checks.hpp"
#include "reports/json_report.hpp"
#include "reports/junit.hpp"
#include "reports/text_format.hpp"
#include "runs/headless.hpp"

namespace rasterlab {
namespace {

using Verdict = TestResult::Verdict;

std::vector<std::string> display_lists_under(const std::string& folder) {
    std::vector<std::string> paths;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (lowercase(entry.path().extension().string()) == ".dl" && !entry.is_directory())
            paths.push_back(entry.path());
    }
    std::ranges::sort(paths);
    return paths;
}

std::optional<Diagnostic> failure_of(const Simulation& simulation) {
    const Processor& processor = simulation.processor();
    if (processor.fault()) return processor.fault();
    if (processor.stopped()) return find_skipped_check(processor);
    const Program& program = processor.program();
    return Diagnostic{program.sources->place(program.code[to_size(processor.address())].location),
                      fmt::format("still running here after {}",
                                  counted(simulation.machine().frame_counters().frames, "frame"))};
}

class TestRunner {
public:
    TestRunner(const Options& options, const InstructionSet& instructions, bool quiet)
        : options_(options),
          instructions_(instructions),
          quiet_(quiet),
          frames_(options.update ? FrameFiles::Mode::update : FrameFiles::Mode::show, &files) {}

    /// A file without `.test` blocks is one test if it has checks.
    void run_file(const std::string& path) {
        std::optional<ProgramFile> file;
        attempt({path, "(the file)"}, [&] {
            file.emplace(path, files, instructions_);
            return std::optional<TestResult>();
        });
        if (!file || !file->may_have_tests()) return;
        if (file->tests().empty()) run_test(*file, {path, "(the file)"}, main_program);
        for (int test = 0; test < int_size(file->tests()); ++test)
            run_test(*file, {path, file->tests()[to_size(test)].name}, test);
    }

    DiskFiles files;
    std::vector<TestResult> results;

private:
    MachineConfig machine_for(const ProgramFile& file, int test) {
        return options_.machine.describe(files, file.settings(test)).resolve();
    }

    /// `work` gives the result, or nothing if there is none to record.
    template <typename Work>
    void attempt(const TestResult& blank, const Work& work) {
        const auto start = std::chrono::steady_clock::now();
        std::optional<TestResult> result;
        try {
            result = work();
        } catch (const InputError& error) {
            result = {blank.file, blank.name, Verdict::broken, error.what()};
        } catch (const OutOfPatience& error) {
            result = {blank.file, blank.name, Verdict::failed, error.what()};
        }
        for (const std::string& path : frames_.take_written()) {
            if (quiet_) {
                notify("wrote " + path);
            } else {
                print(table_line({"wrote", path}, {6, 0}, "<<"));
            }
        }
        if (!result) return;
        result->host_time = std::chrono::steady_clock::now() - start;
        constexpr std::array words{"ok", "FAILED", "ERROR"};
        if (!quiet_)
            print(table_line({words[static_cast<std::size_t>(result->verdict)],
                              result->file + ": " + result->name},
                             {6, 0}, "<<"));
        // An error outside the blocks would be the same for each.
        if (!result->message.empty() &&
            (results.empty() || results.back().message != result->message))
            notify(result->message);
        results.push_back(*result);
    }

    void run_test(const ProgramFile& file, TestResult result, int test) {
        attempt(result, [&] {
            const MachineConfig machine = machine_for(file, test);
            const auto program = file.assemble_for(machine, test, &frames_);
            for (const Diagnostic& warning : program->warnings)
                files.warn(warning.place, warning.message);
            Simulation simulation(machine, program);
            simulation.processor().set_printer(notify);
            run_headless(simulation, options_.frames);
            if (const auto failure = failure_of(simulation)) {
                result.message = to_string(*failure);
            } else if (!ran_any_check(simulation.processor())) {
                files.warn(
                    test == main_program ? Place{result.file} : file.tests()[to_size(test)].place,
                    "no check ran, so this test shows only that the program ends");
            }
            result.verdict = result.message.empty() ? Verdict::passed : Verdict::failed;
            return std::optional(result);
        });
    }

    const Options& options_;
    const InstructionSet& instructions_;
    bool quiet_;
    FrameFiles frames_;
};

Json results_json(const std::vector<TestResult>& results) {
    constexpr std::array words{"passed", "failed", "error"};
    Json list = Json::array();
    for (const TestResult& result : results) {
        list.push_back({{"file", result.file},
                        {"name", result.name},
                        {"result", words[static_cast<std::size_t>(result.verdict)]},
                        {"message", result.message}});
    }
    return list;
}

}  // namespace

int test_command(const Options& options, const InstructionSet& instructions) {
    const bool quiet = check_outputs({options.junit}, options.json, DiskFiles()) || options.json;
    TestRunner runner(options, instructions, quiet);
    for (const std::string& path : options.paths) {
        std::error_code error;
        for (const std::string& file : std::filesystem::is_directory(path, error)
                                           ? display_lists_under(path)
                                           : std::vector{path})
            runner.run_file(file);
    }
    const std::vector<TestResult>& results = runner.results;
    if (results.empty())
        throw InputError(fmt::format("there is no .test block and no check in {}",
                                     fmt::join(options.paths, ", ")));
    check_outputs({options.junit}, options.json, runner.files);
    if (!options.junit.empty()) write_file(options.junit, junit_xml(results));
    const auto count = [&](Verdict verdict) {
        return std::ranges::count(results, verdict, &TestResult::verdict);
    };
    if (options.json) print(json_text(results_json(results)) + '\n');
    if (!quiet)
        print(fmt::format("{} passed, {} failed\n", count(Verdict::passed),
                          count(Verdict::failed) + count(Verdict::broken)));
    if (count(Verdict::broken) > 0) return exit_status::bad_input;
    return count(Verdict::failed) > 0 ? exit_status::failed : exit_status::done;
}

}  // namespace rasterlab
