#include <SDL.h>

#include "host/commands.hpp"
#include "support/runs.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

using Drop = CommandTest;

// No tool drags a file under Xvfb, so this hands SDL the event.
TEST_F(Drop, OpensAProgramOrAMachineByItsContent) {
    SDL_setenv("SDL_VIDEODRIVER", "dummy", 1);
    ASSERT_EQ(SDL_Init(SDL_INIT_VIDEO), 0);
    for (const std::string& file :
         {write("one", "point 3, 0"), write("two", "[video]\nmode = 'pal'")}) {
        SDL_Event event{};
        event.drop = {SDL_DROPFILE, 0, SDL_strdup(file.c_str()), 0};
        ASSERT_EQ(SDL_PushEvent(&event), 1);
    }
    Project project(demo_path(), {}, builtin_instructions());
    const WindowRun shown = run_in_window(project, 2);
    EXPECT_EQ(shown.simulation->machine().config().timing.height(), 576);
    EXPECT_EQ(shown.simulation->machine().processor_counters().pixels, 1);
}

}  // namespace
}  // namespace rasterlab
