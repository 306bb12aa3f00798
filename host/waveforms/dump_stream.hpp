// The text of a waveform, a piece at a time.
#pragma once

#include <functional>
#include <span>
#include <string>

namespace rasterlab {

struct DumpPiece {
    std::size_t size = 0;       ///< 0 at the end
    bool is_cut_short = false;  ///< at the end: a packed file lacks its last part
};

/// Fills the start of `room` with the next bytes. Throws InputError.
using DumpStream = std::function<DumpPiece(std::span<char> room)>;

/// Called before each piece, and while a pipe is silent. `share` is how much of the file has been
/// read, or negative for a pipe. It may throw, to stop the reading.
using DumpProgress = std::function<void(double share, std::int64_t bytes)>;

/// Opens VCD, gzipped VCD or FST, by its content; `-` is standard input. FST goes through GTKWave's
/// `fst2vcd`. Throws InputError.
DumpStream open_dump(const std::string& path, DumpProgress progress = {});

/// `text` must outlive the stream.
DumpStream stream_of(std::string_view text);

}  // namespace rasterlab
