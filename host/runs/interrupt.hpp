// Ctrl-C and its kin become an exception, so that unfinished files are removed on the way out.
#pragma once

namespace rasterlab {

struct Interrupted {};

/// From now on the first SIGINT, SIGTERM or SIGHUP is only noted, and writes report a closed pipe
/// or a file size limit as errors.
void catch_signals();
/// For a command that leaves no file unfinished: those three end the process at once again.
void stop_catching_signals();
/// The signal that was noted, or 0.
int noted_signal();

inline void throw_if_interrupted() {
    if (noted_signal() != 0) throw Interrupted{};
}

/// Ends the process as `signal` would have, so that a shell sees why.
[[noreturn]] void die_of(int signal);

}  // namespace rasterlab
