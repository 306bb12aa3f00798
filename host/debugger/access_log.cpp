#include "debugger/access_log.hpp"

namespace rasterlab {
namespace {

/// Bounds the memory for a machine with an absurd number of cycles in a frame.
constexpr std::size_t most_logged = 4'000'000;

}  // namespace

AccessLog::AccessLog(const Machine& machine)
    : frame_period_(machine.beam().frame_period()),
      writers_(to_size(machine.config().framebuffer.buffers),
               Grid<int>(machine.config().timing.width(), machine.config().buffer_rows(), -1)) {}

void AccessLog::note(const AccessRun& run, int address) {
    const bool draws = run.writes > 0 && run.surface == Surface::picture;
    accesses_.push_back({run.start, run.end, address,
                         draws ? Rect{run.first.x, run.first.y, run.width, 1} : Rect{},
                         run.buffer});
    while (accesses_.front().end < run.end - frame_period_ || accesses_.size() > most_logged)
        accesses_.pop_front();
    if (!draws) return;
    int* const writers = &writers_[to_size(run.buffer)][run.first];
    for (int i = 0; i < run.width; ++i)
        writers[i] = run.coverage == nullptr || run.coverage[i] != 0 ? address : writers[i];
}

void AccessLog::note(Event event) {
    events_.push_back(event);
    while (events_.front().time < event.time - frame_period_ || events_.size() > most_logged)
        events_.pop_front();
}

const AccessLog::Access* AccessLog::access_at(Instant time) const {
    const auto found = std::ranges::upper_bound(accesses_, time, {}, &Access::end);
    return found != accesses_.end() && found->start <= time ? &*found : nullptr;
}

}  // namespace rasterlab
