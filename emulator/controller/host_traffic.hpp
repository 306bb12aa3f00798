// A processor or DMA that asks for bursts at an even pace. It moves no pixels, and has no cache.
#pragma once

#include "controller/bus_counters.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {

/// The bytes of one request.
double host_request_bytes(const MachineConfig& config);
/// Between two requests. There must be a host.
Duration host_interval(const MachineConfig& config);

/// Whether a host that made `requests` in `time` stalled so long that it lost over 1% of them.
bool host_was_starved(const MachineConfig& config, std::int64_t requests, Duration time);

class HostTraffic {
public:
    /// A host that is this many requests behind stalls, and never makes up for more.
    static constexpr int longest_queue = 64;

    HostTraffic(const MachineConfig& config, MemoryMap::Region region);

    /// When its oldest request was or will be made; `never` without a host.
    [[nodiscard]] Instant wants_at() const { return asked_; }
    /// What is left of that request.
    [[nodiscard]] const Access& wanted() const { return wanted_; }
    /// The first `words` of it were granted at `now`, and will have moved at `end`.
    void take(int words, Instant now, Instant end);

    [[nodiscard]] const HostCounters& counters() const { return counters_; }

private:
    Access request(std::int64_t number);

    HostConfig host_;
    MemoryMap::Region region_;
    int row_words_;
    Divisor requests_in_row_;
    std::int64_t writes_per_million_;
    std::int64_t writes_owed_ = 0;  ///< in millionths
    Duration interval_{};
    Instant asked_ = never;
    Access wanted_;
    HostCounters counters_;
};

}  // namespace rasterlab
