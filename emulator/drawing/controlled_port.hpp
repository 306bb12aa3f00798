#pragma once

#include "controller/controller.hpp"
#include "display/display_sources.hpp"
#include "drawing/memory_port.hpp"

namespace rasterlab {

/// The processor as a client of the controller.
class ControlledPort final : public MemoryPort {
public:
    /// The arguments but `sources` must outlive this.
    ControlledPort(const MachineConfig& config, Controller& controller,
                   const DisplaySources& sources, FrameBuffer& memory, Timeline& timeline)
        : MemoryPort(config, memory, timeline),
          controller_(controller),
          sources_(sources),
          makes_snow_(config.makes_snow()) {}

private:
    Grant wait_for_grant(Access access, int shown_row) override {
        // The display reads while such cycles go on, and must see each write as it ends.
        if (shown_row >= 0 && makes_snow_) access.words = 1;
        const Waits before = timeline_.in_flight;
        controller_.ask_for_drawing(0, access, std::max(timeline_.now, timeline_.port_free),
                                    timeline_.deadline);
        for (;;) {
            const auto granted = controller_.advance(timeline_.deadline);
            const Waits waits =
                controller_.drawing_waits(granted ? granted->grant.start : timeline_.deadline);
            timeline_.in_flight = {before.scanout + waits.scanout, before.refresh + waits.refresh,
                                   before.host + waits.host};
            if (granted) return granted->grant;
            timeline_.port_free = never;
            timeline_.reach(timeline_.deadline + Duration{1});
        }
    }

    void before_write(int row, Instant time) override {
        if (in_cycles_) controller_.advance(time);
        sources_.layers[to_size(memory_.selected())]->before_change(row, time);
    }

    Controller& controller_;
    DisplaySources sources_;
    bool makes_snow_;
};

}  // namespace rasterlab
