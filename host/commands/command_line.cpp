#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "commands/commands.hpp"
#include "runs/headless.hpp"
#include "runs/interrupt.hpp"

namespace rasterlab {
namespace {

constexpr std::int64_t max_frames = 1'000'000'000;
constexpr int max_jobs = 1024;

using Subcommand = int (*)(const Options&, const InstructionSet&);

/// Leaves out which options need or exclude each other; an error says that when it matters.
class HelpFormatter final : public CLI::Formatter {
public:
    HelpFormatter() { column_width(29); }

    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_type_size() == 0 ? "" : " " + option->get_type_name() + " ";
    }
};

CLI::Validator whole_number_up_to(std::int64_t most, std::int64_t least = 1) {
    return {[most, least](std::string& text) {
                const std::int64_t value = parse_integer(text).value_or(least - 1);
                if (value < least || value > most)
                    return fmt::format("'{}' is not a whole number from {} to {}", text, least,
                                       most);
                text = std::to_string(value);
                return std::string();
            },
            ""};
}

CLI::Option* add_text(CLI::App& command, const char* names, std::string& text, const char* kind,
                      const char* help) {
    const CLI::Validator not_empty(
        [](const std::string& value) { return value.empty() ? "the value is empty" : ""; }, "");
    return command.add_option(names, text, help)->type_name(kind)->check(not_empty)->take_last();
}

void add_repeated(CLI::App& command, const char* name, std::vector<std::string>& values,
                  const char* kind, const char* help) {
    command.add_option(name, values, help)->type_name(kind)->allow_extra_args(false);
}

void add_machine_options(CLI::App& command, Options& options) {
    add_text(command, "-m,--machine", options.machine.machine, "PRESET|FILE",
             "The machine; see 'list machines'");
    add_text(command, "--mode", options.machine.mode, "MODE",
             "The video mode: 800x600@60, pal, a modeline, a file; see 'list modes'");
    add_text(command, "--monitor", options.machine.monitor, "EDID",
             "Gives the screen the range of line and field rates in this EDID");
    add_repeated(command, "--set", options.machine.settings, "KEY=VALUE",
                 "Changes a key of the machine; see 'list keys'");
}

void add_json(CLI::App& command, Options& options) {
    command.add_flag("--json", options.json, "Prints one JSON document");
}

void add_strict(CLI::App& command, Options& options) {
    command.add_flag("--strict", options.strict,
                     "Exits with 1 if a limit of the machine is broken");
}

void add_frames(CLI::App& command, Options& options) {
    command
        .add_option("--frames", options.frames,
                    "Stops after N frames; headless, the default is one after the program halts, "
                    "at most 600")
        ->type_name("N")
        ->transform(whole_number_up_to(max_frames))
        ->take_last();
}

void define_run(CLI::App& run, Options& options) {
    add_text(run, "program", options.program, "FILE",
             "A display list or a lesson; without one, a demo that suits the machine");
    add_machine_options(run, options);
    run.add_flag("--headless", options.headless, "No window, full speed");
    add_frames(run, options);
    add_text(run, "--input", options.input, "FILE", "Plays keys and pointer from this script");
    add_text(run, "--record-input", options.record_input, "FILE",
             "Writes that script for this run");
    add_text(run, "--png", options.png, "FILE", "The last frame as it left the DAC");
    add_text(run, "--crt-png", options.crt_png, "FILE",
             "The last frame as the tube or panel shows it");
    add_text(run, "--gif", options.gif, "FILE", "The whole run as an animation, at its true speed");
    add_text(run, "--raw", options.raw, "FILE", "Every frame, as ffmpeg's bgr0");
    add_text(run, "--pixels", options.pixels, "FILE", "The displayed buffer's values at the end");
    add_text(run, "--memh", options.memh, "FILE",
             "The same in hexadecimal, for Verilog's $readmemh");
    run.add_flag("--profile", options.profile, "Reports time by instruction and by source line");
    add_text(run, "--trace", options.trace, "FILE", "A timeline for Perfetto");
    add_text(run, "--memory-trace", options.memory_trace, "FILE",
             "The commands of an SDRAM or PSRAM, as CSV");
    CLI::Option* vcd = add_text(run, "--vcd", options.vcd, "FILE",
                                "Sync, blank, DAC codes, bus owner and commands, for GTKWave");
    add_text(run, "--vcd-from", options.vcd_from, "TIME",
             "Where that begins, such as 1.4ms; the default is reset")
        ->needs(vcd);
    add_text(run, "--vcd-to", options.vcd_to, "TIME",
             "Where it ends; the default is one frame later")
        ->needs(vcd);
    add_strict(run, options);
    add_json(run, options);
}

void define_budget(CLI::App& budget, Options& options) {
    add_machine_options(budget, options);
    budget.add_flag("--explain", options.explain, "Shows every figure, with its arithmetic");
    add_strict(budget, options);
    add_json(budget, options);
}

void define_sweep(CLI::App& sweep, Options& options) {
    add_text(sweep, "program", options.program, "FILE", "A display list to run on each machine");
    add_repeated(sweep, "--vary", options.vary, "KEY=A,B,C|KEY=FROM:TO:STEP",
                 "A key and its values; the key 'base' varies the machine");
    sweep.get_option("--vary")->required();
    add_repeated(sweep, "--where", options.where, "FIGURE|'FIGURE>=N'",
                 "Keeps the rows that meet it, such as feasible or 'frames_per_s>=60'");
    sweep.add_flag("--cheapest", options.cheapest,
                   "Keeps a row only if none is as cheap in every key; list values cheapest first");
    add_machine_options(sweep, options);
    add_frames(sweep, options);
    add_text(sweep, "--csv", options.csv, "FILE", "All figures, a line for each row");
    CLI::Option* plot = add_text(sweep, "--plot", options.plot, "FILE",
                                 "An SVG: a curve or bars for one key, a map of what fits for two");
    add_text(sweep, "--figure", options.figure, "NAME",
             "The number of the JSON to plot, such as max_field_hz")
        ->needs(plot);
    sweep
        .add_flag("--curves", options.curves,
                  "Plots curves or bars for the further keys, not a map")
        ->needs(plot);
    sweep.add_option("-j,--jobs", options.jobs, "Threads; the default is all cores")
        ->type_name("N")
        ->transform(whole_number_up_to(max_jobs));
    add_text(sweep, "--shard", options.shard, "I/N", "Only part I of N, counted from 1")
        ->excludes(plot);
    add_json(sweep, options);
}

void define_measure(CLI::App& measure, Options& options) {
    add_text(measure, "dump", options.dump, "FILE", "A waveform: VCD, also gzipped, or FST")
        ->required();
    add_repeated(
        measure, "--signal", options.signals, "ROLE=NAME",
        "Names a pin, such as hsync=tb.hs or 'red=out[7:5]'; the name 'none' leaves it out");
    add_text(measure, "--png", options.png, "FILE", "The last whole frame");
    measure
        .add_option("--frame", options.frame, "Takes frame N, counted from 0, in place of the last")
        ->type_name("N")
        ->transform(whole_number_up_to(max_frames, 0))
        ->take_last();
    CLI::Option* expect =
        add_text(measure, "--expect", options.expect, "FILE",
                 "Exits with 1 unless the frame is this PNG, or this display list's picture");
    add_text(measure, "--diff", options.diff, "FILE",
             "Where the differences go; the default is NAME.diff.png")
        ->needs(expect);
    measure.add_flag("--window", options.window, "Shows the frames on the CRT as they arrive");
    add_text(measure, "--save-machine", options.save_machine, "FILE",
             "The machine, with the mode and the controller that were measured");
    add_machine_options(measure, options);
    measure.add_flag("--strict", options.strict, "Exits with 1 if a rule of the memory is broken");
    add_json(measure, options);
}

void define_export(CLI::App& command, Options& options) {
    add_text(command, "language", options.language, "LANGUAGE", "verilog, vhdl, c or devicetree")
        ->required();
    add_machine_options(command, options);
}

void define_asm(CLI::App& assemble, Options& options) {
    add_text(assemble, "program", options.program, "FILE", "A display list")->required();
    add_text(assemble, "-o,--output", options.output, "FILE", "The binary to write")->required();
    add_machine_options(assemble, options);
}

void define_disasm(CLI::App& disassemble, Options& options) {
    add_text(disassemble, "program", options.program, "FILE", "A binary display list")->required();
    add_text(disassemble, "-o,--output", options.output, "FILE",
             "Where the text goes; the default is standard output");
}

void define_test(CLI::App& test, Options& options) {
    test.add_option("paths", options.paths, "Display lists, and folders to search for .dl files")
        ->type_name("PATH")
        ->required();
    add_machine_options(test, options);
    add_frames(test, options);
    test.add_flag("--update", options.update,
                  "Writes the file of each expect_frame that is missing or differs");
    add_text(test, "--junit", options.junit, "FILE", "The results as JUnit XML");
    add_json(test, options);
}

void define_list(CLI::App& list, Options& options) {
    add_text(list, "topic", options.topic, "TOPIC",
             "machines, examples, parts, modes, instructions or keys")
        ->required();
    add_text(list, "file", options.mode_file, "FILE", "With 'modes': those of this file");
    add_machine_options(list, options);
    add_json(list, options);
}

/// Null if the arguments only asked for help, which has been printed.
Subcommand parse_arguments(int argc, const char* const* argv, Options& options) {
    CLI::App app("A simulator of raster display hardware and its firmware.", "rasterlab");
    app.set_version_flag("--version", "rasterlab " RASTERLAB_VERSION);
    app.formatter(std::make_shared<HelpFormatter>());
    app.require_subcommand(0, 1);
    app.footer(
        "'rasterlab COMMAND --help' lists a command's options. As a file, '-' is the standard "
        "stream.");
    Subcommand chosen = nullptr;
    std::vector<std::string> names;
    const auto add = [&](const char* name, const char* help, void (*define)(CLI::App&, Options&),
                         Subcommand command) {
        define(*app.add_subcommand(name, help)->footer("")->callback([&chosen, command] {
            chosen = command;
        }),
               options);
        names.emplace_back(name);
    };
    add("run", "Runs a display list, in a window or headless", define_run, run_command);
    add("budget", "Whether a machine can show its mode, what limits it, and what mends it",
        define_budget, budget_command);
    add("sweep", "A budget, and with a program a run, for each combination of values", define_sweep,
        sweep_command);
    add("measure", "The picture, timing and memory controller of a design, from its waveform",
        define_measure, measure_command);
    add("export", "Prints a machine's timing as source code", define_export, export_command);
    add("asm", "Assembles a display list to its binary form", define_asm, asm_command);
    add("disasm", "Prints a binary display list as text", define_disasm, disasm_command);
    add("test", "Runs the .test blocks of display lists", define_test, test_command);
    add("list", "Shows what is built in", define_list, list_command);
    if (argc > 1 && argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
        throw InputError(
            fmt::format("unknown command '{}'{}", argv[1], suggestion(argv[1], names)));
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text);
        print(text.str());
        return nullptr;
    } catch (const CLI::ParseError& error) {
        const auto commands = app.get_subcommands();
        throw InputError(fmt::format("{}\n'rasterlab {}--help' lists the options.", error.what(),
                                     commands.empty() ? "" : commands.front()->get_name() + " "));
    }
    if (chosen == nullptr) throw InputError("a command is needed\n\n" + app.help());
    return chosen;
}

}  // namespace

int run_command_line(int argc, const char* const* argv, const InstructionSet& instructions) {
    catch_signals();
    const auto failure = [](const std::string& message, int status) {
        if (noted_signal() != 0) die_of(noted_signal());  // it broke off a read or a write
        notify(message);
        return status;
    };
    try {
        Options options;
        const Subcommand command = parse_arguments(argc, argv, options);
        return command != nullptr ? command(options, instructions) : exit_status::done;
    } catch (const InputError& error) {
        return failure(error.what(), exit_status::bad_input);
    } catch (const std::bad_alloc&) {
        return failure("rasterlab: error: there is not enough memory for this machine or program",
                       exit_status::bad_input);
    } catch (const std::exception& error) {
        return failure(fmt::format("rasterlab: error: {}", error.what()), exit_status::failed);
    } catch (const Interrupted&) {
        die_of(noted_signal());
    } catch (const ClosedPipe&) {
        die_of(SIGPIPE);
    }
}

}  // namespace rasterlab
