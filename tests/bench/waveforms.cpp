// Reading a waveform, beside GTKWave's converter. Items are bytes of VCD.
#include <benchmark/benchmark.h>

#include "measure/measurement.hpp"
#include "support/shell.hpp"
#include "support/video_dump.hpp"

namespace rasterlab {
namespace {

/// Two frames of 640x480 in which every pixel differs from its neighbour.
const std::string& long_dump_path() {
    static const Scratch scratch;
    static const std::string path =
        scratch.write("d.vcd", VideoDump{{640, 16, 96, 48}, {480, 10, 2, 33}}.text());
    return path;
}

void count_dump_bytes(benchmark::State& state) {
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(
                                                     std::filesystem::file_size(long_dump_path())));
}

void measure_dump(benchmark::State& state) {
    const std::string& path = long_dump_path();
    while (state.KeepRunning()) {
        const Measurement measurement(open_dump(path), path, {Description()});
        if (!measurement.video || measurement.video->frames != 2)
            state.SkipWithError("frames are missing");
    }
    count_dump_bytes(state);
}
BENCHMARK(measure_dump)->UseRealTime();

void vcd2fst(benchmark::State& state) {
    const std::string command = fmt::format("vcd2fst '{}' d.fst", long_dump_path());
    const Scratch scratch;
    while (state.KeepRunning()) {
        if (scratch.run(command).status != 0) state.SkipWithError("vcd2fst has failed");
    }
    count_dump_bytes(state);
}
BENCHMARK(vcd2fst)->UseRealTime();

}  // namespace
}  // namespace rasterlab
