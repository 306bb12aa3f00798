// The rules by which the display controller claims the memory; docs/timing-model.md explains
// them. `BusPlan` plays them through a frame, `BurstFetch` follows them a burst at a time, and the
// budget solves them.
#pragma once

#include "device/async_timing.hpp"
#include "surfaces/word_layout.hpp"
#include "video/beam.hpp"

namespace rasterlab {

std::int64_t refreshes_per_frame(const MachineConfig& config);
/// The most words in a burst that fills the display's FIFO, and in one of drawing.
int longest_burst_words(const MachineConfig& config);
int drawing_burst_words(const MachineConfig& config);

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
    /// When the burst that starts at `word` of a scan is asked for: on VRAM just in time, and
    /// otherwise as soon as the FIFO has room for all of it.
    [[nodiscard]] Duration request_time(std::size_t field, int scan, int word) const;
    /// When refresh `number` of a frame is asked for.
    [[nodiscard]] Duration refresh_request(std::int64_t number) const;
    /// How many of a field's words are due before `offset` into the frame.
    [[nodiscard]] std::int64_t words_due_before(const Beam::Field& field, Duration offset) const;

    // These three are for a display that is never delayed.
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
    int fifo_words;
    std::int64_t refreshes;            ///< in a frame
    bool refresh_in_blanking = false;  ///< asked for as each line begins, not by a timer
    Duration least_lead{};  ///< how long before its pixels a first burst or a transfer is asked for
    std::array<Window, 2> windows{};

private:
    /// These two set `least_lead`, and give how long before its picture a field's fetch would
    /// begin.
    Duration lead_if_never_delayed();
    Duration lead_if_delayed();
    void open_windows(Duration wanted_lead);
    [[nodiscard]] Duration word_due(int scan, int word) const {
        return beam.pixel_due(scan, layout.first_pixel_of(layout.column_of_word(word)));
    }
};

}  // namespace rasterlab
