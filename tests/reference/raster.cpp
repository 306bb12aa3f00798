#include "reference/raster.hpp"

namespace rasterlab::reference {
namespace {

/// Adds a period at each tick, and carries the part of a picosecond.
class PixelClock {
public:
    explicit PixelClock(Frequency frequency) : microhertz_(std::llround(frequency.hz() * 1e6)) {}

    [[nodiscard]] Duration now() const { return now_; }
    void tick() {
        fraction_ += 1'000'000'000'000'000'000;
        now_ += Duration{fraction_ / microhertz_};
        fraction_ %= microhertz_;
    }

private:
    std::int64_t microhertz_;
    std::int64_t fraction_ = 0;
    Duration now_{};
};

/// For each line of a field: the row that it shows, or -1.
std::vector<int> rows_of_field(const VideoTiming& timing, int field) {
    std::vector<int> rows;
    for (int row = field; row < timing.height(); row += timing.interlaced ? 2 : 1) {
        rows.insert(rows.end(), to_size(timing.scans_per_row()), row);
    }
    int blank = timing.vertical.blanking() * timing.scans_per_row() + (timing.odd_line ? 1 : 0);
    if (timing.interlaced) {
        // The second field's lines fall half the total after the first's.
        const int before_first = timing.vertical.total() / 2 - timing.height() / 2;
        blank = field == 0 ? before_first : blank - before_first;
    }
    rows.insert(rows.begin(), to_size(blank), -1);
    return rows;
}

}  // namespace

Raster::Raster(const MachineConfig& config) : scale_x(config.video.scale_x) {
    const VideoTiming& timing = config.timing;
    PixelClock clock(timing.pixel_clock);
    for (int index = 0; index < (timing.interlaced ? 2 : 1); ++index) {
        Field field{clock.now(), scans.size()};
        for (const int row : rows_of_field(timing, index)) {
            if (scans.size() == field.first_scan) field.first_line = line_starts.size();
            line_starts.push_back(clock.now());
            for (int x = 0; x < timing.horizontal.blanking(); ++x) clock.tick();
            if (line_starts.size() == 1) horizontal_blanking = clock.now();
            Scan scan{index, row, row / config.video.scale_y, line_starts.size() - 1};
            for (int x = 0; x < timing.width(); ++x, clock.tick())
                scan.pixel_times.push_back(clock.now());
            scan.end = clock.now();
            if (row >= 0) scans.push_back(scan);
        }
        field.end_scan = scans.size();
        fields.push_back(field);
    }
    line_starts.push_back(period = clock.now());
}

}  // namespace rasterlab::reference
