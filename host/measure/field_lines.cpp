#include "measure/field_lines.hpp"

namespace rasterlab {
namespace {

struct TracePulse {
    TraceStep start;
    TraceStep end;
};

/// Those at `level` that begin from `from` on, and before `to`. One that has not ended, ends at
/// `to`.
std::vector<TracePulse> pulses_of(const SignalTrace<bool>& signal, bool level, TraceStep from,
                                  TraceStep to) {
    std::vector<TracePulse> pulses;
    for (std::size_t i = signal.first_from(from); i < signal.size() && signal.place(i) < to; ++i) {
        if (signal.level_after(i) == level)
            pulses.push_back({signal.place(i), i + 1 < signal.size() ? signal.place(i + 1) : to});
    }
    return pulses;
}

struct UsualLength {
    double mean = 0;  ///< of those that are near the median
    int others = 0;
};

UsualLength usual_of(std::vector<TraceStep> lengths, TraceStep jitter) {
    if (lengths.empty()) return {};
    const auto middle = lengths.begin() + std::ssize(lengths) / 2;
    std::ranges::nth_element(lengths, middle);
    const TraceStep median = *middle;
    const auto others = std::erase_if(
        lengths, [&](TraceStep length) { return std::abs(length - median) > jitter; });
    double sum = 0;
    for (const TraceStep length : lengths) sum += static_cast<double>(length);
    return {sum / static_cast<double>(lengths.size()), static_cast<int>(others)};
}

UsualLength usual_width(const std::vector<TracePulse>& pulses, TraceStep jitter) {
    std::vector<TraceStep> widths;
    widths.reserve(pulses.size());
    for (const TracePulse& pulse : pulses) widths.push_back(pulse.end - pulse.start);
    return usual_of(widths, jitter);
}

/// Names such as `blank` are used for both polarities. But the longest time without a change is
/// the vertical blanking, whose level this gives.
bool blanking_level(const SignalTrace<bool>& enable, TraceStep start, TraceStep end) {
    const std::size_t first = enable.first_from(start);
    const std::size_t last = enable.first_from(end);
    bool level = enable.level_before(first);
    if (first == last) return level;
    TraceStep longest = enable.place(first) - start + end - enable.place(last - 1);
    for (std::size_t i = first + 1; i < last; ++i) {
        if (enable.place(i) - enable.place(i - 1) <= longest) continue;
        longest = enable.place(i) - enable.place(i - 1);
        level = enable.level_before(i);
    }
    return level;
}

/// Hsync rests while pixels show. Without `de`, its pulse is the shorter of its two parts.
bool is_positive(const SignalTrace<bool>& hsync, const std::vector<TracePulse>& shown,
                 TraceStep start, TraceStep end) {
    if (!shown.empty()) {
        const TracePulse& middle = shown[shown.size() / 2];
        return !hsync.level_at(middle.start + (middle.end - middle.start) / 2);
    }
    return usual_width(pulses_of(hsync, true, start, end), 0).mean <
           usual_width(pulses_of(hsync, false, start, end), 0).mean;
}

void add_color_distances(FieldLines& lines, const SignalTrace<Rgb>& color, TraceStep start,
                         TraceStep end) {
    constexpr std::size_t most = 256;
    std::vector<TraceStep> latest(64);  // a cache, which spares most searches of the set
    const std::size_t last = color.first_from(end);
    for (std::size_t i = color.first_from(start) + 1; i < last; ++i) {
        const TraceStep distance = color.place(i) - color.place(i - 1);
        if (static_cast<double>(distance) >= lines.line ||
            std::exchange(latest[to_size(distance % 61)], distance) == distance)
            continue;
        if (lines.finest_color == 0 || distance < lines.finest_color) lines.finest_color = distance;
        lines.distances.insert(distance);
        if (lines.distances.size() > most) lines.distances.erase(std::prev(lines.distances.end()));
    }
}

}  // namespace

FieldLines::FieldLines(const VideoTrace& trace, const FieldBounds& bounds, TraceStep seen,
                       TraceStep jitter) {
    std::vector<TracePulse> shown_pulses = pulses_of(
        trace.enable, !blanking_level(trace.enable, bounds.start, bounds.end), bounds.start, seen);
    sync_positive = is_positive(trace.hsync, shown_pulses, bounds.start, seen);
    const std::vector<TracePulse> syncs = pulses_of(trace.hsync, sync_positive, bounds.start, seen);
    if (syncs.size() < 2) return;
    std::vector<TraceStep> lengths;
    for (const TracePulse& pulse : syncs) {
        if (!sync_starts.empty()) lengths.push_back(pulse.start - sync_starts.back());
        sync_starts.push_back(pulse.start);
    }
    const UsualLength usual_line = usual_of(lengths, jitter);
    line = usual_line.mean;
    odd_lines = usual_line.others;
    sync = usual_width(syncs, jitter).mean;
    if (sync_starts.front() > bounds.start)
        sync_starts.insert(sync_starts.begin(), sync_starts.front() - std::llround(line));
    distances.insert(std::llround(sync));
    add_color_distances(*this, trace.color, bounds.start, seen);

    if (shown_pulses.empty()) return;
    const UsualLength usual_shown = usual_width(shown_pulses, jitter);
    shown = usual_shown.mean;
    odd_shown_lines = usual_shown.others;
    distances.insert(std::llround(shown));
    if (static_cast<double>(seen + jitter - shown_pulses.back().start) < shown) {
        shown_pulses.pop_back();
        odd_shown_lines = std::max(0, odd_shown_lines - 1);
    }
    std::vector<TraceStep> delays;
    for (const TracePulse& pulse : shown_pulses) {
        shown_starts.push_back(pulse.start);
        const auto after = std::ranges::upper_bound(sync_starts, pulse.start);
        if (after != sync_starts.begin()) delays.push_back(pulse.start - *std::prev(after));
    }
    to_shown = usual_of(delays, jitter).mean;
}

}  // namespace rasterlab
