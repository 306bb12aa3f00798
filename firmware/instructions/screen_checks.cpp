#include "instructions/screen_checks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "instructions/family.hpp"

namespace rasterlab {
namespace {

/// `check` gets the last whole frame. A replay has no screen, and has been checked before.
template <typename Check>
auto on_last_frame(Check check) {
    return [check](Processor& processor, const Operands& operands) {
        processor.datapath().settled();
        if (Peripherals* peripherals = processor.peripherals())
            check(peripherals->finish_last_frame(), operands);
    };
}

void expect_frame(const Peripherals::LastFrame& frame, const Operands& operands) {
    const Processor& processor = Processor::of(operands);
    const Program& program = processor.program();
    if (!program.check_frame)
        throw Fault("expect_frame: this program is not read from a file, and can name none");
    program.check_frame(
        frame.picture, std::string(operands.text(0)),
        program.sources->name(program.code[to_size(processor.address())].location.file));
}

}  // namespace

void require_color(const Grid<Rgb>& frame, Point at, Rgb expected) {
    if (!frame.bounds().contains(at))
        throw Fault(fmt::format("the check reaches outside the screen of {}x{}", frame.width(),
                                frame.height()));
    if (frame[at] != expected)
        throw Fault(fmt::format("the screen at {}, {}: expected 0x{:06X}, got 0x{:06X}", at.x, at.y,
                                expected, frame[at]));
}

void require_clean(const FrameCounters& frame) {
    std::vector<std::string> faults;
    if (frame.torn_frames > 0)
        faults.emplace_back("it was torn, as a row changed while the picture was being read");
    if (frame.underflow_pixels > 0)
        faults.push_back(fmt::format("it had an underflow, and {} of its pixels came late",
                                     frame.underflow_pixels));
    if (frame.sprites_dropped > 0)
        faults.push_back(
            fmt::format("it had too many sprites on a line, and dropped {} of their rows",
                        frame.sprites_dropped));
    if (frame.bands.dropped > 0)
        faults.push_back(
            fmt::format("it had too many primitives in a band, and lost {} of their parts",
                        frame.bands.dropped));
    if (!faults.empty())
        throw Fault(fmt::format("the last frame is not clean: {}", fmt::join(faults, "; ")));
}

void add_screen_checks(Family& family) {
    family.add("expect_screen", coordinates({"x", "y"}, {Operand::value("rgb", 0, 0xFFFFFF)}),
               on_last_frame([](const Peripherals::LastFrame& frame, const Operands& o) {
                   require_color(frame.picture, o.point(0), static_cast<Rgb>(o[2]));
               }),
               "Fails unless the colour 0xRRGGBB left the DAC there in the last whole frame. x and "
               "y count the mode's pixels.",
               "lut 0, 0x0000FF\nwait_vblank\nexpect_screen 3, 3, 0x0000FF");
    family.add(
        "expect_frame", {Operand::text("\"file.png\"")}, on_last_frame(expect_frame),
        "Fails unless the last whole frame is this picture. `test --update` writes the file.",
        "wait_vblank\nexpect_frame \"black.png\"");
    family.add(
        "expect_clean", {},
        on_last_frame([](const Peripherals::LastFrame& frame, const Operands& /*operands*/) {
            require_clean(frame.counters);
        }),
        "Fails if the last whole frame had a tear, an underflow or a dropped sprite or primitive.",
        "wait_vblank\nexpect_clean");
}

}  // namespace rasterlab
