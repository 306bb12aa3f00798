#include "plan/snow.hpp"

#include "support/near_search.hpp"

namespace rasterlab {

void Snow::spoil(Instant from, Instant to) {
    const std::span<const Burst> bursts = plan_.bursts;
    frame_ = plan_.frame_at(from, frame_);
    const std::int64_t last_frame = plan_.frame_at(to, frame_);
    for (std::int64_t frame = frame_; frame <= last_frame; ++frame) {
        const Instant base = plan_.beam().frame_start(frame);
        std::size_t next = search_near(bursts, next_burst_, [&](const Burst& burst) {
            return base + burst.start + plan_.rules.burst_time(burst.words) > from;
        });
        for (Spoilt* spoilt = nullptr; next < bursts.size() && base + bursts[next].start < to;
             ++next) {
            if (spoilt == nullptr) spoilt = &frames_[frame];
            const Instant start = base + bursts[next].start;
            spoil_burst(bursts[next], *spoilt, from - start, to - start);
        }
        next_burst_ = next - (next > 0 ? 1 : 0);
    }
}

/// `from` and `to` count from the start of the burst.
void Snow::spoil_burst(const Burst& burst, Spoilt& spoilt, Duration from, Duration to) const {
    const FetchRules& rules = plan_.rules;
    const LineShape& shape = rules.shape;
    spoilt.resize(to_size(plan_.beam().scans()) * to_size(shape.columns));
    const auto line = spoilt.begin() + std::ptrdiff_t{burst.scan} * shape.columns;
    // The words after the first follow each other, or are all one transfer.
    const auto words_done_by = [&](Duration time) -> std::int64_t {
        if (time < rules.cycle) return 0;
        if (time >= rules.cycle + (burst.words - 1) * rules.word_step) return burst.words;
        return 1 + (time - rules.cycle) / rules.word_step;
    };
    for (int stream = 0; stream < shape.streams; ++stream) {
        const Duration start = stream * rules.stream_stride(burst.words);
        if (start >= to) return;
        const std::int64_t first = words_done_by(from - start);
        if (first == burst.words) continue;
        const std::int64_t last =
            shape.serial
                ? burst.words - 1
                : std::min<std::int64_t>(burst.words - 1, words_done_by(to - start - Duration{1}));
        std::fill(line + shape.column_of_word(burst.first_word + static_cast<int>(first)),
                  line + shape.column_of_word(burst.first_word + static_cast<int>(last)) + 1, 1);
    }
}

}  // namespace rasterlab
