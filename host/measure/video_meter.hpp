// Samples the video pins, and cuts what they do into fields at the leading edges of vsync.
#pragma once

#include "measure/frame_builder.hpp"
#include "waveforms/pins.hpp"
#include "waveforms/vcd_changes.hpp"

namespace rasterlab {

class VideoMeter {
public:
    /// The most changes of one signal that wait for a vsync.
    static constexpr std::size_t max_changes = 18'000'000;

    using FrameSink = std::function<void(MeasuredFrame)>;

    /// Fills in what `pins` and `changes` tell of `hints`. If a dump without a clock lasts exactly
    /// `frame_period`, it is a whole frame, although it has only one vsync.
    VideoMeter(const Pins& pins, VcdChanges& changes, const VideoHints& hints,
               Duration frame_period, FrameSink sink);

    /// After each step of the changes. Throws InputError beyond the limits.
    void look(Instant time) {
        if (clock_ == nullptr) {
            read_pins();
            if (has_news_) note(time.time_since_epoch().count(), time);
            return;
        }
        // A flip-flop takes what the pins had just before the edge.
        if (std::exchange(clock_was_low_, clock_->is(0)) && clock_->is(1)) {
            ++clock_edges_;
            if (has_news_) note(clock_edges_, time);
        }
        read_pins();
    }
    /// At the dump's last time.
    void finish(Instant time);

    /// Why there may be no frame.
    [[nodiscard]] std::string trouble() const;
    [[nodiscard]] bool has_left_a_part() const { return builder_.has_left_a_part(); }
    /// When a sync or `de` first became unknown again, which costs its frame; or `never`.
    [[nodiscard]] Instant first_lost_sync() const { return first_lost_sync_; }

private:
    enum Input : std::uint8_t { hsync, vsync, enable, red, green, blue };
    struct SyncEdge {
        TraceStep at;
        Instant time;
        bool level;
    };

    void read_pins() {
        for (std::size_t i = 0; i < pins_.size(); ++i)
            has_news_ |= std::exchange(levels_[i], *pins_[i]) != *pins_[i];
    }
    [[nodiscard]] Rgb color() const;
    void note(TraceStep at, Instant time);
    void find_polarity(bool must);
    void cut_fields();
    void play_again(VideoTrace& trace);
    void give(std::optional<MeasuredFrame> frame);

    PinLevel absent_;
    const PinLevel* clock_ = nullptr;
    std::array<const PinLevel*, 6> pins_{};
    std::array<std::vector<std::uint8_t>, 3> gun_levels_;  ///< by code
    std::array<PinLevel, 6> levels_{};
    bool has_news_ = true;
    bool clock_was_low_ = false;
    TraceStep clock_edges_ = 0;

    VideoHints hints_;
    FrameBuilder builder_;
    Duration frame_period_;
    FrameSink sink_;
    std::optional<VideoTrace> trace_;  ///< none while a sync is unknown
    TraceStep start_ = 0;
    std::deque<SyncEdge> edges_;
    std::optional<bool> sync_positive_;
    Instant first_lost_sync_ = never;
    std::int64_t frames_ = 0;
};

}  // namespace rasterlab
