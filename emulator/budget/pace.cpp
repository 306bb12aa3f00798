#include "budget/pace.hpp"

#include <numeric>

namespace rasterlab {

GuestLoad::GuestLoad(const MachineConfig& config, const Policy& policy, Drawing load) {
    const BurstCosts costs(config.memory);
    if (config.host.present() && !config.framebuffer.split_banks) {
        const int words = std::min(config.host.burst_words, Device::longest_burst(config.memory));
        host = costs.guest({words, words});
    }
    if (load == Drawing::flat_out && config.guests_delay_display())
        drawing = costs.guest({drawing_burst_words(config), drawing_burst_words(config)});
    wait = policy.longest_wait(host, drawing).value_or(wait);
    wait_without_host = policy.longest_wait({}, drawing).value_or(wait);

    if (config.memory.is_clocked())
        early = config.memory.arbiter_lead() * config.memory.clock_period();
}

int grain_of(const LineShape& line, const MemoryConfig& memory) {
    return std::gcd(std::gcd(line.line_words, line.burst_words),
                    line.serial ? line.burst_words : memory.row_words);
}

Pace pace_of(const BurstCosts& costs, const MemoryConfig& memory, const LineShape& line, int grain,
             Between between) {
    const int words = line.line_words;
    const int longest = line.burst_words;
    const int row = line.serial ? longest : memory.row_words;
    const bool has_guests = between.guests > Duration::zero();
    const bool keeps_row =
        line.streams == 1 && !has_guests && (!between.rival || between.in_other_banks);
    const auto turn = [&](BurstCosts::Shape shape) -> Seconds {
        if (keeps_row) return costs.before_same_row(shape);
        return (line.streams - 1) * costs.before_other_row(shape) + between.guests +
               (has_guests ? costs.before_anything(shape) : costs.before_other_row(shape));
    };
    const auto new_row = [&](BurstCosts::Shape shape) -> Seconds {
        return keeps_row ? costs.before_other_row(shape) - costs.before_same_row(shape)
                         : Duration{};
    };

    Pace pace;
    pace.turn = turn(burst_shape(line, longest, longest));
    pace.word = pace.turn / longest;
    // A short burst costs more than its words' share. That excess does not grow with its commands.
    Seconds excess{};
    Seconds miss = new_row(burst_shape(line, longest, longest));
    for (int length = grain; length < longest && length <= grain * max_command_words;
         length += grain) {
        excess = std::max(excess, turn(burst_shape(line, length, grain)) - length * pace.word);
        miss = std::max(miss, new_row(burst_shape(line, length, grain)));
    }
    const int rows_in_line = words % row == 0 && !between.rival ? words / row : words / row + 2;
    const int short_bursts =
        (memory.is_clocked() ? 2 : 1) + (row % longest != 0 ? rows_in_line : 0);
    pace.word += miss / row;
    pace.line = short_bursts * excess + (rows_in_line - 1.0 * words / row) * miss;
    pace.within_line = (short_bursts - 1) * excess + miss;
    return pace;
}

RefreshLoad::RefreshLoad(const FetchRules& rules, Seconds each, Seconds held_up) {
    if (rules.refreshes == 0) return;
    share = each / (Seconds{rules.beam.frame_period()} / static_cast<double>(rules.refreshes) -
                    beam_rounding);
    at_once = each + share * held_up;
}

}  // namespace rasterlab
