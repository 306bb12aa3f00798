#include "machine/memory_system.hpp"

#include "drawing/burst_port.hpp"
#include "drawing/gap_port.hpp"

namespace rasterlab {
namespace {

class PlannedSystem final : public MemorySystem {
public:
    PlannedSystem(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
        : plan_(config),
          fetch_(config, plan_),
          port_(config, plan_, memory, fetch_, timeline),
          display_has_own_bus_(config.framebuffer.split_banks) {}

    Fetch& fetch() override { return fetch_; }
    DrawingPort& port() override { return port_; }
    [[nodiscard]] const BusPlan* plan() const override { return &plan_; }
    void advance(Instant /*time*/) override {}
    void set_observer(Observer* observer) override { port_.set_observer(observer); }
    [[nodiscard]] bool has_drawing_slot(Instant /*now*/) const override { return port_.has_slot(); }

    void count(FrameCounters& counters, Instant now) const override {
        BusTime& bus = counters.bus;
        bus.scanout = display_has_own_bus_
                          ? Duration{}
                          : counters.frames * plan_.scanout_time - port_.stolen_time(now);
        bus.refresh = counters.frames * plan_.refresh_time;
        bus.drawing = port_.drawing_time(now);
        bus.idle = now.time_since_epoch() - bus.scanout - bus.refresh - bus.drawing;
    }

private:
    BusPlan plan_;
    PlannedFetch fetch_;
    GapPort port_;
    bool display_has_own_bus_;
};

class BurstSystem final : public MemorySystem {
public:
    BurstSystem(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
        : rules_(config),
          map_(config),
          fetch_(config, rules_, map_, memory),
          controller_(config, rules_, map_, fetch_),
          port_(config, map_, controller_, fetch_, memory, timeline) {}

    Fetch& fetch() override { return fetch_; }
    DrawingPort& port() override { return port_; }
    [[nodiscard]] const BusPlan* plan() const override { return nullptr; }
    void advance(Instant time) override { controller_.advance(time); }
    void set_observer(Observer* observer) override {
        port_.set_observer(observer);
        controller_.set_watcher(observer);
        fetch_.set_watcher(observer);
    }
    [[nodiscard]] bool has_drawing_slot(Instant now) const override {
        return controller_.drawing_asked_at() > now - rules_.beam.frame_period();
    }

    void count(FrameCounters& counters, Instant now) const override {
        counters.bus = controller_.bus_time(now);
        counters.bursts = controller_.burst_counters();
        counters.host = controller_.host_counters();
    }

private:
    FetchRules rules_;
    MemoryMap map_;
    BurstFetch fetch_;
    BurstController controller_;
    BurstPort port_;
};

}  // namespace

std::unique_ptr<MemorySystem> MemorySystem::of(const MachineConfig& config, FrameBuffer& memory,
                                               Timeline& timeline) {
    if (config.runs_on_plan()) return std::make_unique<PlannedSystem>(config, memory, timeline);
    return std::make_unique<BurstSystem>(config, memory, timeline);
}

}  // namespace rasterlab
