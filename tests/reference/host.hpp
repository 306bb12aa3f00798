// The host: requests at an even pace, of which the oldest waits for the memory.
#pragma once

#include "controller/bus_counters.hpp"
#include "reference/client.hpp"

namespace rasterlab::reference {

class Host final : public Client {
public:
    Host(const MachineConfig& config, std::int64_t first_row);

    [[nodiscard]] Instant asks_at() const override { return asked_; }
    [[nodiscard]] Burst wanted() const override;
    void take(Instant grant, const Served& served) override;

    [[nodiscard]] const HostCounters& counters() const { return counters_; }
    [[nodiscard]] bool has_stalled() const { return has_stalled_; }

private:
    void make_request();

    const MachineConfig& config_;
    std::int64_t first_row_;
    std::int64_t rows_;
    Duration interval_{};

    Instant asked_ = never;
    Burst rest_;                    ///< of the oldest request
    std::int64_t writes_owed_ = 0;  ///< in millionths
    HostCounters counters_;
    bool has_stalled_ = false;
};

}  // namespace rasterlab::reference
