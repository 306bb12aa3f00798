// The keys, the pointer, the light pen and the screen, as the processor finds them at its own time.
#pragma once

#include <memory>

#include "machine/machine.hpp"
#include "program/program.hpp"

namespace rasterlab {

class Peripherals {
public:
    /// What they need of the screen. Either makes the machine put out every pixel.
    struct Needs {
        bool pen = false;
        bool last_frame = false;

        static Needs of(const Program& program);
    };
    struct LastFrame {
        const Grid<Rgb>& picture;
        FrameCounters counters;
    };

    /// A null `log` is one in which nothing happens.
    Peripherals(Machine& machine, std::shared_ptr<const InputLog> log, Needs needs);
    Peripherals(const Peripherals&) = delete;
    Peripherals& operator=(const Peripherals&) = delete;
    ~Peripherals() = default;

    // Input is read only after `Hardware::finish`, when the processor's time is up to date.

    [[nodiscard]] InputState input() const { return log_->at(frame()); }
    /// Where the pen was when the beam last passed it, if that pixel was not black.
    std::optional<Point> light_pen();
    /// Whether each gun only rises, or only falls, from entry `low` to `high` of a table.
    [[nodiscard]] bool is_ramp(int layer, Pixel window, Pixel low, Pixel high) const;
    /// The last whole frame, which may be one that ends just now. Throws Fault if there is none.
    LastFrame finish_last_frame();
    /// The same, for use while the machine stands still.
    [[nodiscard]] LastFrame last_frame() const;

private:
    [[nodiscard]] std::int64_t frame() const;
    /// The pen's pixel on the screen; nothing if it is off the picture.
    [[nodiscard]] std::optional<Point> pen_on_screen(std::int64_t frame) const;
    [[nodiscard]] std::optional<Point> seen_in(std::int64_t frame) const;

    Machine& machine_;
    std::shared_ptr<const InputLog> log_;
    std::optional<Point> seen_in_last_frame_;
    Grid<Rgb> last_picture_;
    FrameCounters before_last_frame_;
};

}  // namespace rasterlab
