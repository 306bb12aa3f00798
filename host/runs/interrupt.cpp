#include "runs/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace rasterlab {
namespace {

std::atomic<int> noted{0};

}  // namespace

void catch_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action{};
        sigaction(number, nullptr, &action);
        if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;  // under nohup
        action.sa_handler = [](int caught) { noted = caught; };
        // Without SA_RESTART a blocked read or write returns, and a second signal kills at once.
        action.sa_flags = static_cast<int>(SA_RESETHAND);
        sigaction(number, &action, nullptr);
    }
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void stop_catching_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, SIG_DFL) == SIG_IGN) std::signal(number, SIG_IGN);
    }
    throw_if_interrupted();
}

int noted_signal() {
    return noted.load(std::memory_order_relaxed);
}

void die_of(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    std::_Exit(128 + signal);
}

}  // namespace rasterlab
