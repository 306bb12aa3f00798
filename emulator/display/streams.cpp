#include "display/streams.hpp"

namespace rasterlab {

void Streams::take_turn(Instant now, Controller& controller) {
    if (streams_.size() == 1) {
        streams_.front()->take_turn(now, controller);
        return;
    }
    const auto urgency = [now](const Stream* stream) {
        return stream->wants_at_ <= now ? stream->due_ : never;
    };
    (*std::ranges::min_element(streams_, {}, urgency))->take_turn(now, controller);
}

bool Streams::drop_if_late(Instant start) {
    return streams_.front()->drop_if_late(start);
}

void Streams::spoil(Interval time) {
    for (Stream* stream : streams_) stream->spoil(time);
}

void Streams::find_first_wish() {
    Instant first = never;
    for (const Stream* stream : streams_) first = std::min(first, stream->wants_at_);
    want_at(first);
}

Instant read_in_turn(Controller& controller, const MemoryMap& map, std::int64_t address,
                     int words) {
    Instant end;
    while (words > 0) {
        const int burst = std::min(map.burst_from(address, words, controller.longest_burst()),
                                   controller.display_words(1));
        end = controller.read_for_display({address, burst, Direction::read, true}).words.end;
        address += burst;
        words -= burst;
    }
    return end;
}

}  // namespace rasterlab
