#include "crt/stereo.hpp"

#include "crt/phosphor.hpp"

namespace rasterlab {

Stereo::Stereo(const MachineConfig& config) : eye_hz(config.timing.field_hz() / 2) {
    const VideoTiming mode = config.mode();
    const Seconds field{1 / mode.field_hz()};
    const int lines = std::max(1, mode.height() * mode.scans_per_row() / mode.fields());
    double sum = 0;
    double leaked = 0;
    for (int line = 0; line < lines; ++line) {
        const Seconds shown = (line + 0.5) * mode.line_time();
        // A panel's row keeps its light until the next field writes it.
        leaked = config.has_tube()
                     ? phosphor_of(config.crt.phosphor).share_in_alternate(field - shown, field)
                     : shown / field;
        sum += leaked;
    }
    ghost = sum / (lines - sum);
    ghost_in_last_row = leaked / (1 - leaked);
}

}  // namespace rasterlab
