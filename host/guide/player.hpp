#pragma once

#include "budget/budget.hpp"
#include "debugger/monitor.hpp"
#include "guide/pacer.hpp"
#include "reports/flicker_words.hpp"
#include "reports/verdict.hpp"
#include "runs/project.hpp"

namespace rasterlab {

/// A project that runs against the wall clock. The window and the web page each show one.
class Player {
public:
    /// `opened` must outlive this.
    Player(Project& opened, const InputLog& script);

    /// Takes up the project's program and machine, from reset. Gives how many breakpoints have
    /// lost their line.
    int start_again();
    /// Call when the project has been loaded again.
    void judge_machine();
    /// Runs the machine up to the wall clock or to `end`, however many frames that is: a slow host
    /// drops pictures, never cycles. It returns after about a tenth of a second at most.
    void emulate(bool shows_tube, Instant end = never);
    /// `on_screen` counts the mode's pixels, and is nothing off the picture. `buttons` has the bits
    /// of `InputState::Button`.
    void point_at(std::optional<Point> on_screen, int buttons);

    /// Whether a program runs that reads the keys or the pointer.
    [[nodiscard]] bool takes_input() const;
    [[nodiscard]] Look look() const;
    /// Whether the beam is slow enough to follow with the eye.
    [[nodiscard]] bool shows_beam() const { return session.paused() || pacer.slowdown > 1; }
    /// "running", or where and why it is paused.
    [[nodiscard]] std::string activity_text() const;
    /// "frame 120, 1.00x real time".
    [[nodiscard]] std::string progress_text() const;
    /// Why the program cannot go on; empty if it can.
    [[nodiscard]] std::string problem_text() const;

    Project& project;
    Session session;
    Monitor monitor{session};
    Pacer pacer;
    Budget budget;
    BudgetVerdict verdict{project.machine(), budget};
    FlickerWords flicker{project.machine()};
    bool true_flicker = false;

private:
    Instant next_stop();
};

/// "real time" or "1/1,000", for `Pacer::slowdown`.
std::string speed_name(int slowdown);

}  // namespace rasterlab
