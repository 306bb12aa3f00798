#include "controller/fetch_rules.hpp"

#include "device/device.hpp"

namespace rasterlab {
namespace {

/// Longer bursts would waste a deep FIFO and gain little.
constexpr int longest_default_burst = 64;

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

int longest_burst_words(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    const int wanted = memory.burst_words != 0
                           ? memory.burst_words
                           : std::clamp(memory.fifo_words / 2, 1, longest_default_burst);
    return std::min(wanted, Device::longest_burst(memory));
}

int drawing_burst_words(const MachineConfig& config) {
    if (config.memory.arbitration == Arbitration::slots) return 1;
    const int longest = longest_burst_words(config);
    if (config.processor.burst_bytes == 0) return longest;
    return std::clamp(config.processor.burst_bytes * 8 / config.memory.bus_bits, 1, longest);
}

FetchRules::FetchRules(const MachineConfig& config)
    : beam(config.timing),
      layout(WordLayout::of_picture(config)),
      vram(config.memory.kind == MemoryKind::vram),
      interleaved(config.memory.arbitration == Arbitration::interleave),
      timing(config.memory),
      cycle(timing.full_cycle()),
      word_step(step_between_words(config.memory)),
      segment_words(config.memory.is_clocked()
                        ? layout.words_per_line()
                        : config.memory.row_words * (vram ? config.memory.serial_banks : 1)),
      burst_words(vram ? segment_words : longest_burst_words(config)),
      fifo_words(config.memory.fifo_words),
      refreshes(refreshes_per_frame(config)) {
    open_windows(config.memory.never_delays_display() ? lead_if_never_delayed()
                                                      : lead_if_delayed());
}

Duration FetchRules::lead_if_never_delayed() {
    const Duration slot = interleaved ? 2 * cycle : cycle;
    const Duration horizontal_blanking =
        beam.timing().pixel_clock.edge(beam.timing().horizontal.blanking());

    least_lead = burst_time(burst_at(0)) + (interleaved ? slot : Duration{});
    const std::int64_t refreshes_per_line = ceil_div(refreshes, beam.timing().lines_per_frame());
    refresh_in_blanking =
        refreshes_per_line * slot + (vram ? least_lead : Duration{}) <= horizontal_blanking &&
        least_lead <= beam.pixel_due(0, 0);
    // A timer's refresh may have just begun when the display asks.
    if (refreshes > 0 && !refresh_in_blanking && !interleaved) least_lead += cycle;

    // Twice the time that an empty FIFO takes to fill, which leaves room for refresh.
    const Int128 filling = Int128{2} * fifo_words * layout.streams() * slot.count();
    return vram ? least_lead
                : horizontal_blanking + Duration{static_cast<std::int64_t>(std::min<Int128>(
                                            filling, beam.frame_period().count()))};
}

Duration FetchRules::lead_if_delayed() {
    const VideoTiming& video = beam.timing();
    if (vram) {
        const int transfers = 2 * layout.streams();
        least_lead = std::max(video.pixel_clock.edge(video.horizontal.blanking()),
                              timing.time(transfers, transfers));
        return least_lead;
    }
    // Without blanking, the two fields share the time in which the FIFO drains.
    const std::int64_t half_fifo_pixels =
        ceil_div(std::max(1, fifo_words / 2), layout.words_per_column()) *
        layout.pixels_per_column();
    least_lead =
        video.pixel_clock.edge(std::min<std::int64_t>(half_fifo_pixels, video.horizontal.total()));
    const std::int64_t lines = 1 + ceil_div(std::int64_t{2} * fifo_words, layout.words_per_line());
    return beam.line_start(
        static_cast<int>(std::min<std::int64_t>(lines, video.lines_per_frame())));
}

void FetchRules::open_windows(Duration wanted_lead) {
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

Duration FetchRules::request_time(std::size_t field, int scan, int word) const {
    const Duration open = windows[field].open;
    if (vram) return std::max(open, word_due(scan, word) - least_lead);
    const int first_scan = beam.fields()[field].first_scan;
    const int per_line = layout.words_per_line();
    const std::int64_t leaving =
        std::int64_t{scan - first_scan} * per_line + word + burst_at(word) - 1 - fifo_words;
    if (leaving < 0) return open;
    return std::max(open, word_due(first_scan + static_cast<int>(leaving / per_line),
                                   static_cast<int>(leaving % per_line)));
}

Duration FetchRules::refresh_request(std::int64_t number) const {
    if (refresh_in_blanking)
        return beam.line_start(
            static_cast<int>(mul_div(number, beam.timing().lines_per_frame(), refreshes)));
    return origin() + Duration{mul_div(number, beam.frame_period().count(), refreshes)};
}

std::int64_t FetchRules::words_due_before(const Beam::Field& field, Duration offset) const {
    const std::int64_t ticks = beam.ticks_before(offset) - beam.tick_of(field.first_scan, 0);
    if (ticks <= 0) return 0;
    const int total = beam.timing().horizontal.total();
    const auto x = static_cast<int>(ticks % total);
    const int columns =
        std::min(layout.column_of(x + layout.pixels_per_column() - 1), layout.columns());
    return std::min(ticks / total * layout.columns() + columns,
                    std::int64_t{field.scans} * layout.columns()) *
           layout.words_per_column();
}

}  // namespace rasterlab
