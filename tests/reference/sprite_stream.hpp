// The stream of the sprites: in each line's blanking, a turn for each that lies on it.
#pragma once

#include <deque>

#include "reference/stream.hpp"

namespace rasterlab::reference {

class SpriteStream final : public Stream {
public:
    explicit SpriteStream(const Wires& wires) : wires_(wires) {}

    [[nodiscard]] Instant asks_at() const override {
        const Raster& raster = wires_.raster;
        return raster.start_of(frame_) + raster.line_starts[raster.scans[scan_].line];
    }
    [[nodiscard]] Instant next_due() const override {
        return wires_.raster.start_of(frame_) + wires_.raster.due(scan_, 0);
    }
    /// It gives up lines, and never a field.
    [[nodiscard]] Instant closes_at() const override { return never; }
    void drop_field() override {}
    void spoil(Span time) override;
    [[nodiscard]] std::vector<Burst> wanted(Instant now) const override;
    void take(Instant grant, const std::vector<Served>& bursts) override;

private:
    struct Found {
        int number;
        Sprite sprite;
    };

    [[nodiscard]] int row() const { return wires_.raster.scans[scan_].row; }
    /// Before the line's first turn, all that lie on it.
    [[nodiscard]] std::deque<Found> unread() const;
    /// The scan in hand, and those that repeat it from a line buffer.
    [[nodiscard]] std::vector<std::size_t> scans_shown() const;
    void leave_out_first();
    [[nodiscard]] std::int64_t pixels_of_first() const;

    Wires wires_;
    std::int64_t frame_ = 0;
    std::size_t scan_ = 0;
    std::deque<Found> unread_;
    // Of the last row that came in time.
    Span last_read_{};
    std::int64_t last_pixels_ = 0;
};

}  // namespace rasterlab::reference
