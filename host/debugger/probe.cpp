#include "debugger/probe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

/// What left the DAC, and why that may differ from what the table makes of a pixel now.
struct Shown {
    Rgb color;
    const char* reason;
};

std::string signal_lines(const LookupTable& table, int planes, Pixel value,
                         std::optional<Shown> shown) {
    const ColorWiring& wiring = table.wiring();
    std::string text = fmt::format("planes   {:0{}b} = {}\n", value, planes, value);
    if (wiring.lut == LutKind::none) {
        text += "table    none\n";
    } else if (wiring.divided()) {
        text += fmt::format("entries  {}, {}, {}\n", wiring.fields[0].of(value),
                            wiring.fields[1].of(value), wiring.fields[2].of(value));
    } else {
        text += fmt::format("entry    {}\n", value);
    }
    DacCodes codes = table.codes(value);
    // A raster effect, a late word or a newer write makes what was shown differ from what is there
    // now.
    const bool differs = shown && shown->color != to_rgb(codes, wiring.dac_bits);
    if (differs) codes = to_codes(shown->color, wiring.dac_bits);
    const auto guns = std::span(codes).first(to_size(wiring.guns));
    text +=
        fmt::format("DAC      {}{}\nvolts   ", fmt::join(guns, ", "), differs ? shown->reason : "");
    for (const std::uint16_t code : guns)
        text += fmt::format(" {:.3f}", to_volts(code, wiring.dac_bits));
    return text;
}

/// The cell, run, band and window that a pixel is part of.
std::string place_lines(const Machine& machine, int buffer, LayerPixel pixel) {
    const MachineConfig& config = machine.config();
    const LayerStore& store = machine.memory().layer(pixel.layer);
    std::string text = fmt::format("pixel    {}\n", pixel_name(pixel)) +
                       Source::of(config, pixel.layer)->describe(store, buffer, pixel.at);
    if (pixel.layer == 0 && config.framebuffer.window_bits > 0)
        text += fmt::format("window   {}, with its table\n",
                            machine.memory().layer(window_layer).shown().at(pixel.at));
    return text;
}

/// A pixel of the picture: its z, its overdraw and its engine.
std::string drawing_lines(const Session& session, int buffer, Point place) {
    const PixelLog& log = session.pixels();
    std::string text = fmt::format("\nwrites   {}", log.writes(buffer, place));
    if (const PixelLog::Depths& depths = log.depths(buffer); !depths.values.empty())
        text += fmt::format("\nz        {}{}", depths.values[place],
                            depths.values[place] == depths.clear_value ? ", clear" : "");
    if (const auto engine = log.engine(buffer, place);
        engine && session.machine().config().rasterizer.has_engines())
        text += fmt::format("\nengine   {}", *engine);
    return text;
}

std::string probe_lines(const Session& session, int buffer, LayerPixel pixel,
                        std::optional<Shown> shown) {
    const Machine& machine = session.machine();
    const MachineConfig& config = machine.config();
    const Pixel value = machine.memory().layer(pixel.layer).buffer(buffer).at(pixel.at);
    const int writer = session.log().last_writer(pixel.layer, buffer, written_place(config, pixel));
    return place_lines(machine, buffer, pixel) +
           (pixel.layer == window_layer
                ? fmt::format("window   {}", value)
                : signal_lines(table_of(machine, pixel), config.layer(pixel.layer).planes, value,
                               shown)) +
           "\nwritten  " + (writer < 0 ? "never" : "by " + session.describe(writer)) +
           (pixel.layer == 0 ? drawing_lines(session, buffer, written_place(config, pixel)) : "");
}

}  // namespace

std::string probe_screen(const Session& session, Point on_screen) {
    const Machine& machine = session.machine();
    const PixelSource source = source_at(machine, on_screen);
    const bool blends = !source.sprite && source.alpha < full_alpha;
    std::optional<Shown> shown;
    if (machine.scanout().has_output())
        shown = {machine.scanout().output().samples()[on_screen],
                 blends ? " with what lies below" : " as the beam passed"};
    std::string text = source.sprite || source.pixel != LayerPixel{0, on_screen}
                           ? fmt::format("screen   {}, {}\n", on_screen.x, on_screen.y)
                           : "";
    if (const auto& sprite = source.sprite) {
        return text +
               fmt::format("pixel    {}, {} of sprite {}\nover     {}\n", sprite->at.x,
                           sprite->at.y, sprite->number, pixel_name(source.pixel)) +
               signal_lines(machine.scanout().table(), machine.config().table_planes(),
                            sprite->value, shown);
    }
    if (blends) text += fmt::format("alpha    {} of {}\n", source.alpha, full_alpha);
    return text + probe_lines(session, machine.memory().layer(source.pixel.layer).shown_index(),
                              source.pixel, shown);
}

std::string probe_buffer(const Session& session, int buffer, LayerPixel pixel) {
    return probe_lines(session, buffer, pixel, std::nullopt);
}

}  // namespace rasterlab
