#include <fmt/format.h>

#include "commands/commands.hpp"
#include "reports/json_report.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "runs/recorders.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

Instant parse_time(const std::string& text, const char* option) {
    for (const auto& [unit, seconds] : {std::pair{"ps", 1e-12},
                                        {"ns", 1e-9},
                                        {"us", 1e-6},
                                        {"µs", 1e-6},
                                        {"ms", 1e-3},
                                        {"s", 1.0},
                                        {"", 0.0}}) {
        const auto number =
            text.ends_with(unit)
                ? parse_real(trim(text.substr(0, text.size() - std::string_view(unit).size())))
                : std::nullopt;
        if (number && *number >= 0 && *number * seconds < 1e6 && (seconds > 0 || *number == 0))
            return Instant{rounded(Seconds{*number * seconds})};
    }
    throw InputError(fmt::format(
        "{} takes a time with its unit, such as 1.4ms, 300us or 50ns, but got '{}'", option, text));
}

Recorders open_recorders(const Options& options, const MachineConfig& machine) {
    for (const auto& [option, path] : {std::pair{"--png", &options.png},
                                       {"--crt-png", &options.crt_png},
                                       {"--gif", &options.gif},
                                       {"--raw", &options.raw},
                                       {"--pixels", &options.pixels},
                                       {"--memh", &options.memh},
                                       {"--trace", &options.trace},
                                       {"--memory-trace", &options.memory_trace},
                                       {"--vcd", &options.vcd}})
        warn_of_extension(option, *path);
    Recorders recorders;
    if (!options.png.empty()) recorders.push_back(png_recorder(options.png));
    if (!options.crt_png.empty())
        recorders.push_back(crt_recorder(options.crt_png, !options.frames));
    if (!options.gif.empty()) recorders.push_back(gif_recorder(options.gif));
    if (!options.raw.empty()) recorders.push_back(raw_recorder(options.raw));
    if (!options.pixels.empty()) recorders.push_back(pixels_recorder(options.pixels));
    if (!options.memh.empty()) recorders.push_back(memh_recorder(options.memh));
    if (!options.trace.empty()) recorders.push_back(trace_recorder(options.trace));
    if (!options.memory_trace.empty())
        recorders.push_back(memory_trace_recorder(options.memory_trace, machine));
    if (options.vcd.empty()) return recorders;
    const Instant from =
        options.vcd_from.empty() ? Instant{} : parse_time(options.vcd_from, "--vcd-from");
    const Instant to = options.vcd_to.empty() ? from + Beam(machine.timing).frame_period()
                                              : parse_time(options.vcd_to, "--vcd-to");
    if (to <= from) throw InputError("--vcd-to must be after --vcd-from");
    recorders.push_back(vcd_recorder(options.vcd, from, to));
    return recorders;
}

InputLog read_script(const std::string& path, DiskFiles& files, const Program& program) {
    if (path.empty()) return {};
    InputScript script;
    script.add_file(files.read_text(path), path);
    for (const Diagnostic& warning : script.warnings) notify(to_string(warning));
    if (!reads_input(program))
        complain("--input changes nothing: the program has no 'key', 'pointer' or 'light_pen'",
                 true);
    return script.log;
}

/// Without `--frames`, a long script is played to its end, and a frame that shows what it did.
std::optional<std::int64_t> frames_for(const Options& options, const InputLog& script) {
    const std::int64_t played = script.last_frame() + 2;
    return !options.frames && played > default_frame_limit ? played : options.frames;
}

/// Why pixels came late on a machine that can show a plain picture with drawing idle.
std::string underflow_text(const Machine& machine, const Budget& budget, const RunSummary& run) {
    const MachineConfig& config = machine.config();
    const std::string pixels = counted(run.frames.underflow_pixels, "pixel");
    if (config.draws_in_bands())
        return fmt::format("drawing lost the race with the beam, and {} came late; {}", pixels,
                           worst_band_text(config, run.frames.bands));
    if (config.makes_snow())
        return fmt::format("{} took the memory from the display, and spoilt {}",
                           config.host.present() ? "the host or drawing" : "drawing", pixels);
    if (budget.feasible)
        return fmt::format(
            "the display had to wait for drawing, and {} came late; "
            "'rasterlab budget' shows the limits with drawing at full load",
            pixels);
    return fmt::format(
        "{} starved the display, and {} came late{}; 'rasterlab budget' shows the best and the "
        "worst case",
        run.runs ? "a picture of too many runs" : "the sprites", pixels,
        run.runs ? "; the busiest now on show is " + busiest_row_text(*run.runs) : "");
}

