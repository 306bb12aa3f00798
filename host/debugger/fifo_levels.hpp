// How full the picture's FIFO was when the beam last passed each point of the raster. Points count
// as `Beam::position_at` does.
#pragma once

#include <optional>

#include "debugger/session.hpp"

namespace rasterlab {

/// Good until the session runs on.
class FifoLevels {
public:
    explicit FifoLevels(const Session& session);

    /// VRAM has a shift register instead, and bands have their buffers.
    [[nodiscard]] bool has_fifo() const {
        return !machine_.fetch_rules().shape.serial && !machine_.config().draws_in_bands();
    }
    /// In words, once that point's pixel has left. Nothing without a FIFO, or before the beam has
    /// been there.
    [[nodiscard]] std::optional<int> at(Point point) const;
    /// Where words last came with the fewest in hand; the first such line of the picture.
    [[nodiscard]] int tightest_line() const;

private:
    /// The words of runs that have arrived by `time`, or those that have left.
    [[nodiscard]] int run_words_by(Instant time, Instant BurstLog::RunWord::* event) const;
    [[nodiscard]] std::size_t arrivals() const;
    [[nodiscard]] BurstLog::Arrival arrival(std::size_t index) const;
    [[nodiscard]] Instant time_of(const BurstLog::Arrival& arrival, int word) const;
    [[nodiscard]] std::size_t arrivals_begun_by(Instant time) const;

    const Machine& machine_;
    const BurstLog& log_;
    std::int64_t first_planned_frame_;
};

}  // namespace rasterlab
