#include "controller/host_traffic.hpp"

#include "support/split_mix.hpp"

namespace rasterlab {
namespace {

constexpr std::int64_t million = 1'000'000;

}  // namespace

double host_request_bytes(const MachineConfig& config) {
    return config.host.burst_words * config.memory.bus_bits / 8.0;
}

Duration host_interval(const MachineConfig& config) {
    return std::max(Duration{1},
                    rounded(Seconds{host_request_bytes(config) / (config.host.mb_per_s * 1e6)}));
}

bool host_was_starved(const MachineConfig& config, std::int64_t requests, Duration time) {
    if (!config.host.present()) return false;
    const std::int64_t wanted = time / host_interval(config);
    return wanted - requests > std::max<std::int64_t>(HostTraffic::longest_queue, wanted / 100);
}

HostTraffic::HostTraffic(const MachineConfig& config, MemoryMap::Region region)
    : host_(config.host),
      region_(region),
      row_words_(config.memory.row_words),
      requests_in_row_(row_words_ / host_.burst_words),
      writes_per_million_(std::llround(host_.write_share * million)) {
    if (!host_.present()) return;
    interval_ = host_interval(config);
    asked_ = {};
    wanted_ = request(0);
}

/// Requests divide each row, so that none crosses one. Writes are spread evenly among them. Each
/// number is asked for once, in order.
Access HostTraffic::request(std::int64_t number) {
    const auto places = static_cast<std::uint64_t>(region_.rows * requests_in_row_.value());
    const auto in_turn = static_cast<std::uint64_t>(number);
    const auto place = static_cast<std::int64_t>(
        (host_.pattern == HostPattern::random ? split_mix(in_turn) : in_turn) % places);
    writes_owed_ += writes_per_million_;
    const bool writes = writes_owed_ >= million;
    writes_owed_ -= writes ? million : 0;
    const std::int64_t row = place / requests_in_row_;
    return {(region_.first_row + row) * row_words_ +
                (place - row * requests_in_row_.value()) * host_.burst_words,
            host_.burst_words, writes ? Direction::write : Direction::read};
}

void HostTraffic::take(int words, Instant now, Instant end) {
    wanted_.address += words;
    wanted_.words -= words;
    if (wanted_.words > 0) return;
    counters_.total_latency += end - asked_;
    counters_.worst_latency = std::max(counters_.worst_latency, end - asked_);
    asked_ = std::max(asked_ + interval_, now - (longest_queue - 1) * interval_);
    wanted_ = request(++counters_.requests);
}

}  // namespace rasterlab
