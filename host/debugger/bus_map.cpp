#include "debugger/bus_map.hpp"

#include <fmt/format.h>

#include "debugger/fifo_levels.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {
namespace {

constexpr int mark_ticks = 4;

/// Paints stretches of the last frame period, which wrap round the raster.
class MapPainter {
public:
    MapPainter(const Machine& machine, Grid<Rgb>& map)
        : beam_(machine.beam()), cells_(map.cells()), now_(machine.now()) {}

    [[nodiscard]] Instant oldest() const {
        return std::max(Instant{}, now_ - beam_.frame_period());
    }

    /// At least `least_ticks` long, so that nothing is too short to see.
    void paint(Instant from, Instant to, Rgb color, int least_ticks = 1) {
        if (to < oldest() || from > now_) return;
        const std::int64_t first = tick_at(std::max(from, oldest()));
        const std::int64_t end = std::max(tick_at(std::min(to, now_)), first + least_ticks);
        for (std::int64_t tick = first, cell = first % std::ssize(cells_); tick < end; ++tick) {
            cells_[to_size(cell)] = color;
            if (++cell == std::ssize(cells_)) cell = 0;
        }
    }

private:
    [[nodiscard]] std::int64_t tick_at(Instant time) const {
        const std::int64_t frame = beam_.frame_at(time);
        return frame * std::ssize(cells_) + beam_.ticks_before(time - beam_.frame_start(frame));
    }

