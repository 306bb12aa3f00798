#include "controller/fetch_rules.hpp"

namespace rasterlab {
namespace {

/// Longer bursts would waste a deep FIFO and gain little.
constexpr int longest_burst_words = 64;

Duration step_between_words(const MemoryConfig& memory) {
    if (memory.kind == MemoryKind::vram) return {};
    const AsyncTiming timing(memory);
    // Interleaved, a cycle for drawing comes between any two, and takes the row away.
    return memory.arbitration == Arbitration::interleave ? timing.time(2, 2) : timing.time(1, 0);
}

}  // namespace

std::int64_t refreshes_per_frame(const MachineConfig& config) {
    if (config.memory.refresh_interval == Duration::zero()) return 0;
    return ceil_div(Beam(config.timing).frame_period().count(),
                    config.memory.refresh_interval.count());
}

FetchRules::FetchRules(const MachineConfig& config)
    : beam(config.timing),
      layout(WordLayout::of_picture(config)),
      vram(config.memory.kind == MemoryKind::vram),
      interleaved(config.memory.arbitration == Arbitration::interleave),
      timing(config.memory),
      cycle(timing.full_cycle()),
      word_step(step_between_words(config.memory)),
      segment_words(config.memory.row_words * (vram ? config.memory.serial_banks : 1)),
      burst_words(vram ? segment_words
                       : std::clamp(config.memory.fifo_words / 2, 1, longest_burst_words)),
      refreshes(refreshes_per_frame(config)) {
    const Duration slot = interleaved ? 2 * cycle : cycle;
    const Duration horizontal_blanking =
        config.timing.pixel_clock.edge(config.timing.horizontal.blanking());

    least_lead = burst_time(burst_at(0)) + (interleaved ? slot : Duration{});
    const std::int64_t refreshes_per_line = ceil_div(refreshes, config.timing.lines_per_frame());
    refresh_in_blanking =
        refreshes_per_line * slot + (vram ? least_lead : Duration{}) <= horizontal_blanking &&
        least_lead <= beam.pixel_due(0, 0);
    // A timer's refresh may have just begun when the display asks.
    if (refreshes > 0 && !refresh_in_blanking && !interleaved) least_lead += cycle;

    // Twice the time that an empty FIFO takes to fill, which leaves room for refresh.
    const Int128 filling = Int128{2} * config.memory.fifo_words * layout.streams() * slot.count();
    const Duration wanted_lead =
        vram ? least_lead
             : horizontal_blanking + Duration{static_cast<std::int64_t>(
                                         std::min<Int128>(filling, beam.frame_period().count()))};
    const auto fields = beam.fields();
    const Duration half_field = beam.frame_period() / (2 * int_size(fields));
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const Duration first_pixel = beam.pixel_due(fields[i].first_scan, 0);
        const Duration blanking = first_pixel - beam.line_start(fields[i].blanking_line);
        windows[i].open = first_pixel - std::max(std::min(blanking, wanted_lead),
                                                 std::min(least_lead, half_field));
    }
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const Duration next_open =
            i + 1 < fields.size() ? windows[i + 1].open : windows[0].open + beam.frame_period();
        windows[i].close = std::min(beam.line_start(fields[i].end_line()), next_open);
    }
}

}  // namespace rasterlab
