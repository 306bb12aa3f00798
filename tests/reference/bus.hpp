// The memory with its sequencer and all clients but drawing.
#pragma once

#include "machine/frame_counters.hpp"
#include "reference/display.hpp"
#include "reference/host.hpp"
#include "reference/sequencer.hpp"

namespace rasterlab::reference {

/// Thrown through the processor when drawing still waits at the end of that many frames. The
/// machine stands there, and can finish them.
struct Overdue {
    std::int64_t frames;
};

class Bus {
public:
    Bus(const MachineConfig& config, const Raster& raster, Scene& scene, Screen& screen,
        const std::vector<Client*>& drawing)
        : addresses(config, scene),
          timetable(config, raster),
          streams({config, raster, timetable, scene, addresses, screen, !timetable.plan}),
          host(config, addresses.first_free_row()),
          sequencer(config, raster, timetable, streams, host, drawing,
                    [this](Span time) { spoil(time); }),
          raster_(raster),
          scene_(scene),
          screen_(screen) {
        for (const Controller::Period& window : timetable.windows)
            scene.fetch_starts.push_back(window.start);
        if (timetable.plan) steady_.emplace(raster, *timetable.plan, scene, screen);
    }

    /// Takes the decisions before `time`, and puts out the pixels that are due before it.
    void run_to(Instant time) {
        while (sequencer.step(time)) continue;
        if (steady_) steady_->run_to(time);
        while (screen_.next_pixel_due() < time) screen_.put_out_pixel();
    }

    /// A display that is behind may still stand in a field whose buffer a `swap` has taken off
    /// show. It has had the last burst of that.
    void note_write(std::size_t bank, int y, Instant now) {
        if (steady_) {
            steady_->note_write(bank, y);
        } else if (bank < scene_.depth_bank() &&
                   scene_.layer(scene_.layer_of(bank)).is_on_show(bank, now)) {
            streams.note_write(bank, y);
        }
    }

    FrameCounters finish_frames(std::int64_t frames) {
        run_to(raster_.start_of(frames));
        const auto& torn = steady_ ? steady_->torn_frames : streams.torn_frames();
        return {frames,
                sequencer.usage(raster_.start_of(frames)),
                screen_.underflow_pixels(),
                std::ranges::count_if(torn, [&](std::int64_t frame) { return frame < frames; }),
                sequencer.bursts(),
                host.counters(),
                screen_.sprites.dropped};
    }

    Addresses addresses;
    Timetable timetable;
    Streams streams;
    Host host;
    Sequencer sequencer;

private:
    void spoil(Span time) { steady_ ? steady_->spoil(time.start, time.end) : streams.spoil(time); }

    const Raster& raster_;
    const Scene& scene_;
    Screen& screen_;
    std::optional<Display> steady_;  ///< reads the words in place of the streams, each at its time
};

}  // namespace rasterlab::reference