    const Beam& beam_;
    std::span<Rgb> cells_;
    Instant now_;
};

Rgb quarter_of(Rgb color) {
    return color >> 2U & 0x3F3F3FU;
}

Rgb color_of(BusOwner owner) {
    return std::array{map_color::idle, map_color::scanout, map_color::refresh, map_color::drawing,
                      map_color::host}[static_cast<std::size_t>(owner)];
}

std::string name_of(BusOwner owner) {
    return std::array{"idle", "scan-out", "refresh", "drawing",
                      "host"}[static_cast<std::size_t>(owner)];
}

/// Calls `visit(number, band, start, end)` for what the engine draws in the last frame and in this.
template <typename Visit>
void for_each_recent_band(const Session& session, const Visit& visit) {
    const Machine& machine = session.machine();
    const auto visit_frame = [&](std::int64_t frame, std::span<const BandFetch::Band> bands) {
        const Instant start = machine.beam().frame_start(frame);
        for (int number = 0; number < int_size(bands); ++number) {
            const BandFetch::Band& band = bands[to_size(number)];
            const Duration end = std::min(band.end, machine.beam().frame_period());
            if (end > band.start) visit(number, band, start + band.start, start + end);
        }
    };
    const std::int64_t frame = machine.frame_counters().frames;
    if (frame > 0) visit_frame(frame - 1, session.history().bands());
    if (machine.now() > machine.beam().frame_start(frame) + machine.fetch_rules().windows[0].open)
        visit_frame(frame, machine.bands());
}

void paint_owners(const Session& session, MapPainter& painter) {
    const Machine& machine = session.machine();
    if (machine.config().draws_in_bands()) {
        for_each_recent_band(
            session, [&](int number, const BandFetch::Band& band, Instant start, Instant end) {
                painter.paint(start, end, band_color(number, band));
            });
        return;
    }
    machine.for_each_reserved({painter.oldest(), machine.now()},
                              [&](Interval time, BusOwner owner) {
                                  painter.paint(time.start, time.end, color_of(owner));
                              });
    if (machine.plan() != nullptr && !draws_in_banks(machine.config())) {
        for (const AccessLog::Access& access : session.log().accesses())
            painter.paint(access.start, access.end, map_color::drawing);
    }
    for (const BurstLog::Grant& grant : session.bursts().grants()) {
        painter.paint(grant.start, grant.until, color_of(grant.owner));
        if (grant.opening_until > grant.opening_from)
            painter.paint(grant.opening_from, grant.opening_until, map_color::row_miss, 0);
    }
}

/// What the display reads at an address.
struct DisplayRead {
    std::string name;
    bool is_transfer;
};

DisplayRead display_read_at(const MachineConfig& config, std::int64_t address) {
    const MemoryMap map(config);
    if (config.sprites.count > 0 && address >= map.patterns(PatternKind::sprite).start) {
        const MemoryMap::Extent& sprites = map.patterns(PatternKind::sprite);
        return {fmt::format("sprite {}", (address - sprites.start) /
                                             (sprites.line_words * config.sprites.height)),
                false};
    }
    if (config.has_cells() && config.framebuffer.tile_memory == TileMemory::shared &&
        address >= map.patterns(PatternKind::tile).start) {
        const MemoryMap::Extent& tiles = map.patterns(PatternKind::tile);
        return {fmt::format("tile {}", (address - tiles.start) /
                                           (tiles.line_words * config.framebuffer.cell_height)),
                false};
    }
    int layer = 0;
    for (const int number : config.layer_numbers())
        layer = address >= map.layer(number).start ? number : layer;
    std::string name = config.has_one_stream() ? "" : layer_name(layer);
    if (config.layer(layer).kind == LayerKind::cells)
        name += name.empty() ? "the map" : ", its map";
    return {name, LineShape(config, layer).serial};
}

std::string describe_grant(const Session& session, const BurstLog::Grant& grant) {
    std::string text = name_of(grant.owner);
    const std::string length = time_text(grant.until - grant.start);
    if (grant.owner == BusOwner::refresh) return text + ", for " + length;
    if (grant.owner == BusOwner::drawing) text += ": " + session.describe(grant.instruction);
    bool transfers = false;
    if (grant.owner == BusOwner::scanout) {
        const DisplayRead read = display_read_at(session.machine().config(), grant.access.address);
        if (!read.name.empty()) text += ": " + read.name;
        transfers = read.is_transfer;
    }
    text += fmt::format(
        "\n{} {} at {:#x} in {}", grant.access.direction == Direction::read ? "reads" : "writes",
        transfers ? "a row" : counted(grant.access.words, "word"), grant.access.address, length);
    if (!grant.row_miss || !has_row_misses(session.machine().config())) return text;
    return text + (grant.opening_until > grant.opening_from
                       ? "\nrow miss: waits " + time_text(grant.opening_until - grant.opening_from)
                       : "\nrow miss, hidden under the burst before");
}

const char* surface_note(Surface surface) {
    if (surface == Surface::depth) return ", in the z-buffer";
    return surface == Surface::texture ? ", in a texture" : "";
}

const char* unused_time_note(const MachineConfig& config) {
    if (config.draws_in_cycles()) return "";
    return config.draws_in_bursts() ? ": unused time while the beam is on"
                                    : ": unused time between slots";
}

std::string describe_owner(const Session& session, Instant time) {
    const Machine& machine = session.machine();
    if (machine.config().draws_in_bands()) {
        std::string text = "idle";
        for_each_recent_band(
            session, [&](int number, const BandFetch::Band& band, Instant start, Instant end) {
                if (start <= time && time < end)
                    text = describe_band(machine.config(), number, band);
            });
        return text;
    }
    if (time < session.bursts().complete_from())
        return "unknown: a frame has too many bursts to keep";
    const Duration tick = machine.beam().timing().pixel_clock.edge(1);
    if (const BurstLog::Grant* grant = session.bursts().grant_at(time, tick))
        return describe_grant(session, *grant);
    const bool planned = machine.plan() != nullptr;
    if (const AccessLog::Access* access = session.log().access_at(time);
        planned && access != nullptr)
        return "drawing: " + session.describe(access->address) + surface_note(access->surface);
    std::string text = planned && draws_in_banks(machine.config())
                           ? "free for the engines, whose cycles are not shown"
                           : "idle";
    machine.for_each_reserved({time, time + Duration{1}}, [&](Interval /*time*/, BusOwner owner) {
        text = name_of(owner) + unused_time_note(machine.config());
    });
    return text;
}

}  // namespace

Rgb band_color(int number, const BandFetch::Band& band) {
    if (band.late) return map_color::late_band;
    return number % 2 == 0 ? map_color::drawing : map_color::odd_band;
}

std::string describe_band(const MachineConfig& config, int number, const BandFetch::Band& band) {
    return fmt::format("{}: drawn in {}, {}", band_name(config, number),
                       time_text(band.end - band.start), band.late ? "late" : "in time");
}

Point beam_position(const Machine& machine) {
    return machine.beam().position_at(machine.now() -
                                      machine.beam().frame_start(machine.frame_counters().frames));
}

Instant last_time_at(const Machine& machine, Point point) {
    const Beam& beam = machine.beam();
    const std::int64_t tick = std::int64_t{point.y} * beam.timing().horizontal.total() + point.x;
    return beam.next_after(machine.now(), beam.timing().pixel_clock.edge(tick)) -
           beam.frame_period();
}

