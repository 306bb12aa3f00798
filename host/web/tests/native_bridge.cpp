// For speed.bench.ts: the page's C++ as native code. It prints the milliseconds that an example
// takes from its frame 1 to a later one, and writes the examples into the current folder.
#include <fmt/format.h>

#include "files/output.hpp"
#include "web/bridge/bridge.hpp"

int main(int argc, char** argv) {
    using namespace rasterlab;
    try {
        if (argc != 3) throw InputError("usage: native_bridge EXAMPLE FRAME");
        Bridge bridge;
        bridge.answer("load", {{"work", example_work(argv[1])}});
        bridge.answer("runToFrame", {{"frame", 1}});
        const auto start = Pacer::Clock::now();
        bridge.answer("runToFrame", {{"frame", std::stoi(argv[2])}});
        const std::chrono::duration<double, std::milli> taken = Pacer::Clock::now() - start;
        print(fmt::format("{}\n", taken.count()));
    } catch (const std::exception& error) {
        notify(error.what());
        return 1;
    }
}
