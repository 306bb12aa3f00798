// Which signals of a dump are the pins of the video port and of the SDRAM.
#pragma once

#include <map>

#include "waveforms/pin_names.hpp"
#include "waveforms/vcd_header.hpp"

namespace rasterlab {

struct Pin {
    std::string name;               ///< with its scope
    std::vector<SignalBits> parts;  ///< the lowest first

    [[nodiscard]] int width() const;
    /// So many bits from `low` on.
    [[nodiscard]] Pin bits(int low, int count) const;
};

/// What `--signal ROLE=NAME` has said. A name may have a range of bits, or be a list, highest
/// first. "none" leaves the pin out.
class NamedPins {
public:
    /// Throws InputError.
    explicit NamedPins(const std::vector<std::string>& assignments = {});

    [[nodiscard]] const std::map<PinRole, std::string>& all() const { return names_; }
    /// Whether a signal of this name could be a pin, by its own name or by the user's word.
    [[nodiscard]] bool may_be_pin(std::string_view name) const;

private:
    std::map<PinRole, std::string> names_;
};

struct Pins {
    /// Takes the outermost signals with the usual names. Throws InputError, with the candidates, if
    /// that leaves a choice; and if there is neither a video port nor an SDRAM.
    Pins(const VcdHeader& header, const NamedPins& named, const std::string& file_name);

    /// Null if there is none. `rgb` is given as the three guns.
    [[nodiscard]] const Pin* find(PinRole role) const {
        const auto pin = found.find(role);
        return pin == found.end() ? nullptr : &pin->second;
    }
    [[nodiscard]] bool has_video() const { return found.contains(PinRole::hsync); }
    [[nodiscard]] bool has_sdram() const { return found.contains(PinRole::ras); }

    std::map<PinRole, Pin> found;
    std::vector<std::string> warnings;
};

}  // namespace rasterlab
