#pragma once

#include "files/progress_bar.hpp"

namespace rasterlab {

/// Hands rows to the reader a few times a second, and on a terminal keeps a bar below them.
class Progress {
public:
    explicit Progress(std::size_t rows) : rows_(rows) {}

    template <typename Flush>
    void count_row(const Flush& flush) {
        ++done_;
        if (!bar_.is_due()) return;
        erase();
        flush();
        bar_.show(static_cast<double>(done_) / static_cast<double>(rows_),
                  fmt::format("{} of {} rows", done_, rows_));
    }
    void erase() { bar_.erase(); }
    [[nodiscard]] std::size_t done() const { return done_; }

private:
    std::size_t rows_;
    std::size_t done_ = 0;
    ProgressBar bar_;
};

}  // namespace rasterlab
