#include <fmt/format.h>

#include <thread>

#include "pictures/screen.hpp"
#include "runs/interrupt.hpp"
#include "video/modeline.hpp"
#include "window/texture.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

/// A picture that overlaps a sync has a negative porch, which no beam can follow.
VideoTiming without_overlap(VideoTiming timing) {
    for (Axis* axis : {&timing.horizontal, &timing.vertical}) {
        for (int* count : {&axis->front, &axis->sync, &axis->back}) *count = std::max(0, *count);
    }
    return timing;
}

class MonitorWindow final : public FrameWindow {
public:
    explicit MonitorWindow(MachineConfig machine) : machine_(std::move(machine)) { present(); }

    void show(const VideoTiming& timing, const Grid<Rgb>& picture) override {
        constexpr Seconds longest_frame{0.1};
        if (!screen_ || machine_.timing != without_overlap(timing)) {
            machine_.timing = without_overlap(timing);
            machine_.video.samples = 1;
            check_timing(machine_.timing);
            screen_ = std::make_unique<Screen>(machine_);
        }
        if (std::optional<Tube>& tube = screen_->tube) {
            tube->jump_to({}, picture);
            tube->steady_light(screen_->light);
        } else {
            screen_->hold(picture);
        }
        status_ = fmt::format("frame {}, {}", frames_++, short_name(timing));
        rendered_ = {};
        std::this_thread::sleep_until(next_frame_at_);
        next_frame_at_ =
            WallClock::now() + std::chrono::duration_cast<WallClock::duration>(
                                   std::min(longest_frame, Seconds{1 / timing.frame_hz()}));
        if (is_open_) present();
    }

    bool attend() override {
        constexpr std::chrono::milliseconds redraw_period{100};
        if (is_open_ && WallClock::now() - presented_at_ > redraw_period) present();
        return is_open_;
    }

    void hold() override {
        constexpr std::chrono::milliseconds nap{20};
        status_ = (frames_ == 0 ? "no whole frame" : status_) +
                  "; the dump has ended, and Esc closes this";
        for (; attend(); std::this_thread::sleep_for(nap)) throw_if_interrupted();
    }

private:
    using WallClock = std::chrono::steady_clock;

    void present() {
        for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
            const SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
            if (event.type == SDL_QUIT || key == SDLK_ESCAPE || key == SDLK_q) is_open_ = false;
        }
        gui_.begin_frame();
        const ImVec2 size = ImGui::GetIO().DisplaySize;
        ImGui::SetNextWindowPos({0, 0});
        ImGui::SetNextWindowSize(size);
        ImGui::Begin("frames", nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs);
        ImGui::TextUnformatted(status_.c_str());
        if (screen_) draw_screen(ImGui::GetCursorScreenPos(), ImGui::GetContentRegionAvail());
        ImGui::End();
        gui_.end_frame(false);
        gui_.set_title(status_ + " - rasterlab");
        presented_at_ = WallClock::now();
    }

    void draw_screen(ImVec2 corner, ImVec2 room) {
        const Rect box = fit_picture(machine_.timing, std::max(1, static_cast<int>(room.x)),
                                     std::max(1, static_cast<int>(room.y)));
        if (std::exchange(rendered_, box) != box)
            texture_.load(gui_, screen_->render({0, 0, box.width, box.height}));
        texture_.draw({corner.x + static_cast<float>(box.x), corner.y + static_cast<float>(box.y)},
                      {static_cast<float>(box.width), static_cast<float>(box.height)});
    }

    MachineConfig machine_;
    Gui gui_;
    Texture texture_;
    std::unique_ptr<Screen> screen_;
    Rect rendered_;  ///< where the texture belongs; empty if it is out of date
    std::string status_ = "waiting for a whole frame";
    std::int64_t frames_ = 0;
    bool is_open_ = true;
    WallClock::time_point presented_at_;
    WallClock::time_point next_frame_at_;
};

}  // namespace

std::unique_ptr<FrameWindow> open_frame_window(const MachineConfig& machine) {
    return std::make_unique<MonitorWindow>(machine);
}

}  // namespace rasterlab
