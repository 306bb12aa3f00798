// What the processor has done to the hardware: in detail for the last frame, and for each pixel
// which instruction last wrote it.
#pragma once

#include <array>
#include <deque>

#include "processor/simulation.hpp"

namespace rasterlab {

/// Whether it reaches a layer's pixels or cells, and not z, a texture or the scratch plane.
inline bool reaches_layer(const AccessRun& run) {
    return run.surface == Surface::picture || run.surface == Surface::windows;
}

class AccessLog {
public:
    struct Access {
        Instant start;
        Instant end;
        int address;   ///< of the instruction
        Rect written;  ///< pixels or cells; empty unless it writes to a layer
        int layer;
        int buffer;
        Surface surface;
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
    /// Call between instructions. With bands, a buffer that drawing moves to is empty again.
    void note_drawn_buffer(int buffer);

    /// In order; these reach back at least one frame.
    [[nodiscard]] const std::deque<Access>& accesses() const { return accesses_; }
    [[nodiscard]] const std::deque<Event>& events() const { return events_; }
    /// Null if drawing did not have the port then.
    [[nodiscard]] const Access* access_at(Instant time) const;
    /// The instruction's address, or -1 if the pixel or cell is as at reset.
    [[nodiscard]] int last_writer(int layer, int buffer, Point place) const {
        return writers_[to_size(layer)][to_size(buffer)][place];
    }

private:
    Duration frame_period_;
    std::deque<Access> accesses_;
    std::deque<Event> events_;
    std::array<std::vector<Grid<int>>, layer_count> writers_;
    bool draws_in_bands_;
    int drawn_buffer_;
};

}  // namespace rasterlab
