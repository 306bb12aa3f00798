#include "display/streams.hpp"

namespace rasterlab {

void Streams::take_turn(Instant now, int most_words, Controller& controller) {
    const auto urgency = [now](const Stream* stream) {
        return stream->wants_at_ <= now ? stream->due_ : never;
    };
    (*std::ranges::min_element(streams_, {}, urgency))->take_turn(now, most_words, controller);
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
        const int burst = map.burst_from(address, words, controller.longest_burst());
        end = controller.read_for_display({address, burst, Direction::read, true}).words.end;
        address += burst;
        words -= burst;
    }
    return end;
}

}  // namespace rasterlab
