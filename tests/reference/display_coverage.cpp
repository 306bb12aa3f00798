#include "reference/display_coverage.hpp"

#include <algorithm>
#include <set>

namespace rasterlab::reference {
namespace {

/// Whether the layer ends up showing more than one value.
bool has_picture(const MachineConfig& config, const ReferenceMachine& machine, int number) {
    const Layer layer = config.layer(number);
    std::set<Pixel> values;
    for (int y = 0; layer.exists() && y < layer.rows; ++y) {
        const std::size_t bank = machine.scene().layer(number).shown.at(never);
        for (int x = 0; x < layer.width; ++x)
            values.insert(machine.scene().pixel(number, bank, {x, y}));
    }
    return values.size() > 1;
}

}  // namespace

void count_display_features(const MachineConfig& config, const ReferenceMachine& machine,
                            const FrameCounters& totals, std::map<std::string, int>& cases) {
    const auto count = [&](const std::string& what, bool is_met) { cases[what] += is_met ? 1 : 0; };
    const Scene& scene = machine.scene();
    const Screen& screen = machine.screen();
    const FramebufferConfig& buffer = config.framebuffer;
    const auto count_source = [&](const std::string& what, int number, bool is_there) {
        const bool shows = is_there && has_picture(config, machine, number);
        count(what, shows);
        count(what + ", late", shows && screen.late_pixels(number) > 0);
    };
    const bool scaled = config.video.scale_x > 1 && config.video.scale_y > 1;
    const bool cells = buffer.kind == LayerKind::cells;
    count_source("scaling", 0, scaled);
    count_source("a line buffer", 0, config.scans_per_fetch() > 1);
    count_source("tight pixels", 0, config.is_tight(0));
    count_source("cells with tiles of their own", 0, cells && config.is_linear(0));
    count_source("cells with shared tiles", 0, cells && !config.is_linear(0));
    count_source("runs", 0, buffer.kind == LayerKind::runs);
    count_source("bands", 0, config.draws_in_bands());
    count("scaling on a plan", scaled && config.frames_repeat());
    count("cells on a plan", cells && config.frames_repeat());
    count("three buffers", config.layer(0).buffers == 3 && has_picture(config, machine, 0));
    count("window IDs", has_picture(config, machine, window_layer));
    count_source("samples in a box", 0,
                 config.video.samples > 1 && config.video.filter == SampleFilter::box);
    count_source("weighted samples", 0,
                 config.video.samples > 1 && config.video.filter == SampleFilter::weighted);
    count("a torn frame in stereo", config.video.stereo && totals.torn_frames > 0);
    count("the right eye", scene.layer(0).eye_banks > 0);
    count("a primitive without a processor", totals.bands.dropped > 0);
    count("a late band", totals.bands.late > 0);
    count("a torn frame of several streams", totals.torn_frames > 0 && config.has_overlays());
    for (int number = 1; number <= overlay_count; ++number) {
        const Layer layer = config.layer(number);
        if (!layer.exists()) continue;
        const bool shows = has_picture(config, machine, number);
        const LayerState& state = scene.layer(number);
        count("a late overlay", shows && screen.late_pixels(number) > 0);
        count("an overlay of cells", shows && layer.kind == LayerKind::cells);
        count("an overlay from a serial port", shows && LineFormat(config, number).is_serial);
        count("an overlay that has moved", shows && state.position.at(never) != Point{});
        count("an overlay that has scrolled", shows && state.scroll != Point{});
        count("mixing by key", shows && layer.blend == Mixing::key);
        count("mixing by alpha", shows && layer.blend == Mixing::alpha);
        count("an opaque overlay", shows && layer.blend == Mixing::opaque);
    }
    count("an overlay", config.has_overlays());
    count("a tile of many colours", std::ranges::any_of(scene.tiles, [](const Pattern& tile) {
              return !tile.values.empty();
          }));
    count("a sprite on show", screen.sprites.has_shown());
    count("a sprite too many", totals.sprites_dropped > 0);
    count("a late sprite", screen.sprites.late_pixels > 0);
}

}  // namespace rasterlab::reference
