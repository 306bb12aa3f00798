#include "debugger/probe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rasterlab {
namespace {

/// `shown` is what left the DAC there, or null.
std::string probe_lines(const Session& session, int buffer, Point pixel, const Rgb* shown) {
    const Machine& machine = session.machine();
    const LookupTable& table = machine.scanout().table();
    const ColorWiring& wiring = table.wiring();
    const Pixel value = (buffer == machine.memory().shown_index() ? machine.memory().shown()
                                                                  : machine.memory().drawn())
                            .at(pixel);
    std::string text = fmt::format("pixel    {}, {}\nplanes   {:0{}b} = {}\n", pixel.x, pixel.y,
                                   value, wiring.planes, value);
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
    const bool differs = shown != nullptr && *shown != to_rgb(codes, wiring.dac_bits);
    if (differs) codes = to_codes(*shown, wiring.dac_bits);
    const auto guns = std::span(codes).first(to_size(wiring.guns));
    text += fmt::format("DAC      {}{}\nvolts   ", fmt::join(guns, ", "),
                        differs ? " as the beam passed" : "");
    for (const std::uint16_t code : guns)
        text += fmt::format(" {:.3f}", to_volts(code, wiring.dac_bits));
    const int writer = session.log().last_writer(buffer, pixel);
    return text + "\nwritten  " + (writer < 0 ? "never" : "by " + session.describe(writer));
}

}  // namespace

Point buffer_pixel_at(const Machine& machine, Point on_screen) {
    const Point pixel = on_screen + machine.scanout().scroll();
    return {pixel.x % machine.config().timing.width(), pixel.y % machine.config().buffer_rows()};
}

std::string probe_screen(const Session& session, Point on_screen) {
    const Machine& machine = session.machine();
    const Rgb* shown =
        machine.scanout().has_output() ? &machine.scanout().output().picture()[on_screen] : nullptr;
    return probe_lines(session, machine.memory().shown_index(), buffer_pixel_at(machine, on_screen),
                       shown);
}

std::string probe_buffer(const Session& session, int buffer, Point pixel) {
    return probe_lines(session, buffer, pixel, nullptr);
}

}  // namespace rasterlab
