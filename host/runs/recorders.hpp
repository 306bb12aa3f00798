// The files that `run` can write. Each opens its file at once, and throws InputError if it cannot.
#pragma once

#include "runs/headless.hpp"

namespace rasterlab {

/// By `Command`.
inline constexpr std::array command_names{"ACT", "RD", "WR", "PRE", "PREA", "REF"};

std::unique_ptr<Recorder> png_recorder(const std::string& path);
std::unique_ptr<Recorder> gif_recorder(const std::string& path);
std::unique_ptr<Recorder> raw_recorder(const std::string& path);
std::unique_ptr<Recorder> pixels_recorder(const std::string& path);
/// The same values in hexadecimal, one on each line.
std::unique_ptr<Recorder> memh_recorder(const std::string& path);
/// With `settles`, a program that has halted is shown as the phosphor settles on its picture.
std::unique_ptr<Recorder> crt_recorder(const std::string& path, bool settles);
/// In Chrome's trace format, which Perfetto opens.
std::unique_ptr<Recorder> trace_recorder(const std::string& path);
std::unique_ptr<Recorder> vcd_recorder(const std::string& path, Instant from, Instant to);
/// The memory's commands as CSV. Throws InputError if `machine` has none.
std::unique_ptr<Recorder> memory_trace_recorder(const std::string& path,
                                                const MachineConfig& machine);

}  // namespace rasterlab
