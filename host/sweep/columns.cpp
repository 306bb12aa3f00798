#include "sweep/columns.hpp"

namespace rasterlab {
namespace {

const Json* part_of(const Json& whole, std::string_view part) {
    if (!whole.is_array()) {
        const auto member = whole.find(part);
        return member != whole.end() ? &*member : nullptr;
    }
    for (std::size_t place = 0; place < whole.size(); ++place) {
        const Json& item = whole[place];
        if ((item.is_object() ? item.value("name", "") : std::to_string(place)) == part)
            return &item;
    }
    return nullptr;
}

}  // namespace

const Json& Column::value_in(const Json& row) const {
    static const Json null;
    const Json* value = &row;
    for (const std::string_view part : split(name, '.')) {
        value = part_of(*value, part);
        if (value == nullptr) return null;
    }
    return *value;
}

std::optional<double> Column::bare_number_in(const Json& row) const {
    const Json& value = value_in(row);
    if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
    return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::optional<double> Column::number_in(const Json& row) const {
    const std::optional<double> bare = bare_number_in(row);
    return bare ? std::optional(*bare * scale) : std::nullopt;
}

std::vector<Column> sweep_columns(bool with_program) {
    std::vector<Column> columns{
        {"budget.video.width", "Width", "pixels"},
        {"budget.video.height", "Height", "pixels"},
        {"budget.video.pixel_clock_hz", "Pixel clock", "MHz", 1e-6, "MHz"},
        {"budget.video.line_hz", "Line rate", "kHz", 1e-3},
        {"budget.video.field_hz", "Field rate", "Hz", 1, "Hz"},
        {"budget.video.frame_hz", "Frame rate", "Hz"},
        {"budget.framebuffer.bits", "Pixels of the frame buffer", "KiB", 1.0 / 8192},
        {"budget.framebuffer.bytes", "Memory occupied", "KiB", 1.0 / 1024},
        {"budget.framebuffer.colors", "Colours at once", "count"},
        {"budget.scanout.peak_bytes_per_s", "Peak bandwidth", "MB/s", 1e-6, "peak MB/s"},
        {"budget.scanout.line_bytes_per_s", "Bandwidth over a line", "MB/s", 1e-6},
        {"budget.scanout.average_bytes_per_s", "Bandwidth over a frame", "MB/s", 1e-6},
        {"budget.bus.scanout", "Memory time for scan-out", "%", 100, "scan-out"},
        {"budget.bus.refresh", "Memory time for refresh", "%", 100},
        {"budget.bus.free", "Memory time free for drawing", "%", 100, "free"},
        {"budget.feasible", "Fits", "1 is yes", 1, "fits"},
        {"budget.max_field_hz", "Highest field rate that fits", "Hz", 1, "max Hz"},
        {"budget.binding", "", "", 1, "bottleneck"},
        {"budget.max_pixel_clock_hz", "Highest pixel clock that fits", "MHz", 1e-6},
        {"budget.while_drawing.feasible", "Fits with drawing at full load", "1 is yes"},
        {"budget.while_drawing.max_field_hz", "Highest field rate with drawing at full load", "Hz"},
        {"budget.while_drawing.max_pixel_clock_hz", "Highest pixel clock with drawing at full load",
         "MHz", 1e-6},
        {"budget.fill_bytes_per_s", "Fill rate", "MB/s", 1e-6},
        {"budget.flicker.fusion_hz", "Rate at which white fuses", "Hz", 1, "fuses at"},
        {"budget.flicker.field.visible", "A white screen flickers", "1 is yes"},
        {"budget.flicker.detail.visible", "Interlaced detail flickers", "1 is yes"},
        {"budget.bus.host", "Memory time for the host", "%", 100},
        {"budget.longest_wait_ns", "The display's longest wait", "ns"},
        {"budget.while_drawing.longest_wait_ns",
         "The display's longest wait with drawing at full load", "ns"},
        {"budget.clocks.data", "Clocks that move data", "%", 100},
        {"budget.clocks.opening", "Clocks that open rows or send commands", "%", 100},
        {"budget.clocks.turnaround", "Clocks of turnaround", "%", 100},
        {"budget.clocks.overhead", "Clocks that the controller adds", "%", 100},
        {"run.frames", "Frames run", "count"},
        {"run.halted", "Halted", "1 is yes"},
        {"run.drawing.pixels_per_s", "Drawing rate", "Mpixel/s", 1e-6, "Mpixel/s"},
        {"run.drawing.frames_per_s", "Pictures drawn", "frames/s", 1, "frames/s"},
        {"run.drawing.load", "Processor load", "%", 100},
        {"run.drawing.stalled", "Busy time lost to scan-out and refresh", "%", 100, "stalled"},
        {"run.processor.busy_ns", "Processor busy", "ms", 1e-6},
        {"run.processor.wait_scanout_ns", "Waiting for scan-out", "ms", 1e-6},
        {"run.processor.wait_refresh_ns", "Waiting for refresh", "ms", 1e-6},
        {"run.bus.drawing", "Memory time spent drawing", "%", 100},
        {"run.underflow_pixels", "Underflow", "pixels", 1, "underflow"},
        {"run.torn_frames", "Torn frames", "count", 1, "torn"},
        {"run.fifo_least_words", "Least in the FIFO", "words"},
        {"run.bursts", "Bursts", "count"},
        {"run.row_misses", "Row misses", "count"},
        {"run.clocks.data", "Clocks that moved data", "%", 100},
        {"run.clocks.opening", "Clocks that opened rows or sent commands", "%", 100},
        {"run.clocks.turnaround", "Clocks spent on turnaround", "%", 100},
        {"run.clocks.overhead", "Clocks that the controller added", "%", 100},
        {"run.bus.host", "Memory time spent on the host", "%", 100},
        {"run.host.bytes_per_s", "The host's bandwidth", "MB/s", 1e-6},
        {"run.host.mean_latency_ns", "The host's mean latency", "ns"},
        {"run.host.worst_latency_ns", "The host's worst latency", "ns"},
        {"run.processor.wait_host_ns", "Waiting for the host", "ms", 1e-6},
        {"budget.best_case.framebuffer.bytes", "Memory occupied, at best", "KiB", 1.0 / 1024},
        {"budget.best_case.scanout.average_bytes_per_s", "Bandwidth over a frame, at best", "MB/s",
         1e-6},
        {"budget.best_case.bus.free", "Memory time free for drawing, at best", "%", 100},
        {"budget.best_case.feasible", "Fits at best", "1 is yes"},
        {"budget.best_case.max_field_hz", "Highest field rate that fits, at best", "Hz"},
        {"budget.band.ns", "The time that a band has", "µs", 1e-3},
        {"budget.band.filled_pixels", "Filled in a band's time", "pixels"},
        {"run.sprites_dropped", "Rows of sprites dropped", "count"},
        {"run.rasterizer.triangles", "Triangles", "count"},
        {"run.rasterizer.triangles_per_s", "Triangles while busy", "thousands a second", 1e-3},
        {"run.rasterizer.footprint_use", "Pixels covered of those visited", "%", 100},
        {"run.rasterizer.regions_per_primitive", "Regions a triangle", "count"},
        {"run.bands.late", "Late bands", "count"},
        {"run.bands.worst", "The worst band", "from the top"},
        {"run.bands.worst_ns", "The worst band's time", "µs", 1e-3},
        {"run.runs.bytes", "The runs on show", "KiB", 1.0 / 1024},
        {"budget.flicker.margin_hz", "Field rate above the fusion of white", "Hz", 1, "margin"},
        {"budget.host_starved", "The host gets less than it asks", "1 is yes"},
        {"budget.verdict", "", ""},
        {"budget.headroom", "The memory's headroom", "%", 100},
        {"budget.while_drawing.verdict", "", ""},
        {"budget.while_drawing.headroom", "The memory's headroom with drawing at full load", "%",
         100}};
    if (!with_program)
        std::erase_if(columns, [](const Column& column) { return column.needs_program(); });
    return columns;
}

}  // namespace rasterlab
