#include "guide/player.hpp"

#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {

Player::Player(Project& opened, const InputLog& script)
    : project(opened),
      session(opened.machine(), opened.program(), script),
      budget(compute_budget(opened.machine())) {}

int Player::start_again() {
    const int lost = session.restart(project.machine(), project.program());
    pacer.restart();
    return lost;
}

void Player::judge_machine() {
    budget = compute_budget(project.machine());
    verdict = BudgetVerdict(project.machine(), budget);
    flicker = FlickerWords(project.machine());
}

/// In real time it is the end of a frame. Half of a new frame over half of the last would look like
/// a tear.
Instant Player::next_stop() {
    constexpr double least_frame_hz = 5;  // below it, the beam is what there is to see
    const Machine& machine = session.machine();
    const Instant due = pacer.target(machine.now(), !session.paused());
    const bool shows_whole_frames = pacer.slowdown == 0 && !pacer.fast_forward &&
                                    look() == Look::steady &&
                                    machine.config().timing.frame_hz() >= least_frame_hz;
    return shows_whole_frames ? machine.beam().frame_start(machine.beam().frame_at(due)) : due;
}

void Player::emulate(bool shows_tube, Instant end) {
    constexpr std::chrono::milliseconds longest_turn{100};
    constexpr double affordable_sweep_load = 0.2;
    const Instant target = std::min(end, next_stop());
    const bool follows =
        shows_tube && !pacer.fast_forward &&
        (look() != Look::steady || monitor.sweep_load() * pacer.speed() < affordable_sweep_load);
    for (const auto deadline = Pacer::Clock::now() + longest_turn;
         session.is_behind(target) && Pacer::Clock::now() < deadline;) {
        session.run_slice(target);
        if (follows) monitor.follow();
    }
}

void Player::point_at(std::optional<Point> on_screen, int buttons) {
    const VideoConfig& video = session.machine().config().video;
    if (on_screen) on_screen = Point{on_screen->x / video.scale_x, on_screen->y / video.scale_y};
    session.input().set_pointer(on_screen, buttons);
}

bool Player::takes_input() const {
    return !session.paused() && !session.simulation().processor().stopped() &&
           reads_input(session.program());
}

Look Player::look() const {
    if (true_flicker && !session.paused() && !pacer.fast_forward) return Look::exposure;
    // A trail that swept the screen more than about once a second would be a flashing light.
    const bool is_slow = project.machine().timing.field_hz() * pacer.speed() < 1.3;
    return pacer.slowdown > 0 && is_slow && !pacer.fast_forward ? Look::trail : Look::steady;
}

std::string Player::activity_text() const {
    if (session.replaying()) return "going back";
    const Processor& processor = session.simulation().processor();
    const char* ending = processor.fault() ? "failed" : "halted";
    if (!session.paused()) return processor.stopped() ? ending : "running";
    return fmt::format("paused, {}{}",
                       session.current_location() && !processor.stopped()
                           ? session.describe(processor.address())
                           : ending,
                       session.stop_reason().empty() ? "" : " (" + session.stop_reason() + ")");
}

std::string Player::progress_text() const {
    const Point beam = beam_position(session.machine());
    return fmt::format(
        "frame {}{}{}", grouped(session.machine().frame_counters().frames),
        shows_beam() ? fmt::format(", line {}, tick {}", beam.y, beam.x) : "",
        session.paused() ? "" : fmt::format(", {}x real time", plain_number(pacer.achieved(), 2)));
}

std::string Player::problem_text() const {
    if (!session.machine().has_drawing_slot())
        return "The display leaves no gap long enough for a memory cycle, so nothing can be drawn.";
    const auto& fault = session.simulation().processor().fault();
    return fault ? to_string(*fault) : "";
}

std::string speed_name(int slowdown) {
    return slowdown == 0 ? "real time" : "1/" + grouped(std::llround(std::pow(10, slowdown)));
}

}  // namespace rasterlab
