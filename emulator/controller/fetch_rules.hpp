// The rules by which the display controller claims the memory; docs/timing-model.md explains
// them. `BusPlan` plays them through a frame, and the budget solves them in closed form.
#pragma once

#include "device/async_timing.hpp"
#include "surfaces/word_layout.hpp"
#include "video/beam.hpp"

namespace rasterlab {

std::int64_t refreshes_per_frame(const MachineConfig& config);

struct FetchRules {
    /// When a field's words may be fetched, from the start of the frame.
    struct Window {
        Duration open{};  ///< negative where the blanking is too short to fetch the first word in
        Duration close{};
    };

    explicit FetchRules(const MachineConfig& config);

    /// The length of the burst that starts at `word` of a line. On VRAM a burst is one transfer.
    [[nodiscard]] int burst_at(int word) const {
        return std::min(
            {burst_words, segment_words - word % segment_words, layout.words_per_line() - word});
    }
    /// From the start of one stream's burst to the start of the next stream's.
    [[nodiscard]] Duration stream_stride(int words) const {
        return cycle + (words - 1) * word_step + (interleaved ? cycle : Duration{});
    }
    /// From the start of a burst until its `word` has been read from `stream`.
    [[nodiscard]] Duration word_done(int words, int stream, int word) const {
        return stream * stream_stride(words) + cycle + word * word_step;
    }
    /// From the start of a burst until the last word of the last stream has been read.
    [[nodiscard]] Duration burst_time(int words) const {
        return word_done(words, layout.streams() - 1, words - 1);
    }
    /// Where the plan of a frame begins: at zero, or earlier with the first window.
    [[nodiscard]] Duration origin() const { return std::min(Duration{}, windows[0].open); }

    Beam beam;
    WordLayout layout;
    bool vram;
    bool interleaved;
    AsyncTiming timing;
    Duration cycle;      ///< a full one
    Duration word_step;  ///< between the words of a burst; zero for a transfer
    int segment_words;   ///< a burst stays within this many: a memory row, or one in each VRAM bank
    int burst_words;
    std::int64_t refreshes;            ///< in a frame
    bool refresh_in_blanking = false;  ///< asked for as each line begins, not by a timer
    Duration least_lead{};  ///< how long before its pixels a first burst or a transfer is asked for
    std::array<Window, 2> windows{};
};

}  // namespace rasterlab