void for_each_recent_underflow(const Machine& machine,
                               const std::function<void(int, int, int)>& visit) {
    const std::int64_t frame = machine.frame_counters().frames;
    const int beam_line = beam_position(machine).y;
    for (std::int64_t shown = std::max<std::int64_t>(0, frame - 1); shown <= frame; ++shown) {
        machine.scanout().for_each_underflow(shown, [&](int scan, int left, int right) {
            if ((machine.beam().line_of(scan) < beam_line) == (shown == frame))
                visit(scan, left, right);
        });
    }
}

Grid<Rgb> draw_bus_map(const Session& session, bool over_picture) {
    const Machine& machine = session.machine();
    const Beam& beam = machine.beam();
    const VideoTiming& timing = beam.timing();
    Grid<Rgb> map(timing.horizontal.total(), timing.lines_per_frame(), map_color::idle_in_blanking);
    const auto visible_part = [&](int scan) {
        return map.row(beam.line_of(scan)).last(to_size(timing.width()));
    };
    for (int scan = 0; scan < beam.scans(); ++scan)
        std::ranges::fill(visible_part(scan), map_color::idle);

    MapPainter painter(machine, map);
    paint_owners(session, painter);
    for_each_recent_underflow(machine, [&](int scan, int left, int right) {
        // Every other pixel, which leaves the owner to be seen.
        for (int x = left + (left + scan) % 2; x < right; x += 2)
            visible_part(scan)[to_size(x)] = map_color::underflow;
    });
    for (int scan = 0; over_picture && !machine.config().video.stereo &&
                       machine.scanout().has_output() && scan < beam.scans();
         ++scan) {
        std::ranges::transform(
            visible_part(scan), machine.scanout().output().samples().row(beam.row_of(scan)),
            visible_part(scan).begin(),
            [](Rgb owner, Rgb pixel) { return owner - quarter_of(owner) + quarter_of(pixel); });
    }
    for (const AccessLog::Event& event : session.log().events()) {
        const bool swaps = event.kind == AccessLog::Event::Kind::swap;
        painter.paint(event.time, event.time, swaps ? map_color::swap : map_color::table_write,
                      swaps ? 3 * map.width() : mark_ticks);
    }
    return map;
}

double bus_map_stretch(const VideoTiming& timing) {
    return timing.aspect_ratio() * timing.height() * timing.scans_per_row() / timing.width();
}

Legend bus_map_legend(const MachineConfig& config) {
    const bool has_bands = config.draws_in_bands();
    const bool has_banks = draws_in_banks(config);
    Legend legend;
    const auto add = [&](Rgb color, const char* name, bool occurs = true) {
        if (occurs) legend.entries.push_back({color, name});
    };
    add(map_color::scanout, "scan-out", !has_bands);
    add(map_color::refresh, "DRAM refresh", !has_bands);
    add(map_color::drawing, "drawing", !has_banks);
    add(map_color::late_band, "late band", has_bands);
    add(map_color::host, "host", config.host.present());
    add(map_color::row_miss, "row miss", has_row_misses(config));
    add(map_color::idle, has_banks ? "free" : "idle");
    add(map_color::table_write, "table write");
    add(map_color::swap, "swap");
    add(map_color::underflow, "underflow");
    return legend;
}

std::string describe_bus_point(const Session& session, Point point) {
    const Machine& machine = session.machine();
    const Beam& beam = machine.beam();
    const VideoTiming& timing = beam.timing();
    const std::int64_t tick = std::int64_t{point.y} * timing.horizontal.total() + point.x;
    const Duration offset = timing.pixel_clock.edge(tick);
    const Instant time = last_time_at(machine, point);
    const int scan = beam.scan_on(point.y);
    std::string text = fmt::format("{} into the frame: ", time_text(offset, 6));
    if (beam.signals_at(tick).blank) {
        text +=
            fmt::format("{} blanking, line {}\n", scan < 0 ? "vertical" : "horizontal", point.y);
    } else {
        text += fmt::format("pixel {}, {}\n", point.x - timing.horizontal.blanking(),
                            beam.row_of(scan));
    }
    if (time < Instant{}) return text + "the beam has not been here yet";

    text += describe_owner(session, time);
    if (const auto level = FifoLevels(session).at(point))
        text += fmt::format("\n{}FIFO: {} of {}",
                            machine.config().has_one_stream() ? "" : "the picture's ", *level,
                            counted(machine.fetch_rules().shape.fifo_words, "word"));
    const auto& events = session.log().events();
    const auto event = std::ranges::lower_bound(events, time - timing.pixel_clock.edge(mark_ticks),
                                                {}, &AccessLog::Event::time);
    if (event != events.end() && event->time <= time)
        text += "\n" + session.describe(event->address);
    return text;
}

}  // namespace rasterlab
