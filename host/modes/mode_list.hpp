// What the readers of mode files find.
#pragma once

#include <functional>
#include <vector>

#include "support/diagnostic.hpp"
#include "video/modeline.hpp"

namespace rasterlab {

/// The rates that a monitor's EDID says it can follow, in whole units.
struct MonitorRange {
    int min_line_khz, max_line_khz, min_field_hz, max_field_hz;
};

struct ModeList {
    std::vector<NamedTiming> modes;   ///< at least one
    bool first_is_preferred = false;  ///< a monitor says so in its EDID
    std::vector<MonitorRange> ranges{};
    std::vector<Diagnostic> warnings{};
    std::optional<std::size_t> native{};  ///< the one that a device tree names
};

/// Gathers the modes of one file, so that a bad entry costs none of the good ones.
class ModeCollector {
public:
    static constexpr std::size_t max_modes = 10'000;
    static constexpr std::size_t max_warnings = 100;

    /// Adds what `make` gives, under `name` or else its size and rate. If that throws InputError
    /// or cannot be modelled, `entry` is left out.
    void add(const Place& place, const std::string& entry, const std::function<VideoTiming()>& make,
             const std::string& name = {});
    void leave_out(const Place& place, const std::string& entry, const std::string& cause);
    void warn(const Place& place, const std::string& message);
    void add_range(const MonitorRange& range) { list_.ranges.push_back(range); }
    void prefer_last() { found_.back().is_native = true; }
    void prefer_first() { list_.first_is_preferred = true; }

    [[nodiscard]] std::size_t size() const { return found_.size(); }
    /// Whether no entry was seen, good or bad.
    [[nodiscard]] bool untouched() const { return found_.empty() && refusals_.empty(); }

    /// The modes in the order of their lines, then those without a line. Throws InputError with
    /// the bad entries if there is no good one.
    [[nodiscard]] ModeList finish() const;

private:
    struct Found {
        NamedTiming mode;
        int line;
        bool is_native = false;
    };

    std::vector<Found> found_;
    std::vector<Diagnostic> refusals_;
    ModeList list_;
};

}  // namespace rasterlab
