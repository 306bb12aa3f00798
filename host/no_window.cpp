#include "window/window.hpp"

namespace rasterlab {

WindowRun run_in_window(Project& /*project*/, std::optional<std::int64_t> /*frames*/,
                        const InputLog& /*script*/) {
    throw NoWindow("this build has no window");
}

std::unique_ptr<FrameWindow> open_frame_window(const MachineConfig& /*machine*/) {
    throw NoWindow("this build has no window");
}

}  // namespace rasterlab