/// Says what is wrong with the machine, and whether a limit is broken.
bool warn_of_machine(const Simulation& simulation, bool strict) {
    const Machine& machine = simulation.machine();
    const Budget budget = compute_budget(machine.config());
    // Whether this picture asks for more than the plainest is for the run to show.
    const Budget& plainest = budget.best_case ? *budget.best_case : budget;
    const RunSummary run(simulation);
    const bool late = run.frames.underflow_pixels > 0;
    if (!plainest.feasible) {
        complain(fmt::format(
                     "the machine breaks the limit of {}; 'rasterlab budget' shows what mends it",
                     broken_limits(plainest)),
                 !strict);
    } else if (late) {
        complain(underflow_text(machine, budget, run), !strict);
    }
    if (run.frames.sprites_dropped > 0)
        complain(fmt::format(
                     "lines had more sprites than sprites.per_line = {}, and lost {} of them",
                     machine.config().sprites.per_line, counted(run.frames.sprites_dropped, "row")),
                 true);
    if (run.frames.bands.dropped > 0)
        complain(fmt::format("bands had more primitives than rasterizer.primitive_processors = {}, "
                             "and lost {} of their parts",
                             machine.config().rasterizer.primitive_processors,
                             grouped(run.frames.bands.dropped)),
                 true);
    if (run.host_stalled)
        complain(
            "the host stalled for want of memory, and " + host_share_text(machine.config(), run),
            true);
    if (!machine.has_drawing_slot())
        complain(
            "the display leaves no gap long enough for a memory cycle, so nothing can be drawn",
            true);
    return !plainest.feasible || late;
}

void report(const Options& options, const Simulation& simulation, Seconds host_time,
            bool output_is_taken) {
    const MachineConfig& machine = simulation.machine().config();
    const RunSummary run(simulation);
    if (options.json) {
        Json document = run_json(machine, run);
        if (options.profile) document["lines"] = line_costs_json(simulation);
        print(json_text(document) + '\n');
        return;
    }
    const std::string text =
        run_report(machine, run, host_time) + (options.profile ? profile_report(simulation) : "");
    if (output_is_taken) {
        notify(trim(text));
    } else {
        print(text);
    }
}

}  // namespace

int run_command(const Options& options, const InstructionSet& instructions) {
    Project project(options.program, options.machine, instructions);
    print_warnings(*project.program());
    DiskFiles scripts;
    auto input =
        std::make_shared<const InputLog>(read_script(options.input, scripts, *project.program()));
    const std::vector outputs{
        options.png,          options.crt_png, options.raw,          options.pixels, options.trace,
        options.memory_trace, options.vcd,     options.record_input, options.memh,   options.gif};
    check_outputs(outputs, options.json, scripts);
    const bool output_is_taken = check_outputs(outputs, options.json, project.files());
    std::optional<OutputFile> recording;
    if (!options.record_input.empty()) recording.emplace(options.record_input);
    const Recorders recorders = open_recorders(options, project.machine());

    Seconds host_time{};
    std::unique_ptr<Simulation> simulation;
    std::optional<std::int64_t> frames = frames_for(options, *input);
    if (!options.headless) {
        try {
            WindowRun shown = run_in_window(project, options.frames, *input);
            input = shown.input;
            simulation = std::move(shown.simulation);
            host_time = shown.host_time;
            frames = std::max<std::int64_t>(1, simulation->machine().frame_counters().frames);
        } catch (const NoWindow& reason) {
            notify(fmt::format("rasterlab: note: {}; running headless", reason.what()));
        }
    }
    // What the window showed is played again for the files: the same frames, as a run is
    // deterministic.
    if (!simulation || !recorders.empty() || simulation->machine().frame_counters().frames == 0) {
        const auto start = std::chrono::steady_clock::now();
        const bool has_printed = simulation != nullptr;
        simulation = std::make_unique<Simulation>(project.machine(), project.program(), input);
        if (!has_printed) simulation->processor().set_printer(notify);
        run_headless(*simulation, frames, recorders);
        host_time = std::chrono::steady_clock::now() - start;
    }

    if (recording) {
        const std::int64_t played = simulation->machine().frame_counters().frames;
        // A fault may have come in a frame that has not ended.
        const std::int64_t begun = played + (simulation->processor().fault() ? 1 : 0);
        recording->write(fmt::format("# replay with --frames {}\n", begun) +
                         input->to_script(begun));
        recording->commit();
    }
    const std::optional<Diagnostic>& fault = simulation->processor().fault();
    if (fault) {
        notify(to_string(*fault) +
               (recorders.empty()
                    ? ""
                    : "\nrasterlab: note: as the program failed, no picture or trace was written"));
    } else {
        for (const auto& recorder : recorders) recorder->file().flush();
        for (const auto& recorder : recorders) recorder->file().commit();
    }
    report(options, *simulation, host_time, output_is_taken);
    const bool limit_is_broken = warn_of_machine(*simulation, options.strict);
    return fault || (options.strict && limit_is_broken) ? exit_status::failed : exit_status::done;
}

}  // namespace rasterlab
