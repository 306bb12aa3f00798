#include "commands/expected_picture.hpp"

#include "controller/run_size.hpp"
#include "pictures/picture.hpp"
#include "runs/headless.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

bool is_display_list(const std::string& path) {
    return lowercase(path).ends_with(".dl") || lowercase(path).ends_with(".dlb");
}

/// Only asks for the pixels of the last frames.
class LastPicture final : public Recorder {
public:
    LastPicture() : Recorder("/dev/null") {}
    [[nodiscard]] OutputLevel level() const override { return OutputLevel::picture; }
    [[nodiscard]] bool needs_pixels(const Machine& /*machine*/,
                                    std::int64_t frames_left) const override {
        return frames_left <= 1;
    }
};

Grid<Rgb> picture_of_program(const std::string& path, MachineChoice choice,
                             const VideoTiming& timing, DiskFiles& files,
                             const InstructionSet& instructions) {
    const ProgramFile file(path, files, instructions);
    const bool has_own_mode =
        choice.put_together(files, file.settings()).is_given(find_key("video.mode"));
    if (!has_own_mode) {
        check_timing(timing);
        choice.mode = mode_text(timing);
    }
    const MachineConfig machine = choice.put_together(files, file.settings()).resolve();
    check_run_size(machine);
    const std::shared_ptr<const Program> program = file.assemble_for(machine);
    print_warnings(*program);
    Simulation simulation(machine, program);
    Recorders recorders;
    recorders.push_back(std::make_unique<LastPicture>());
    run_headless(simulation, std::nullopt, recorders);
    if (const auto& fault = simulation.processor().fault()) throw InputError(std::vector{*fault});
    if (!simulation.processor().stopped())
        files.warn({path},
                   "it does not halt, so its picture is that of the last frame that was run");
    if (simulation.machine().frame_counters().underflow_pixels > 0)
        files.warn({path},
                   "its machine cannot feed this mode, so its picture has faults; give a faster "
                   "one with -m");
    return simulation.machine().scanout().output().picture();
}

}  // namespace

ExpectedPicture::ExpectedPicture(const std::string& path, const Measurement& measurement,
                                 const MeasuredFrame& frame, MachineChoice machine,
                                 DiskFiles& files, const InstructionSet& instructions) {
    if (!is_display_list(path)) {
        picture = rgb_picture(parse_picture(files.read_bytes(path), path));
        return;
    }
    picture = picture_of_program(path, std::move(machine), frame.timing, files, instructions);
    const auto top_bits = [&](PinRole gun) {
        const auto pin = measurement.pins.find(gun);
        return 0xFFU &
               ~low_bits(pin == measurement.pins.end() ? 0 : std::max(0, 8 - pin->second.width()));
    };
    mask = pack_rgb(top_bits(PinRole::red), top_bits(PinRole::green), top_bits(PinRole::blue));
}

}  // namespace rasterlab
