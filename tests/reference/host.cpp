#include "reference/host.hpp"

#include <cmath>

namespace rasterlab::reference {
namespace {

constexpr std::int64_t whole_write = 1'000'000;

/// Output `index` of SplitMix64 from a seed of 0.
std::uint64_t split_mix(std::int64_t index) {
    std::uint64_t z = static_cast<std::uint64_t>(index + 1) * 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30U) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27U) * 0x94D049BB133111EBU;
    return z ^ z >> 31U;
}

}  // namespace

Host::Host(const MachineConfig& config, std::int64_t first_row)
    : config_(config),
      first_row_(first_row),
      rows_(config.memory.is_clocked()
                ? std::max<std::int64_t>(1, config.memory.all_rows() - first_row)
                : 4096) {
    if (!config.host.present()) return;
    const double bytes = config.host.burst_words * config.memory.bus_bits / 8.0;
    interval_ = rounded(Seconds{bytes / (config.host.mb_per_s * 1e6)});
    asked_ = {};
    make_request();
}

void Host::make_request() {
    const HostConfig& host = config_.host;
    const std::int64_t number = counters_.requests;
    const std::int64_t in_row = config_.memory.row_words / host.burst_words;
    const std::uint64_t pick = host.pattern == HostPattern::random
                                   ? split_mix(number)
                                   : static_cast<std::uint64_t>(number);
    const auto place = static_cast<std::int64_t>(pick % static_cast<std::uint64_t>(rows_ * in_row));
    writes_owed_ += std::llround(host.write_share * whole_write);
    const bool writes = writes_owed_ >= whole_write;
    if (writes) writes_owed_ -= whole_write;
    rest_ = {first_row_ + place / in_row, static_cast<int>(place % in_row) * host.burst_words,
             host.burst_words, writes};
}

Burst Host::wanted() const {
    Burst burst = rest_;
    burst.words = std::min(burst.words, words_in_select(config_.memory));
    return burst;
}

void Host::take(Instant grant, const Served& served) {
    rest_.column += int_size(served.arrivals);
    rest_.words -= int_size(served.arrivals);
    if (rest_.words > 0) return;
    ++counters_.requests;
    counters_.total_latency += served.end - asked_;
    counters_.worst_latency = std::max(counters_.worst_latency, served.end - asked_);
    asked_ += interval_;
    if (const Instant oldest = grant - 63 * interval_; asked_ < oldest) {
        asked_ = oldest;
        has_stalled_ = true;
    }
    make_request();
}

}  // namespace rasterlab::reference
