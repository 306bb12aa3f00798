#include "testing/screening.hpp"

#include <fmt/format.h>

#include "machine/machine.hpp"
#include "processor/processor.hpp"

namespace rasterlab {
namespace {

std::vector<std::vector<ScreenPixel>> screen_rows_of(const VideoOutput& output) {
    std::vector<std::vector<ScreenPixel>> rows(to_size(output.picture().height()));
    const int samples = output.values().width() / output.picture().width();
    for (int y = 0; y < output.picture().height(); ++y) {
        for (int x = 0; x < output.picture().width(); ++x)
            rows[to_size(y)].push_back(
                {output.values()[{x * samples, y * samples}], output.picture()[{x, y}]});
    }
    return rows;
}

}  // namespace

std::vector<std::vector<ScreenPixel>> screen_after(
    MachineConfig config, std::span<const std::shared_ptr<const Program>> programs,
    Duration longest_run) {
    Machine machine(std::move(config));
    FullDatapath datapath(machine.config(), machine);
    bool halted = false;
    machine.boot([&] {
        datapath.keep_list_open(true);
        for (const auto& program : programs) Processor(program, datapath).run();
        datapath.keep_list_open(false);
        datapath.end_program();
        halted = true;
    });
    const auto run_frame = [&] { machine.run_until(machine.frame_end()); };
    while (!halted) {
        if (machine.now() > Instant{std::ssize(programs) * longest_run})
            throw std::runtime_error("under a slow beam, the bench's programs did not halt");
        run_frame();
    }
    run_frame();  // in which a buffer that is in line changes over
    machine.start_output(OutputLevel::signal);
    run_frame();
    const std::int64_t late_before = machine.frame_counters().underflow_pixels;
    run_frame();
    if (const std::int64_t late = machine.frame_counters().underflow_pixels - late_before; late > 0)
        throw std::runtime_error(fmt::format(
            "the bench's display is not fed even under a slow beam: {} pixels are late", late));
    return screen_rows_of(machine.scanout().output());
}

}  // namespace rasterlab
