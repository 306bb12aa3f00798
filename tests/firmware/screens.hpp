// Small machines whose display always keeps up, and what they come to show.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "support/random_memories.hpp"
#include "support/runs.hpp"

namespace rasterlab {

/// A pixel takes a microsecond, and an access at most a hundredth of that.
inline MachineConfig unhurried_machine(Point screen, const Settings& own) {
    Settings settings{
        fmt::format("video.mode=1 {} {} {} {} {} {} {} {}", screen.x, screen.x + 10, screen.x + 20,
                    screen.x + 100, screen.y, screen.y + 2, screen.y + 4, screen.y + 20),
        "memory.cycle_ns=10",
        "memory.page_cycle_ns=5",
        "memory.serial_ns=1",
        "memory.refresh_us=0",
        "memory.fifo_words=64",
        "processor.clock_mhz=1000"};
    settings.insert(settings.end(), own.begin(), own.end());
    return machine_with(settings);
}

/// Images that already have a machine's values.
class ReadyImages final : public Files {
public:
    std::map<std::string, Image> images;

    Loaded<Image> read_image(const std::string& path, const ImageOptions& /*options*/,
                             const MachineConfig& /*machine*/) override {
        return {images.at(path)};
    }
};

/// Runs whole frames until the program has stopped, or for 600.
inline std::unique_ptr<Simulation> run_to_stop(const MachineConfig& machine,
                                               const std::string& program,
                                               Files& files = no_files()) {
    auto simulation = std::make_unique<Simulation>(
        machine, std::make_shared<const Program>(assemble(*parse_program(program, "program", files),
                                                          machine, builtin_instructions(), files)));
    for (int frame = 0; frame < 600 && !simulation->processor().stopped(); ++frame)
        simulation->run_frame();
    return simulation;
}

struct StillFrame {
    Grid<Rgb> picture;
    FrameCounters counters;  ///< of that frame alone
};

/// Some frames after the program has halted, which it must.
inline StillFrame still_frame(const MachineConfig& machine, const std::string& program,
                              Files& files = no_files()) {
    const auto simulation = run_to_stop(machine, program, files);
    EXPECT_TRUE(simulation->processor().stopped());
    if (const auto& fault = simulation->processor().fault()) ADD_FAILURE() << to_string(*fault);
    simulation->machine().start_output(OutputLevel::picture);
    simulation->run_frame();
    const FrameCounters before = simulation->machine().frame_counters();
    simulation->run_frame();
    const FrameCounters counters = simulation->machine().frame_counters().since(before);
    EXPECT_EQ(counters.underflow_pixels, 0);
    return {simulation->machine().scanout().output().picture(), counters};
}

/// Whether `screen` has each pixel of `picture`, `scale` times over.
inline testing::AssertionResult shows_scaled(const Grid<Rgb>& screen, const Grid<Rgb>& picture,
                                             Point scale) {
    if (screen.bounds() != Rect{0, 0, picture.width() * scale.x, picture.height() * scale.y})
        return testing::AssertionFailure() << "the sizes differ";
    for (int y = 0; y < screen.height(); ++y) {
        for (int x = 0; x < screen.width(); ++x) {
            if (const Rgb wanted = picture[{x / scale.x, y / scale.y}]; screen[{x, y}] != wanted)
                return testing::AssertionFailure()
                       << fmt::format("{}, {} is {:06X}, not {:06X}", x, y, screen[{x, y}], wanted);
        }
    }
    return testing::AssertionSuccess();
}

}  // namespace rasterlab
