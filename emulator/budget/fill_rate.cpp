#include "budget/fill_rate.hpp"

#include "budget/played_load.hpp"
#include "controller/run_size.hpp"
#include "drawing/word_runs.hpp"
#include "plan/arbiter.hpp"
#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

constexpr int least_rows_played = 48;
constexpr std::int64_t least_cycles_played = 2000;
constexpr std::int64_t most_cycles_played = 20'000'000;

class EndlessClear {
public:
    explicit EndlessClear(const MachineConfig& config)
        : plan_(config),
          arbiter_(plan_),
          picture_(MemoryMap(config).layer(0)),
          rows_(WordLayout::of_picture(config).rows()) {
        AccessRules rules(WordLayout::of_picture(config), config);
        rules.prepare({});
        for_each_run(
            {.width = rules.layout().width()}, rules, Purpose::write, [&](const WordRun& run) {
                const RowId row{picture_.line_address(0, 0, run.slice.stream) + run.word -
                                run.word % config.memory.row_words};
                if (line_.empty() || line_.back().row != row) line_.push_back({row, 0});
                const int cycles = run.units * (run.kind == RunKind::read_modify_write ? 2 : 1);
                line_.back().cycles += cycles;
                line_cycles_ += cycles;
            });
    }

    /// Plays on to `time`, and gives the lines cleared since reset.
    double lines_by(Instant time) {
        while (arbiter_.has_gap() && now_ < time) {
            const InRow& part = line_[next_];
            Waits ignored;
            const Grant grant = arbiter_.grant(now_, part.row + y_ * picture_.line_words,
                                               part.cycles - done_, time, ignored);
            now_ = grant.end;
            cycles_ += grant.words;
            done_ += grant.words;
            if (done_ < part.cycles) continue;
            done_ = 0;
            if (++next_ < line_.size()) continue;
            next_ = 0;
            y_ = (y_ + 1) % rows_;
        }
        return static_cast<double>(cycles_) / line_cycles_;
    }

private:
    /// The cycles of a line that lie in one memory row.
    struct InRow {
        RowId row;
        int cycles;
    };

    BusPlan plan_;
    Arbiter arbiter_;
    MemoryMap::Extent picture_;
    int rows_;
    std::vector<InRow> line_;
    int line_cycles_ = 0;

    Instant now_;
    std::int64_t cycles_ = 0;
    int y_ = 0;
    std::size_t next_ = 0;
    int done_ = 0;
};

double refreshes_per_line(const MachineConfig& config) {
    return static_cast<double>(refreshes_per_frame(config)) / config.timing.lines_per_frame();
}

/// A frame with fewer rows, where the rest would only repeat them. A deep FIFO links the rows.
MachineConfig sample_of(MachineConfig config) {
    const bool rows_are_alike =
        config.memory.kind == MemoryKind::vram ||
        8 * config.memory.fifo_words <= WordLayout::of_picture(config).words_per_line();
    int& rows = config.timing.vertical.active;
    if (!rows_are_alike) return config;
    config.video.scale_y = 1;
    // The gaps between refreshes must stay as they are, or another number of cycles may fit them.
    constexpr double tolerance = 1e-4;
    const double wanted = refreshes_per_line(config);
    const int all = std::exchange(rows, std::min(rows, least_rows_played + rows % 2));
    while (rows < all && std::abs(refreshes_per_line(config) - wanted) > tolerance * wanted)
        rows += 2;
    return config;
}

double lines_per_frame(const MachineConfig& sample, std::int64_t frames, int scans_left_out) {
    const Beam beam(sample.timing);
    const Beam::Field& field = beam.fields().front();
    EndlessClear clear(sample);
    const int margin = field.scans / 8;
    const int middle = field.scans - 2 * margin;
    double in_middle = 0;
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        const Instant start = beam.frame_start(frame);
        in_middle -= clear.lines_by(start + beam.line_start(field.first_line + margin));
        in_middle += clear.lines_by(start + beam.line_start(field.end_line() - margin));
    }
    return (clear.lines_by(beam.frame_start(frames)) + in_middle / middle * scans_left_out) /
           static_cast<double>(frames);
}

std::optional<double> lines_cleared_in_gaps(const MachineConfig& config) {
    const MachineConfig sample = sample_of(config);
    const std::int64_t cycles = Beam(sample.timing).frame_period() / config.memory.cycle;
    if (cycles > most_cycles_played) return std::nullopt;
    const int left_out =
        (config.timing.height() - sample.timing.height()) * config.timing.scans_per_row();
    return lines_per_frame(sample, ceil_div(least_cycles_played, cycles + 1), left_out);
}

std::optional<double> lines_cleared(MachineConfig config) {
    if (config.frames_repeat() && !config.rasterizer.has_engines())
        return lines_cleared_in_gaps(config);
    const std::int64_t words = Beam(config.timing).frame_period() / shortest_access(config.memory);
    // A burst takes some five times as long to play as a cycle in a gap.
    const int burst = std::min(
        config.draws_in_cycles() ? longest_burst_words(config) : drawing_burst_words(config),
        WordLayout::of_picture(config).words_per_line());
    if (words / burst > most_cycles_played / 5) return std::nullopt;
    config.processor.cycles.fill(0);
    return config.rasterizer.has_engines() ? lines_cleared_by_engines(config)
                                           : lines_cleared_by_processor(config);
}

}  // namespace

std::optional<double> fill_bytes_per_s(const MachineConfig& config) {
    if (config.draws_in_bands() || Source::of(config, 0)->cost_depends_on_content())
        return std::nullopt;
    try {
        const std::optional<double> lines = lines_cleared(config);
        if (!lines) return std::nullopt;
        return *lines * WordLayout::of_picture(config).line_bytes() * config.timing.frame_hz();
    } catch (const InputError&) {
        return std::nullopt;  // too large to run
    }
}

}  // namespace rasterlab
