#include <fmt/format.h>

#include <filesystem>

#include "commands/commands.hpp"
#include "commands/expected_picture.hpp"
#include "files/output.hpp"
#include "files/progress_bar.hpp"
#include "pictures/frame_comparison.hpp"
#include "pictures/picture.hpp"
#include "reports/measure_report.hpp"
#include "runs/interrupt.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

struct WindowWasClosed {};

/// It ends early if the user closes the `window`.
DumpStream watched_dump(const std::string& path, ProgressBar& bar, FrameWindow* window) {
    const auto progress = [&bar, window](double share, std::int64_t bytes) {
        throw_if_interrupted();
        if (window != nullptr && !window->attend()) throw WindowWasClosed{};
        if (bar.is_due()) bar.show(share, fmt::format("{} MB read", bytes / 1'000'000));
    };
    DumpStream stream;
    try {
        stream = open_dump(path, progress);
    } catch (const WindowWasClosed&) {
        throw InputError({path}, "the window was closed before the dump began");
    }
    return [stream](std::span<char> room) {
        try {
            return stream(room);
        } catch (const WindowWasClosed&) {
            return DumpPiece{};
        }
    };
}

std::unique_ptr<FrameWindow> window_if_any(const Description& machine) {
    try {
        return open_frame_window(machine.draft());
    } catch (const NoWindow& reason) {
        notify(fmt::format("rasterlab: note: {}; measuring without a window", reason.what()));
        return nullptr;
    }
}

const MeasuredFrame& chosen_frame(const Measurement& measurement, const Options& options,
                                  const Place& dump) {
    if (!measurement.video) throw InputError(dump, "there is no picture, as it has no video pins");
    const MeasuredVideo& video = *measurement.video;
    if (video.frames == 0) throw InputError(dump, "it has no whole frame: " + video.trouble);
    const bool has_color =
        std::ranges::any_of(std::array{PinRole::red, PinRole::green, PinRole::blue},
                            [&](PinRole gun) { return measurement.pins.contains(gun); });
    if (!has_color && (!options.png.empty() || !options.expect.empty()))
        throw InputError(dump, "there is no picture, as no pin of a colour was found");
    if (!video.frame)
        throw InputError(
            dump, fmt::format("there is no frame {}: it has {}, and they count from 0",
                              options.frame.value_or(0), counted(video.frames, "whole frame")));
    return *video.frame;
}

std::string differences_path(const Options& options) {
    if (!options.diff.empty() || options.expect.empty()) return options.diff;
    return std::filesystem::path(options.expect).stem().string() + ".diff.png";
}

std::string shift_text(Point shift) {
    std::string text;
    if (shift.x != 0)
        text = counted(std::abs(shift.x), "pixel") +
               (shift.x > 0 ? " too far right" : " too far left");
    if (shift.x != 0 && shift.y != 0) text += " and ";
    if (shift.y != 0)
        text += counted(std::abs(shift.y), "line") + (shift.y > 0 ? " too low" : " too high");
    return text;
}

/// Writes the picture of the differences, if there are any.
bool is_as_expected(const MeasuredFrame& frame, const ExpectedPicture& expected,
                    const Options& options) {
    const Grid<Rgb>& own = frame.picture;
    const FrameComparison comparison(frame.picture, expected.picture, expected.mask, frame.unknown);
    if (comparison.differing == 0) {
        notify(fmt::format("rasterlab: the frame is as {} expects", options.expect));
        return true;
    }
    std::string text = fmt::format("the frame differs from {} in {}", options.expect,
                                   counted(comparison.differing, "pixel"));
    if (own.bounds() != expected.picture.bounds()) {
        text += fmt::format("; it is {}x{}, and should be {}x{}", own.width(), own.height(),
                            expected.picture.width(), expected.picture.height());
    } else {
        text += fmt::format("; the first, at {}, {}, is 0x{:06X} and should be 0x{:06X}",
                            comparison.first.x, comparison.first.y, own[comparison.first],
                            expected.picture[comparison.first]);
    }
    if (comparison.shift)
        text += fmt::format("\nThe picture is right, but lies {}.", shift_text(*comparison.shift));
    write_file(differences_path(options), encode_png(comparison.picture));
    complain(fmt::format("{}\n{} shows the differences in red.", text, differences_path(options)));
    return false;
}

