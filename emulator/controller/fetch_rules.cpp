#include "controller/fetch_rules.hpp"

namespace rasterlab {
namespace {

Duration step_between_words(const MemoryConfig& memory) {
    if (memory.kind == MemoryKind::vram) return {};
    const AsyncTiming timing(memory);
    // Interleaved, a cycle for drawing comes between any two, and takes the row away.
    return memory.rule().alternates() ? timing.time(2, 2) : timing.time(1, 0);
}

}  // namespace

std::int64_t refreshes_per_frame(const MachineConfig& config) {
    if (config.memory.refresh_interval == Duration::zero() || config.draws_in_bands()) return 0;
    return ceil_div(Beam(config.timing).frame_period().count(),
                    config.memory.refresh_interval.count());
}

int drawing_burst_words(const MachineConfig& config) {
    if (!config.draws_in_bursts()) return 1;
    const int longest = longest_burst_words(config);
    if (config.processor.burst_bytes == 0) return longest;
    return std::clamp(config.processor.burst_bytes * 8 / config.memory.bus_bits, 1, longest);
}

FetchRules::FetchRules(const MachineConfig& config)
    : beam(config.timing),
      picture{0, 0, config.picture_width(), config.picture_height()},
      scale_y(config.video.scale_y),
      shape(config, 0),
      interleaved(config.memory.rule().alternates()),
      timing(config.memory),
      cycle(timing.full_cycle()),
      word_step(step_between_words(config.memory)),
      refreshes(refreshes_per_frame(config)) {
    if (config.draws_in_bands()) {
        open_windows(lead_of_bands(config));
    } else {
        open_windows(config.display_is_steady() ? steady_lead() : lead_if_delayed(config));
    }
    for (std::size_t i = 0; i < beam.fields().size(); ++i)
        courses[i] = course(i, shape, {picture.width, picture.height}, {});
}

Course FetchRules::course(std::size_t field, const LineShape& line, Point size,
                          Point position) const {
    const Rect area = intersect({position.x, position.y, size.x, size.y}, picture);
    return {beam,          field, windows[field],
            transfer_lead, line,  {area, Point{area.x, area.y} - position, scale_y}};
}

Duration FetchRules::steady_lead() {
    const Duration slot = interleaved ? 2 * cycle : cycle;
    const Duration horizontal_blanking =
        beam.timing().pixel_clock.edge(beam.timing().horizontal.blanking());

    least_lead = burst_time(shape.burst_at(0)) + (interleaved ? slot : Duration{});
    const std::int64_t refreshes_per_line = ceil_div(refreshes, beam.timing().lines_per_frame());
    refresh_in_blanking = refreshes_per_line * slot + (shape.serial ? least_lead : Duration{}) <=
                              horizontal_blanking &&
                          least_lead <= beam.pixel_due(0, 0);
    // A timer's refresh may have just begun when the display asks.
    if (refreshes > 0 && !refresh_in_blanking && !interleaved) least_lead += cycle;

    transfer_lead = least_lead;
    if (shape.serial) return least_lead;

    // Twice the time that an empty FIFO takes to fill, which leaves room for refresh.
    const Int128 filling = Int128{2} * shape.fifo_words * shape.streams * slot.count();
    return horizontal_blanking + Duration{static_cast<std::int64_t>(
                                     std::min<Int128>(filling, beam.frame_period().count()))};
}

Duration FetchRules::lead_if_delayed(const MachineConfig& config) {
    const VideoTiming& video = beam.timing();
    int transfers = 0;
    for (const int layer : config.layer_numbers()) {
        if (const LineShape line(config, layer); line.serial)
            transfers += (interleaved ? 4 : 2) * line.streams;
    }
    transfer_lead = std::max(video.pixel_clock.edge(video.horizontal.blanking()),
                             timing.time(transfers, transfers));
    // Without blanking, the two fields share the time in which the FIFO drains.
    const std::int64_t half_fifo_ticks =
        ceil_div(std::max(1, shape.fifo_words / 2), shape.column_words) * shape.column_ticks();
    least_lead = shape.serial ? transfer_lead
                              : video.pixel_clock.edge(std::min<std::int64_t>(
                                    half_fifo_ticks, video.horizontal.total()));
    if (shape.serial && config.has_one_stream()) return least_lead;
    const std::int64_t fifos =
        shape.serial ? 1 : ceil_div(std::int64_t{2} * shape.fifo_words, shape.line_words);
    return beam.line_start(static_cast<int>(
        std::min<std::int64_t>(1 + fifos * shape.repeats, video.lines_per_frame())));
}

/// The first band has as long as any other.
Duration FetchRules::lead_of_bands(const MachineConfig& config) const {
    return beam.pixel_due(0, 0) -
           beam.line_start(std::max(0, beam.line_of(0) - config.band_lines()));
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

Duration FetchRules::refresh_request(std::int64_t number) const {
    if (refresh_in_blanking)
        return beam.line_start(
            static_cast<int>(mul_div(number, beam.timing().lines_per_frame(), refreshes)));
    return origin() + Duration{mul_div(number, beam.frame_period().count(), refreshes)};
}

}  // namespace rasterlab
