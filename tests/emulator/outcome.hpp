// All that a run shows, of the product and of the reference model, in a form that can be compared.
#pragma once

#include <fmt/format.h>

#include "reference/reference_machine.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {

using Code = std::shared_ptr<const Program>;

/// Counters are text, so that a failure prints them.
struct Outcome {
    std::vector<std::string>
        instructions;  ///< the time and the counters before each, and at the end
    std::string frame_counters;
    std::optional<std::int64_t> fifo_least_words;  ///< of a `BurstMachine` without snow
    std::vector<Grid<DacCodes>> frames;
    std::string rasterizer_counters;
    std::vector<Pixel> memory;
    std::vector<Pixel> depths;
    FrameCounters totals;
    bool halted = true;

    void note(Instant time, const ProcessorCounters& c) {
        instructions.push_back(fmt::format(
            "at {} work {} memory {} scanout {} refresh {} host {} pixels {} reads {} writes {}",
            time.time_since_epoch().count(), c.work.count(), c.memory.count(),
            c.wait_scanout.count(), c.wait_refresh.count(), c.wait_host.count(), c.pixels, c.reads,
            c.writes));
    }
    void note(const FrameCounters& c) {
        totals = c;
        const TimeUse& use = c.bursts.use;
        frame_counters = fmt::format(
            "frames {} scanout {} refresh {} drawing {} host {} idle {} underflow {} torn {}\n"
            "bursts {} misses {} data {} opening {} turnaround {} overhead {}\n"
            "requests {} latency {} worst {}\n"
            "sprites dropped {} bands late {} dropped {} worst {} took {}",
            c.frames, c.bus.scanout.count(), c.bus.refresh.count(), c.bus.drawing.count(),
            c.bus.host.count(), c.bus.idle.count(), c.underflow_pixels, c.torn_frames,
            c.bursts.bursts, c.bursts.row_misses, use.data.count(), use.opening.count(),
            use.turnaround.count(), use.overhead.count(), c.host.requests,
            c.host.total_latency.count(), c.host.worst_latency.count(), c.sprites_dropped,
            c.bands.late, c.bands.dropped, c.bands.worst, c.bands.worst_time.count());
    }
    void note(const RasterizerCounters& c) {
        rasterizer_counters = fmt::format(
            "triangles {} covered {} visited {} in buckets {} entries {} edge work {} busy",
            c.triangles, c.pixels_covered, c.pixels_visited, c.triangles_in_buckets,
            c.bucket_entries, c.edge_work.count());
        for (const Duration busy : c.engine_busy)
            rasterizer_counters += fmt::format(" {}", busy.count());
    }
    void note_depths(const MachineConfig& config, const Hardware& hardware) {
        if (config.framebuffer.depth_bits == 0) return;
        const std::size_t width = to_size(config.buffer_width());
        for (int y = 0; y < config.buffer_rows(); ++y) {
            depths.resize(depths.size() + width);
            hardware.peek_span(Surface::depth, {0, y}, std::span(depths).last(width));
        }
    }
    /// `pixel(layer, is_shown, at)` is of the buffer on show, or of the one being drawn.
    template <typename PixelOf>
    void note_memory(const MachineConfig& config, const Hardware& hardware, const PixelOf& pixel) {
        note_depths(config, hardware);
        memory.push_back(hardware.peek({}));
        for (const int layer : config.layer_numbers()) {
            for (int y = 0; y < config.layer(layer).rows; ++y) {
                for (int x = 0; x < config.layer(layer).width; ++x)
                    memory.insert(memory.end(), {pixel(layer, false, Point{x, y}),
                                                 pixel(layer, true, Point{x, y})});
            }
        }
    }
};

class RunWatcher final : public Observer {
public:
    explicit RunWatcher(bool single_cycles) : single_cycles_(single_cycles) {}
    [[nodiscard]] bool wants_single_cycles() const override { return single_cycles_; }
    void on_access(const AccessRun& run) override { watched += run.end - run.start; }
    [[nodiscard]] bool wants_commands() const override { return true; }
    void on_burst(BusOwner owner, const Access& /*access*/, const Service& /*service*/) override {
        bursts += owner == BusOwner::refresh ? 0 : 1;
    }

    Duration watched{};
    std::int64_t bursts = 0;

private:
    bool single_cycles_;
};

struct Manner {
    OutputLevel level = OutputLevel::signal;
    Observer* observer = nullptr;
    Dice* cuts = nullptr;
};

Outcome run_reference(reference::ReferenceMachine& machine, const MachineConfig& config,
                      const Code& program);
Outcome run_product(const MachineConfig& config, const Code& program, std::size_t frames,
                    Manner manner);

}  // namespace rasterlab
