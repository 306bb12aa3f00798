#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

#include "time/units.hpp"

namespace rasterlab {

/// Hands rows to the reader a few times a second, and on a terminal keeps a bar below them.
class Progress {
public:
    explicit Progress(std::size_t rows) : rows_(rows) {}
    ~Progress() { erase(); }
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    template <typename Flush>
    void count_row(const Flush& flush) {
        constexpr std::size_t length = 30;
        ++done_;
        const auto now = std::chrono::steady_clock::now();
        if (now - shown_at_ < std::chrono::milliseconds{100}) return;
        shown_at_ = now;
        erase();
        flush();
        if (!on_terminal_) return;
        const Seconds left =
            (now - start_) * (static_cast<double>(rows_ - done_) / static_cast<double>(done_));
        show(fmt::format("[{:{}}] {} of {} rows, {:.0f} s left\r",
                         std::string(done_ * length / rows_, '#'), length, done_, rows_,
                         left.count()));
    }
    void erase() const { show("\x1B[K"); }
    [[nodiscard]] std::size_t done() const { return done_; }

private:
    void show(const std::string& text) const {
        if (on_terminal_) std::fputs(text.c_str(), stderr);
    }

    std::size_t rows_;
    std::size_t done_ = 0;
    bool on_terminal_ = isatty(STDERR_FILENO) != 0;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point shown_at_ = start_;
};

}  // namespace rasterlab
