#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <utility>

#include "time/units.hpp"

namespace rasterlab {

/// A line on standard error, if that is a terminal.
class ProgressBar {
public:
    ProgressBar() = default;
    ~ProgressBar() { erase(); }
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// True a few times a second.
    bool is_due() {
        const auto now = std::chrono::steady_clock::now();
        if (now - due_at_ < std::chrono::milliseconds{100}) return false;
        due_at_ = now;
        return true;
    }
    /// Without a `share` above 0 there is no bar, and no time left.
    void show(double share, const std::string& done) {
        constexpr int length = 30;
        if (!on_terminal_) return;
        erase();
        std::string text = done;
        if (share > 0) {
            const Seconds left = (due_at_ - start_) * (1 / std::min(share, 1.0) - 1);
            const std::string bar(static_cast<std::size_t>(std::min(share, 1.0) * length), '#');
            text = fmt::format("[{:{}}] {}, {:.0f} s left", bar, length, done, left.count());
        }
        std::fputs((text + '\r').c_str(), stderr);
        is_shown_ = true;
    }
    void erase() {
        if (std::exchange(is_shown_, false)) std::fputs("\x1B[K", stderr);
    }

private:
    bool on_terminal_ = isatty(STDERR_FILENO) != 0;
    bool is_shown_ = false;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point due_at_ = start_;
};

}  // namespace rasterlab
