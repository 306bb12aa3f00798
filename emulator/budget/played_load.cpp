#include "budget/played_load.hpp"

#include <map>

#include "controller/run_size.hpp"
#include "machine/machine.hpp"

namespace rasterlab {

namespace {

/// Enough for a steady figure: one, unless they are tiny.
int frames_to_play(const MachineConfig& config) {
    constexpr std::int64_t least_bursts = 2000;
    constexpr std::int64_t most_frames = 32;
    return static_cast<int>(
        std::min(most_frames, ceil_div(least_bursts, bursts_per_frame(config) + 1)));
}

/// With rows of sprites that are as full as a line allows.
void show_busiest_picture(Machine& machine) {
    const MachineConfig& config = machine.config();
    Source::of(config, 0)->make_busiest(machine.picture_at_reset());
    const SpritesConfig& sprites = config.sprites;
    const auto pattern = std::make_shared<const Pattern>();
    for (int i = 0; i < sprites.count; ++i)
        machine.set_sprite(i, {{0, i / sprites.per_line * sprites.height}, pattern});
}

/// When the bursts of each frame ended, from the frame's start.
class FetchTimes final : public Observer {
public:
    void on_access(const AccessRun& /*run*/) override {}
    void on_fetch(std::int64_t frame, const FetchedBurst& burst) override {
        ends_[frame].push_back(burst.times.end);
    }
    /// Whether `frame` went as the one before it did. Forgets that one.
    bool repeats_in(std::int64_t frame) {
        return std::exchange(ends_[frame - 1], {}) == ends_[frame];
    }

private:
    std::map<std::int64_t, std::vector<Instant>> ends_;
};

}  // namespace

FrameCounters play_idle(const MachineConfig& config, Content content) {
    Machine machine(config);
    if (content == Content::busiest) show_busiest_picture(machine);
    // In the first frame, the host has no backlog from the one before.
    if (config.host.present()) machine.run_until(machine.frame_end());
    const FrameCounters before = machine.frame_counters();
    machine.run_until(machine.beam().frame_start(before.frames + frames_to_play(config)));
    return machine.frame_counters().since(before);
}

bool underflows_when_idle(MachineConfig config, Content content) {
    constexpr int most_frames = 64;
    // One row of sprites as high as the picture meets the slots and refreshes of every line.
    config.sprites.count = std::min(config.sprites.count, config.sprites.per_line);
    config.sprites.height = config.picture_height();
    FetchTimes fetch;
    Machine machine(config);
    if (content == Content::busiest) show_busiest_picture(machine);
    machine.set_observer(&fetch);
    for (int frames = 1; frames <= most_frames; ++frames) {
        machine.run_until(machine.frame_end());
        if (machine.frame_counters().underflow_pixels > 0) return true;
        if (frames > 1 && fetch.repeats_in(frames - 1)) return false;
    }
    return true;
}

double lines_cleared_by_engines(const MachineConfig& config) {
    constexpr int clears = 3;
    Machine machine(config);
    if (!machine.has_drawing_slot()) return 0;
    const WordLayout layout = WordLayout::of_picture(config);
    const Duration frame = machine.beam().frame_period();
    std::int64_t lines = 0;
    bool done = false;
    machine.boot([&] {
        // Whole frames, as the gaps differ through one; but very quick engines need not fill them.
        constexpr std::int64_t most_lines = 20'000;
        while (lines == 0 ||
               (machine.processor_time() < Instant{clears * frame} && lines < most_lines)) {
            for (int y = 0; y < layout.rows(); ++y)
                machine.write_span({}, {.start = {0, y}, .width = layout.width()});
            machine.end_primitive({}, PrimitiveKind::clear);
            machine.drain();
            lines += layout.rows();
        }
        done = true;
    });
    while (!done) {
        machine.run_until(machine.frame_end());
        if (!machine.has_drawing_slot()) return 0;
    }
    return static_cast<double>(lines) * share(frame, machine.processor_time().time_since_epoch());
}

double lines_cleared_by_processor(const MachineConfig& config) {
    Machine machine(config);
    show_busiest_picture(machine);
    const WordLayout layout = WordLayout::of_picture(config);
    machine.boot([&] {
        for (int y = 0;; y = (y + 1) % layout.rows())
            machine.write_span({}, {.start = {0, y}, .width = layout.width()});
    });
    const auto words_by = [&](int frame) {
        machine.run_until(machine.beam().frame_start(frame));
        return static_cast<double>(machine.processor_counters().writes);
    };
    // In the first frame it also starts in step with the display, in the same row.
    const double before = words_by(1);
    constexpr std::int64_t enough_bursts = 50'000;
    const auto frames = static_cast<int>(std::min<std::int64_t>(
        frames_to_play(config),
        ceil_div(enough_bursts, machine.frame_counters().bursts.bursts + 1)));
    return (words_by(1 + frames) - before) / frames / (layout.words_per_line() * layout.streams());
}

}  // namespace rasterlab
