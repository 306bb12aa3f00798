// What the processor has done to the hardware: in detail for the last frame, and for each pixel
// which instruction last wrote it.
#pragma once

#include <deque>

#include "processor/simulation.hpp"

namespace rasterlab {

class AccessLog {
public:
    struct Access {
        Instant start;
        Instant end;
        int address;   ///< of the instruction
        Rect written;  ///< in the picture's `buffer`; empty for a read or the scratch plane
        int buffer;
    };
    struct Event {
        enum class Kind : std::uint8_t { table_write, swap };

        Instant time;
        int address;
        Kind kind;
    };

    explicit AccessLog(const Machine& machine);

    void note(const AccessRun& run, int address);
    void note(Event event);

    /// In order; these reach back at least one frame.
    [[nodiscard]] const std::deque<Access>& accesses() const { return accesses_; }
    [[nodiscard]] const std::deque<Event>& events() const { return events_; }
    /// Null if drawing did not have the port then.
    [[nodiscard]] const Access* access_at(Instant time) const;
    /// The instruction's address, or -1 if the pixel is as at reset.
    [[nodiscard]] int last_writer(int buffer, Point pixel) const {
        return writers_[to_size(buffer)][pixel];
    }

private:
    Duration frame_period_;
    std::deque<Access> accesses_;
    std::deque<Event> events_;
    std::vector<Grid<int>> writers_;
};

}  // namespace rasterlab
