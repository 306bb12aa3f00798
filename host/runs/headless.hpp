// Running at full speed, without a window.
#pragma once

#include <optional>

#include "files/output.hpp"
#include "processor/simulation.hpp"

namespace rasterlab {

inline constexpr std::int64_t default_frame_limit = 600;
/// On the wall clock, for a run whose length the user did not give.
inline constexpr std::chrono::seconds patience{60};

/// Writes one file about a run.
class Recorder {
public:
    explicit Recorder(const std::string& path) : file_(path) {}
    virtual ~Recorder() = default;
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;

    [[nodiscard]] virtual OutputLevel level() const { return OutputLevel::timing; }
    /// Whether the coming frame needs pixels; at least `frames_left` frames follow it.
    [[nodiscard]] virtual bool needs_pixels(const Machine& /*machine*/,
                                            std::int64_t /*frames_left*/) const {
        return false;
    }
    /// The latest instant to which the machine may run before `after_slice`.
    [[nodiscard]] virtual Instant next_stop(const Machine& /*machine*/) const { return never; }

    /// If not null, it observes the machine through the run.
    [[nodiscard]] virtual Observer* observer() { return nullptr; }

    virtual void begin(Simulation& /*simulation*/) {}
    virtual void between_instructions(const Simulation& /*simulation*/) {}
    /// At each stop, whichever recorder asked for it, and at the end of each frame.
    virtual void after_slice(const Simulation& /*simulation*/) {}
    virtual void end(const Simulation& /*simulation*/) {}

    [[nodiscard]] OutputFile& file() { return file_; }

private:
    OutputFile file_;
};

using Recorders = std::vector<std::unique_ptr<Recorder>>;

/// The run took longer than `patience`.
struct OutOfPatience : std::runtime_error {
    OutOfPatience();
};

/// Runs `frames`; without that, to one whole frame after the program halts, within the limits
/// above. A fault ends the run with its frame. Throws Interrupted and OutOfPatience, and does not
/// commit the recorders' files.
void run_headless(Simulation& simulation, std::optional<std::int64_t> frames,
                  const Recorders& recorders = {});

}  // namespace rasterlab
