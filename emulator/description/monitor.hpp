#pragma once

#include "description/config.hpp"

namespace rasterlab {

/// What a monitor says of itself.
struct MonitorClaims {
    std::vector<std::string> range;  ///< `KEY=VALUE` for the rates that it states
    /// It shows these, even where they lie outside that range.
    std::vector<VideoTiming> own_modes{};

    /// Widens the range of `crt` just enough for `timing`, if that is one of its own modes.
    void admit(const VideoTiming& timing, CrtConfig& crt) const {
        constexpr double tolerance =
            0.005;  // VESA's for a pixel clock; 59.94 Hz is within it of 60
        const auto is_same = [&](const VideoTiming& own) {
            return own.width() == timing.width() && own.height() == timing.height() &&
                   std::abs(own.line_hz() / timing.line_hz() - 1) <= tolerance &&
                   std::abs(own.field_hz() / timing.field_hz() - 1) <= tolerance;
        };
        if (std::ranges::none_of(own_modes, is_same)) return;
        const double line_khz = timing.line_hz() / 1e3;
        crt.min_line_khz = std::min(crt.min_line_khz, std::floor(line_khz));
        crt.max_line_khz = std::max(crt.max_line_khz, std::ceil(line_khz));
        crt.min_field_hz = std::min(crt.min_field_hz, std::floor(timing.field_hz()));
        crt.max_field_hz = std::max(crt.max_field_hz, std::ceil(timing.field_hz()));
    }
};

}  // namespace rasterlab
