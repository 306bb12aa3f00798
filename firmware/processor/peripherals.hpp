// The keys, the pointer and the light pen, as the processor finds them at its own time.
#pragma once

#include <memory>

#include "machine/machine.hpp"
#include "program/input_log.hpp"

namespace rasterlab {

class Peripherals {
public:
    /// A null `log` is one in which nothing happens. A pen makes the machine put out every pixel.
    Peripherals(Machine& machine, std::shared_ptr<const InputLog> log, bool has_pen);
    Peripherals(const Peripherals&) = delete;
    Peripherals& operator=(const Peripherals&) = delete;
    ~Peripherals() = default;

    // Input is read only after `Hardware::finish`, when the processor's time is up to date.

    [[nodiscard]] InputState input() const { return log_->at(frame()); }
    /// Where the pen was when the beam last passed it, if that pixel was not black.
    std::optional<Point> light_pen();

private:
    [[nodiscard]] std::int64_t frame() const;
    /// The pen's pixel on the screen; nothing if it is off the picture.
    [[nodiscard]] std::optional<Point> pen_on_screen(std::int64_t frame) const;
    [[nodiscard]] std::optional<Point> seen_in(std::int64_t frame) const;

    Machine& machine_;
    std::shared_ptr<const InputLog> log_;
    std::optional<Point> seen_in_last_frame_;
};

}  // namespace rasterlab
