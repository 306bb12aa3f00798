#include "debugger/access_log.hpp"

#include <algorithm>
#include <utility>

namespace rasterlab {
namespace {

/// Bounds the memory for a machine with an absurd number of cycles in a frame.
constexpr std::size_t most_logged = 4'000'000;

}  // namespace

AccessLog::AccessLog(const Machine& machine)
    : frame_period_(machine.beam().frame_period()),
      draws_in_bands_(machine.config().draws_in_bands()),
      drawn_buffer_(machine.memory().drawn_index()) {
    const MachineConfig& config = machine.config();
    for (const int layer : config.layer_numbers()) {
        const WordLayout layout = WordLayout::of_layer(config, layer);
        writers_[to_size(layer)].assign(to_size(config.layer(layer).all_buffers()),
                                        Grid<int>(layout.width(), layout.rows(), -1));
    }
}

void AccessLog::note_drawn_buffer(int buffer) {
    if (std::exchange(drawn_buffer_, buffer) != buffer && draws_in_bands_)
        std::ranges::fill(writers_[0][to_size(buffer)].cells(), -1);
}

void AccessLog::note(const AccessRun& run, int address) {
    const bool draws = run.writes > 0 && reaches_layer(run) && run.width > 0;
    accesses_.push_back({run.start, run.end, address,
                         draws ? Rect{run.first.x, run.first.y, run.width, 1} : Rect{}, run.layer,
                         run.buffer, run.surface});
    while (accesses_.front().end < run.end - frame_period_ || accesses_.size() > most_logged)
        accesses_.pop_front();
    if (!draws) return;
    int* const writers = &writers_[to_size(run.layer)][to_size(run.buffer)][run.first];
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
