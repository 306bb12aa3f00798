#include "measure/video_meter.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace rasterlab {
namespace {

VideoHints with_pins(VideoHints hints, const Pins& pins, const VcdChanges& changes) {
    const Pin* clock = pins.find(PinRole::clock);
    hints.has_enable = pins.find(PinRole::de) != nullptr;
    hints.has_clock = clock != nullptr;
    hints.jitter = hints.has_clock ? 0 : 2 * changes.resolution().count();
    if (clock != nullptr) {
        const std::string name = lowercase(clock->name.substr(clock->name.rfind('.') + 1));
        hints.clock_is_of_pixels =
            !hints.mode &&
            std::ranges::any_of(std::array{"pix", "pclk", "dclk", "dot"}, [&](const char* part) {
                return name.find(part) != std::string::npos;
            });
    }
    return hints;
}

}  // namespace

VideoMeter::VideoMeter(const Pins& pins, VcdChanges& changes, const VideoHints& hints,
                       Duration frame_period, FrameSink sink)
    : hints_(with_pins(hints, pins, changes)),
      builder_(hints_),
      frame_period_(frame_period),
      sink_(std::move(sink)) {
    if (const Pin* clock = pins.find(PinRole::clock)) clock_ = &changes.watch(clock->parts);
    constexpr std::array roles{PinRole::hsync, PinRole::vsync, PinRole::de,
                               PinRole::red,   PinRole::green, PinRole::blue};
    for (std::size_t i = 0; i < roles.size(); ++i) {
        const Pin* pin = pins.find(roles[i]);
        pins_[i] = pin != nullptr ? &changes.watch(pin->parts) : &absent_;
        const int bits = pin != nullptr ? pin->width() : 1;
        for (std::uint32_t code = 0; i >= red && code <= low_bits(bits); ++code)
            gun_levels_[i - red].push_back(static_cast<std::uint8_t>(rescale(code, bits, 8)));
    }
}

Rgb VideoMeter::color() const {
    if ((levels_[red].unknown | levels_[green].unknown | levels_[blue].unknown) != 0)
        return unknown_color;
    return pack_rgb(gun_levels_[0][levels_[red].bits], gun_levels_[1][levels_[green].bits],
                    gun_levels_[2][levels_[blue].bits]);
}

void VideoMeter::note(TraceStep at, Instant time) {
    has_news_ = false;
    if ((levels_[hsync].unknown | levels_[vsync].unknown | levels_[enable].unknown) != 0) {
        if (!edges_.empty()) first_lost_sync_ = std::min(first_lost_sync_, time);
        trace_.reset();
        edges_.clear();
        builder_.interrupt();
        return;
    }
    const auto is_high = [&](Input pin) { return levels_[pin].bits != 0; };
    if (!trace_) {
        trace_ = {SignalTrace(is_high(hsync)), SignalTrace(is_high(vsync)),
                  SignalTrace(is_high(enable)), SignalTrace(color())};
        start_ = at;
    }
    VideoTrace& trace = *trace_;
    trace.hsync.set(at, is_high(hsync));
    trace.enable.set(at, is_high(enable));
    trace.color.set(at, color());
    if (trace.vsync.set(at, is_high(vsync))) {
        edges_.push_back({at, time, is_high(vsync)});
        find_polarity(false);
        cut_fields();
    }
    if (edges_.empty() && frame_period_ == Duration{}) trace.forget_before(at);
    if (std::max({trace.color.size(), trace.hsync.size(), trace.enable.size()}) > max_changes)
        throw InputError(fmt::format("a video pin changes more than {} times without a vsync",
                                     grouped(max_changes)));
}

/// Vsync's pulse is the part in which `de` rests, or else the shorter part. The first edge may be
/// only the end of a reset, so it counts only where there is no doubt.
void VideoMeter::find_polarity(bool must) {
    if (sync_positive_ || edges_.size() < 3 || !trace_) return;
    const SyncEdge& first = edges_[edges_.size() - 3];
    const SyncEdge& second = edges_[edges_.size() - 2];
    const TraceStep end = edges_.back().at;
    const auto shows_lines = [&](TraceStep from, TraceStep to) {
        return trace_->enable.first_from(to) > trace_->enable.first_from(from + 1);
    };
    if (shows_lines(first.at, second.at) != shows_lines(second.at, end)) {
        sync_positive_ = shows_lines(first.at, second.at) ? second.level : first.level;
        return;
    }
    const TraceStep shorter = std::min(second.at - first.at, end - second.at);
    if (must || edges_.size() > 3 || (!hints_.has_enable && shorter < (end - first.at) / 16))
        sync_positive_ = shorter == second.at - first.at ? first.level : second.level;
}

void VideoMeter::cut_fields() {
    while (trace_ && sync_positive_ && !edges_.empty()) {
        if (edges_.front().level == *sync_positive_) {
            if (edges_.size() < 3) return;
            give(builder_.add_field(*trace_, {edges_[0].at, edges_[1].at, edges_[2].at,
                                              edges_[2].time - edges_[0].time, *sync_positive_}));
        }
        edges_.pop_front();
        // The frame that a dump of one frame begins with is needed again at its end.
        const bool is_needed = frames_ == 0 && frame_period_ > Duration{};
        if (!edges_.empty() && !is_needed) trace_->forget_before(edges_.front().at);
    }
}

void VideoMeter::give(std::optional<MeasuredFrame> frame) {
    if (!frame) return;
    ++frames_;
    sink_(std::move(*frame));
}

/// Adds the trace to its own end, which shows all of its one frame from vsync to vsync.
void VideoMeter::play_again(VideoTrace& trace) {
    const VideoTrace once = trace;
    for (std::int64_t round = 1; round <= 2; ++round) {
        const TraceStep shift = round * frame_period_.count();
        const auto repeat = [&](auto& signal, const auto& from) {
            signal.set(start_ + shift, from.level_before(0));
            for (std::size_t i = 0; i < from.size(); ++i)
                signal.set(from.place(i) + shift, from.level_after(i));
        };
        repeat(trace.hsync, once.hsync);
        repeat(trace.vsync, once.vsync);
        repeat(trace.enable, once.enable);
        repeat(trace.color, once.color);
    }
    edges_.clear();
    builder_.interrupt();
    const SignalTrace<bool> all = trace.vsync;
    for (std::size_t i = 0; i < all.size() && frames_ == 0; ++i) {
        edges_.push_back({all.place(i), Instant{Duration{all.place(i)}}, all.level_after(i)});
        find_polarity(false);
        cut_fields();
    }
}

void VideoMeter::finish(Instant time) {
    if (!trace_) return;
    const TraceStep end = clock_ != nullptr ? clock_edges_ + 1 : time.time_since_epoch().count();
    if (frames_ == 0 && clock_ == nullptr && Duration{end - start_} == frame_period_) {
        play_again(*trace_);
        return;
    }
    find_polarity(true);
    cut_fields();
    if (trace_ && sync_positive_ && edges_.size() == 2)
        give(builder_.add_last_field(*trace_, edges_[0].at, edges_[1].at, end));
}

std::string VideoMeter::trouble() const {
    if (clock_ != nullptr && clock_edges_ == 0)
        return "the clock never rises; to do without it, give --signal clock=none";
    if (!trace_) return "a sync or de is x or z at the end of the dump";
    if (!builder_.trouble().empty()) return builder_.trouble();
    return "the timing needs two pulses of vsync, and the dump has fewer. From a reset, that can "
           "take just over two frames: 34 ms at 60 Hz";
}

}  // namespace rasterlab
