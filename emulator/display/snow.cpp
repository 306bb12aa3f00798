#include "display/snow.hpp"

namespace rasterlab {

void Snow::spoil(Instant from, Instant to) {
    const auto end_of = [&](const Burst& burst) {
        return burst.start + plan_.rules.burst_time(burst.words);
    };
    for (std::int64_t frame = plan_.frame_at(from); frame <= plan_.frame_at(to); ++frame) {
        const Instant base = plan_.beam().frame_start(frame);
        auto burst = std::ranges::upper_bound(plan_.bursts, from - base, {}, end_of);
        for (; burst != plan_.bursts.end() && base + burst->start < to; ++burst) {
            spoil_burst(*burst, frame, from - base - burst->start, to - base - burst->start);
        }
    }
}

/// `from` and `to` count from the start of the burst.
void Snow::spoil_burst(const Burst& burst, std::int64_t frame, Duration from, Duration to) {
    const FetchRules& rules = plan_.rules;
    const LineShape& shape = rules.shape;
    Spoilt& spoilt = frames_[frame];
    spoilt.resize(to_size(plan_.beam().scans()) * to_size(shape.columns));
    for (int stream = 0; stream < shape.streams; ++stream) {
        for (int i = 0; i < burst.words; ++i) {
            const Duration done = rules.word_done(burst.words, stream, i);
            const Duration begun = done - (i == 0 || shape.serial ? rules.cycle : rules.word_step);
            if (begun >= to) return;
            if (done > from)
                spoilt[to_size(burst.scan * shape.columns +
                               shape.column_of_word(burst.first_word + i))] = true;
        }
    }
}

}  // namespace rasterlab
