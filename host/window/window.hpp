#pragma once

#include <optional>

#include "processor/simulation.hpp"
#include "runs/project.hpp"

namespace rasterlab {

/// There is no display, or the program was built without the window. `what()` says which.
struct NoWindow : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct WindowRun {
    std::unique_ptr<Simulation> simulation;  ///< as it stood at the end
    std::shared_ptr<const InputLog> input;   ///< that it got
    Seconds host_time{};                     ///< since the program last started
    std::int64_t presented = 0;              ///< pictures
};

/// Shows the project until the window is closed or `frames` have run. The user may change the
/// project meanwhile, and take over from the `script`.
WindowRun run_in_window(Project& project, std::optional<std::int64_t> frames,
                        const InputLog& script = {});

/// A monitor for frames that come from outside.
class FrameWindow {
public:
    FrameWindow() = default;
    FrameWindow(const FrameWindow&) = delete;
    FrameWindow& operator=(const FrameWindow&) = delete;
    virtual ~FrameWindow() = default;

    /// Each frame stays at least for its own time.
    virtual void show(const VideoTiming& timing, const Grid<Rgb>& picture) = 0;
    /// Call this often. False once the user has closed the window.
    virtual bool attend() = 0;
    /// Keeps the last frame until the user closes the window. Throws Interrupted.
    virtual void hold() = 0;
};

/// It has the tube or panel of `machine`. Throws NoWindow.
std::unique_ptr<FrameWindow> open_frame_window(const MachineConfig& machine);

}  // namespace rasterlab
