// An engine with its bank of the memory: it takes one job after the other, a cycle at a time.
#pragma once

#include "drawing/counters.hpp"
#include "reference/port.hpp"
#include "reference/primitive.hpp"
#include "reference/scene.hpp"

namespace rasterlab::reference {

/// The cycles and steps that some strokes take.
class Job {
public:
    /// A bank holds every `pitch`th pixel of a line. Words count in `totals` as they are added.
    Job(const MachineConfig& config, const Scene& scene, int pitch, ProcessorCounters& totals)
        : memory_(config.memory), scene_(scene), pitch_(pitch), totals_(totals) {}

    [[nodiscard]] bool is_empty() const { return cycles.empty() && steps == Duration{}; }
    void add(const Stroke& stroke);
    void add(const TileVisits& visits);
    void add_texture_writes(std::int64_t address, std::int64_t words);

    std::vector<Port::Row> cycles;
    Duration steps{};

private:
    void add_pass(const Pass& pass, int y, bool writes);

    const MemoryConfig& memory_;
    const Scene& scene_;
    int pitch_;
    ProcessorCounters& totals_;
};

/// When each job left a FIFO.
class JobQueue {
public:
    void leave_at(Instant time) { departures_.push_back(time); }
    /// From when fewer than `places` wait.
    [[nodiscard]] Instant has_room_from(int places) const {
        return int_size(departures_) < places ? Instant{} : departures_.end()[-places];
    }

private:
    std::vector<Instant> departures_;
};

struct Engine {
    /// Throws `Starved` if the display leaves no gap for a cycle.
    void take(const Job& job, Instant given);

    Port port;
    JobQueue queue{};
    Instant free_from{};
    Duration busy{};
};

}  // namespace rasterlab::reference
