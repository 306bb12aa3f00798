// The rules by which the display and refresh claim the memory; docs/timing-model.md explains them.
// `LayerFetch` follows them a burst at a time, and the budget solves them.
#pragma once

#include "controller/course.hpp"
#include "device/async_timing.hpp"

namespace rasterlab {

std::int64_t refreshes_per_frame(const MachineConfig& config);
/// The most words in a burst of drawing.
int drawing_burst_words(const MachineConfig& config);

struct FetchRules {
    explicit FetchRules(const MachineConfig& config);

    /// Of a layer of `size` whose top left shows at `position` of the picture.
    [[nodiscard]] Course course(std::size_t field, const LineShape& line, Point size,
                                Point position) const;
    /// The picture's, in the field of `scan`.
    [[nodiscard]] const Course& course_on(int scan) const {
        return courses[to_size(beam.field_of(scan))];
    }
    /// When refresh `number` of a frame is asked for.
    [[nodiscard]] Duration refresh_request(std::int64_t number) const;

    // The times of a burst of a steady display.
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
        return word_done(words, shape.streams - 1, words - 1);
    }
    /// Where the plan of a frame begins: at zero, or earlier with the first window.
    [[nodiscard]] Duration origin() const { return std::min(Duration{}, windows[0].open); }

    Beam beam;
    Rect picture;  ///< in its own pixels
    int scale_y;
    LineShape shape;  ///< the picture's
    bool interleaved;
    AsyncTiming timing;
    Duration cycle;                    ///< a full one
    Duration word_step;                ///< between the words of a burst; zero for a transfer
    std::int64_t refreshes;            ///< in a frame
    bool refresh_in_blanking = false;  ///< asked for as each line begins, not by a timer
    Duration least_lead{};  ///< how long before its pixels the picture's first burst is asked for
    Duration transfer_lead{};  ///< the same for each transfer to a serial port
    std::array<FetchWindow, 2> windows{};
    std::array<Course, 2> courses{};  ///< the picture's, for each field

private:
    // Each sets the leads, and gives how long before its picture a field's fetch would begin.
    Duration steady_lead();
    Duration lead_if_delayed(const MachineConfig& config);
    [[nodiscard]] Duration lead_of_bands(const MachineConfig& config) const;
    void open_windows(Duration wanted_lead);
};

}  // namespace rasterlab
