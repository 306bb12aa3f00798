#include "machine/memory_system.hpp"

#include "display/layer_fetch.hpp"
#include "drawing/band_port.hpp"
#include "drawing/controlled_port.hpp"
#include "engines/engine_port.hpp"
#include "plan/planned_port.hpp"

namespace rasterlab {
namespace {

/// `Port` is `PlannedPort` or `EnginePort`.
template <typename Port>
class PlannedSystem final : public MemorySystem {
public:
    PlannedSystem(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
        : plan_(config), fetch_(config, plan_), port_(port_of(config, memory, timeline)) {}

    DisplaySources sources() override { return {{&fetch_}}; }
    DrawingPort& port() override { return port_; }
    [[nodiscard]] const BusPlan* plan() const override { return &plan_; }
    void for_each_reserved(Interval time, const VisitReserved& visit) const override {
        plan_.for_each_reserved(
            time.start, time.end,
            [&](Instant start, Instant end, BusOwner owner) { visit({start, end}, owner); });
    }
    void set_observer(Observer* observer) override { port_.set_observer(observer); }
    [[nodiscard]] bool has_drawing_slot(Instant /*now*/) const override { return port_.has_slot(); }

    void count(FrameCounters& counters, Instant now) const override {
        BusTime& bus = counters.bus;
        bus.scanout = counters.frames * plan_.scanout_time;
        if constexpr (std::is_same_v<Port, PlannedPort>) bus.scanout -= port_.stolen_time(now);
        bus.refresh = counters.frames * plan_.refresh_time;
        // An engine's job counts in proportion until it is done.
        bus.drawing =
            std::min(port_.drawing_time(now), now.time_since_epoch() - bus.scanout - bus.refresh);
        bus.idle = now.time_since_epoch() - bus.scanout - bus.refresh - bus.drawing;
    }

private:
    Port port_of(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline) {
        if constexpr (std::is_same_v<Port, EnginePort>) {
            return {config, {.plan = &plan_}, {{&fetch_}}, memory, timeline};
        } else {
            return {config, plan_, memory, fetch_, timeline};
        }
    }

    BusPlan plan_;
    PlannedFetch fetch_;
    Port port_;
};

/// `Port` is `ControlledPort` or `EnginePort`.
template <typename Port>
class ControlledSystem final : public MemorySystem {
public:
    ControlledSystem(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
        : rules_(config),
          map_(config),
          layers_(fetches_of({config, rules_, map_, memory, streams_})),
          sprites_(config.sprites.count > 0
                       ? std::make_unique<SpriteFetch>(config, rules_, map_, streams_)
                       : nullptr),
          controller_(config, rules_, map_, streams_, config.rasterizer.banks()),
          port_(port_of(config, memory, timeline)) {}

    DisplaySources sources() override {
        DisplaySources all{.sprites = sprites_.get()};
        std::ranges::transform(layers_, all.layers.begin(),
                               [](const auto& fetch) { return fetch.get(); });
        return all;
    }
    DrawingPort& port() override { return port_; }
    void for_each_reserved(Interval time, const VisitReserved& visit) const override {
        controller_.for_each_kept(time, [&](Interval kept) { visit(kept, BusOwner::scanout); });
    }
    void advance(Instant time) override {
        if constexpr (std::is_same_v<Port, EnginePort>) {
            port_.advance(time);
        } else {
            controller_.advance(time);
        }
    }
    void place_layer(int layer, Instant time, Point position) override {
        layers_[to_size(layer)]->set_position(time, position);
    }
    void set_observer(Observer* observer) override {
        port_.set_observer(observer);
        controller_.set_watcher(observer);
        layers_[0]->set_watcher(observer);
    }
    [[nodiscard]] bool has_drawing_slot(Instant now) const override {
        return controller_.drawing_asked_at() > now - rules_.beam.frame_period();
    }

    void count(FrameCounters& counters, Instant now) const override {
        counters.bus = controller_.bus_time(now);
        counters.bursts = controller_.burst_counters();
        counters.host = controller_.host_counters();
        counters.sprites_dropped = sprites_ ? sprites_->dropped() : 0;
    }

private:
    using Fetches = std::array<std::unique_ptr<LayerFetch>, layer_count>;

    static Fetches fetches_of(const LayerFetch::Parts& parts) {
        Fetches fetches;
        for (const int layer : parts.config.layer_numbers())
            fetches[to_size(layer)] = LayerFetch::of(parts, layer);
        return fetches;
    }

    Port port_of(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline) {
        if constexpr (std::is_same_v<Port, EnginePort>) {
            return {config,
                    {.controller = &controller_},
                    ControlledSystem::sources(),
                    memory,
                    timeline};
        } else {
            return {config, controller_, ControlledSystem::sources(), memory, timeline};
        }
    }

    FetchRules rules_;
    MemoryMap map_;
    Streams streams_;
    Fetches layers_;
    std::unique_ptr<SpriteFetch> sprites_;
    Controller controller_;
    Port port_;
};

class BandSystem final : public MemorySystem {
public:
    BandSystem(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
        : rules_(config),
          fetch_(config, rules_, memory, costs_),
          port_(config, costs_, memory, timeline) {}

    DisplaySources sources() override { return {{&fetch_}}; }
    DrawingPort& port() override { return port_; }
    [[nodiscard]] std::span<const BandFetch::Band> bands() const override { return fetch_.bands(); }
    void after_flip() override { port_.begin_list(); }
    void set_observer(Observer* observer) override {
        port_.set_observer(observer);
        fetch_.set_watcher(observer);
    }
    [[nodiscard]] bool has_drawing_slot(Instant /*now*/) const override { return true; }

    void count(FrameCounters& counters, Instant now) const override {
        counters.bus = {.drawing = fetch_.drawing_time(),
                        .idle = now.time_since_epoch() - fetch_.drawing_time()};
        counters.bands = fetch_.counters();
    }

private:
    FetchRules rules_;
    BandCosts costs_;
    BandFetch fetch_;
    BandPort port_;
};

}  // namespace

std::unique_ptr<MemorySystem> MemorySystem::of(const MachineConfig& config, FrameBuffer& memory,
                                               Timeline& timeline) {
    if (config.draws_in_bands()) return std::make_unique<BandSystem>(config, memory, timeline);
    const bool uses_plan = config.may_use_plan && config.frames_repeat() && !config.video.stereo;
    if (config.rasterizer.has_engines()) {
        // Engines on a plan are timed ahead of the display, so it could not see their snow.
        if (uses_plan && !config.makes_snow())
            return std::make_unique<PlannedSystem<EnginePort>>(config, memory, timeline);
        return std::make_unique<ControlledSystem<EnginePort>>(config, memory, timeline);
    }
    if (uses_plan) return std::make_unique<PlannedSystem<PlannedPort>>(config, memory, timeline);
    return std::make_unique<ControlledSystem<ControlledPort>>(config, memory, timeline);
}

}  // namespace rasterlab