void print_measurement(const Measurement& measurement, const Options& options, const Place& dump,
                       bool output_is_taken) {
    if (options.json) {
        print(json_text(measure_json(measurement)) + '\n');
    } else if (output_is_taken) {
        notify(trim(measure_report(measurement)));
    } else {
        print(measure_report(measurement));
    }
    for (const Diagnostic& warning : measurement.warnings) notify(to_string(warning));
    if (!measurement.video || !measurement.video->frame) return;
    for (const std::string& fault : video_faults(*measurement.video, *measurement.video->frame))
        notify(to_string({dump, fault, true}));
}

/// Returns whether standard output is among them.
bool check_measure_outputs(const Options& options, const DiskFiles& inputs) {
    // A machine file may be measured again in its place, as the new one keeps all of its keys.
    DiskFiles others;
    for (const std::string& path : inputs.paths()) {
        if (path != options.machine.machine) others.note(path);
    }
    check_outputs({options.png, differences_path(options)}, options.json, inputs);
    return check_outputs({options.png, differences_path(options), options.save_machine},
                         options.json, others);
}

/// If there is none, the user first learns what was found.
const MeasuredFrame* frame_if_needed(const Measurement& measurement, const Options& options,
                                     const Place& dump) {
    if (options.png.empty() && options.expect.empty() && !options.frame && measurement.sdram)
        return nullptr;
    try {
        if (!measurement.video && !measurement.sdram)
            throw InputError(dump, "there is nothing to measure");
        return &chosen_frame(measurement, options, dump);
    } catch (const InputError&) {
        notify(trim(measure_report(measurement)));
        for (const Diagnostic& warning : measurement.warnings) notify(to_string(warning));
        throw;
    }
}

bool keeps_rules(const Measurement& measurement) {
    if (!measurement.sdram) {
        complain("--strict checks the rules of an SDRAM, and the dump has none", true);
        return true;
    }
    const MeasuredSdram& sdram = *measurement.sdram;
    if (!sdram.knows_times)
        complain("--strict has checked no times; give the chip with --set memory.part=NAME", true);
    if (!sdram.broken_rules.empty())
        complain(fmt::format("the controller breaks {} of the memory",
                             counted(std::ssize(sdram.broken_rules), "rule")));
    return sdram.broken_rules.empty();
}

}  // namespace

int measure_command(const Options& options, const InstructionSet& instructions) {
    DiskFiles files;
    MeasureRequest request{options.machine.put_together(files, {}), NamedPins(options.signals),
                           options.frame};
    for (const Diagnostic& warning : request.machine.advice())
        files.warn(warning.place, warning.message);
    if (!options.expect.empty()) files.read_bytes(options.expect);  // to fail before a long dump
    files.note(options.dump);
    warn_of_extension("--png", options.png);
    const bool output_is_taken = check_measure_outputs(options, files);

    const Place dump{options.dump == "-" ? "<stdin>" : options.dump};
    const std::unique_ptr<FrameWindow> window =
        options.window ? window_if_any(request.machine) : nullptr;
    if (window)
        request.on_frame = [&](const MeasuredFrame& frame) {
            window->show(frame.timing, frame.picture);
        };
    ProgressBar bar;
    const Measurement measurement(watched_dump(options.dump, bar, window.get()), dump.file,
                                  request);
    bar.erase();

    const MeasuredFrame* frame = frame_if_needed(measurement, options, dump);
    if (frame != nullptr && !options.png.empty())
        write_file(options.png, encode_png(frame->picture));
    print_measurement(measurement, options, dump, output_is_taken);
    if (measurement.video && measurement.video->frames == 0)
        notify(to_string({dump, "it has no whole frame: " + measurement.video->trouble, true}));
    if (!options.save_machine.empty())
        write_file(options.save_machine, measured_machine_file(request.machine, measurement));

    bool has_failed = false;
    if (frame != nullptr && !options.expect.empty()) {
        const ExpectedPicture expected(options.expect, measurement, *frame, options.machine, files,
                                       instructions);
        has_failed = !is_as_expected(*frame, expected, options);
    }
    if (options.strict && !keeps_rules(measurement)) has_failed = true;
    if (window) window->hold();
    return has_failed ? exit_status::failed : exit_status::done;
}

}  // namespace rasterlab
