// A picture with no frame buffer. In every frame an engine draws the list on show, a band at a
// time, into one of two small buffers on the chip, which the display reads and clears at no cost. A
// band is begun once the one before is drawn and has begun to show. What is due before its band is
// done is late; no band is skipped.
//
// The pixels are drawn once, as the list is made, and `BandCosts` says what that takes in each
// band.
#pragma once

#include "controller/bus_watcher.hpp"
#include "display/fetch.hpp"

namespace rasterlab {

struct ListCosts {
    std::vector<Duration> bands;  ///< the time to draw each
    std::int64_t dropped = 0;     ///< primitives that found no processor, once for each band
};
using BandCosts = std::array<ListCosts, 2>;

class BandFetch final : public Fetch {
public:
    /// How a band went, from the start of its frame.
    struct Band {
        Duration start;
        Duration end;
        bool late;
    };

    /// The arguments must outlive this.
    BandFetch(const MachineConfig& config, const FetchRules& rules, const FrameBuffer& memory,
              const BandCosts& costs);

    void start_pixels(FetchedLines& lines, std::int64_t /*frame*/) override { lines_ = &lines; }
    void advance(Instant time) override;
    std::int64_t end_frame(std::int64_t frame) override;
    void before_change(int /*row*/, Instant /*time*/) override {}
    [[nodiscard]] const LateColumns& late(std::int64_t frame) const override {
        return late_[to_size(frame & 1)];
    }
    [[nodiscard]] std::int64_t torn_frames(std::int64_t /*frames*/) const override { return 0; }
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const override {
        return std::nullopt;
    }

    /// Of the latest frame whose first band has been begun.
    [[nodiscard]] std::span<const Band> bands() const { return bands_; }
    /// Up to and including the frame of `bands()`.
    [[nodiscard]] const BandCounters& counters() const { return counters_; }
    /// Up to and including the frame of `bands()`.
    [[nodiscard]] Duration drawing_time() const { return drawing_time_; }
    /// It is told of each band that has anything to draw, as of a burst of drawing.
    void set_watcher(BusWatcher* watcher) { watcher_ = watcher; }

private:
    void draw_frame();
    void account(int number, const Band& band);

    const FrameBuffer& memory_;
    const BandCosts& costs_;
    int band_lines_;
    FetchedLines* lines_ = nullptr;
    BusWatcher* watcher_ = nullptr;
    std::vector<LateColumns> late_;
    std::vector<Band> bands_;

    std::int64_t frame_ = 0;
    bool is_drawn_ = false;
    BandCounters counters_;
    Duration drawing_time_{};
};

}  // namespace rasterlab
