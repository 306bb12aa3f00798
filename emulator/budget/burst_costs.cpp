#include "budget/burst_costs.hpp"

#include <numeric>

namespace rasterlab {
namespace {

constexpr std::array directions{Direction::read, Direction::write};
constexpr Access display_read{.alone = true};

MemoryConfig one_burst_at_a_time(MemoryConfig memory) {
    memory.reads_in_flight = 0;
    memory.early_clocks = {};
    return memory;
}

}  // namespace

BurstCosts::BurstCosts(const MemoryConfig& memory)
    : idle_(one_burst_at_a_time(memory)),
      command_words_(memory.kind == MemoryKind::sdram ? std::max(1, memory.command_words) : 1),
      has_full_pages_(memory.command_words == 0),
      pause_(memory.kind == MemoryKind::sdram ? memory.read_pause() * memory.clock_period()
                                              : Duration{}),
      write_word_(memory.kind == MemoryKind::sdram
                      ? memory.write_word_clocks * memory.clock_period()
                      : Duration{}),
      reads_in_flight_(std::max(1, memory.reads_in_flight)),
      steals_(memory.rule().sharing == Sharing::gaps) {}

/// The longest, wherever in a command's words the burst may begin.
Duration BurstCosts::stride(Shape shape, Access first, Between between, Direction next) const {
    Duration longest{};
    first.words = shape.words;
    for (; first.address < command_words_; first.address += std::gcd(shape.grain, command_words_)) {
        Device device = idle_;
        const Instant issued = device.serve(first, {}).issued;
        if (between == Between::refresh) device.refresh(device.ready());
        const Access second{between == Between::nothing ? 0 : device.rival_address(), 1, next,
                            first.alone};
        const std::int64_t commands =
            has_full_pages_ ? 1 : ceil_div(first.address + first.words, command_words_);
        // What a write adds for its words comes before it is issued, but is its own cost.
        const Duration pauses =
            first.direction == Direction::read
                ? Duration{ceil_div(commands * pause_.count(), reads_in_flight_)}
                : (first.words - 1) * write_word_;
        longest = std::max(longest, device.serve(second, device.ready()).issued - issued + pauses);
    }
    return longest;
}

Duration BurstCosts::before_same_row(Shape shape) const {
    return stride(shape, display_read, Between::nothing, Direction::read);
}

Duration BurstCosts::before_other_row(Shape shape) const {
    return stride(shape, display_read, Between::other_row, Direction::read);
}

Duration BurstCosts::before_anything(Shape shape) const {
    return std::max(before_other_row(shape),
                    stride(shape, display_read, Between::other_row, Direction::write));
}

Duration BurstCosts::refresh_after(Shape shape) const {
    return stride(shape, display_read, Between::refresh, Direction::read) - before_same_row(shape);
}

Duration BurstCosts::refresh_before_miss() const {
    Duration longest{};
    for (int words = 1; words <= 2 * max_command_words; words *= 2) {
        for (const Direction before : directions) {
            for (const Direction next : directions) {
                const auto with = [&](Between between) {
                    return stride({words, command_words_}, {.direction = before}, between, next);
                };
                longest = std::max(longest, with(Between::refresh) - with(Between::other_row));
            }
        }
    }
    return longest;
}

Duration BurstCosts::guest(Shape shape) const {
    Duration longest{};
    for (const Direction own : directions) {
        for (const Direction next : directions)
            longest =
                std::max(longest, stride(shape, {.direction = own}, Between::other_row, next));
    }
    return longest;
}

Duration BurstCosts::lead_in(bool guests) const {
    const auto tried = std::span(directions).first(guests ? 2 : 1);
    Duration longest{};
    for (int words = 1; words <= command_words_; words *= 2) {
        for (const Direction before : tried) {
            for (const Direction own : tried) {
                Device device = idle_;
                const Instant end = device.serve({0, words, before}, {}).words.end;
                // Under `steal` the display may ask as soon as another's last word has moved.
                const Instant asked = steals_ ? std::min(end, device.ready()) : device.ready();
                longest = std::max(
                    longest,
                    device.serve({device.rival_address(), 1, own}, device.ready()).issued - asked);
            }
        }
    }
    return longest + pause_ + idle_.next_edge(Instant{Duration{1}}).time_since_epoch();
}

Duration BurstCosts::latency(Shape shape) const {
    Duration longest{};
    for (int column = 0; column < command_words_; column += std::gcd(shape.grain, command_words_)) {
        const Service service = idle_.try_out({column, shape.words}, {});
        const WordTimes& times = service.words;
        for (const int word : {0, std::min(times.head_words, shape.words - 1)})
            longest = std::max(longest, times.of(word) - service.issued -
                                            word * times.step / times.words_per_step);
    }
    return longest;
}

}  // namespace rasterlab
