#include "waveforms/vcd_changes.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "support/numbers.hpp"

namespace rasterlab {
namespace {

constexpr std::uint8_t digit_one = 1;
constexpr std::uint8_t digit_unknown = 2;
constexpr std::uint8_t no_digit = 4;

/// Verilog's four levels, and VHDL's nine.
constexpr std::array<std::uint8_t, 256> vcd_digits = [] {
    std::array<std::uint8_t, 256> digits{};
    digits.fill(no_digit);
    const auto set = [&](std::string_view characters, std::uint8_t meaning) {
        for (const char c : characters) digits[static_cast<unsigned char>(c)] = meaning;
    };
    set("0lL", 0);
    set("1hH", digit_one);
    set("xXzZuUwW-", digit_unknown);
    return digits;
}();

std::uint8_t vcd_digit(char c) {
    return vcd_digits[static_cast<unsigned char>(c)];
}

}  // namespace

VcdChanges::VcdChanges(DumpWords& words, const VcdHeader& header)
    : words_(words),
      codes_(header.codes),
      unit_(std::max<std::int64_t>(1, header.femtoseconds / 1000)),
      units_in_picosecond_(
          header.femtoseconds == 0 ? 1 : std::max<std::int64_t>(1, 1000 / header.femtoseconds)),
      latest_count_(never.time_since_epoch() / unit_ / 4),
      first_target_(to_size(header.codes.size()), -1) {}

const PinLevel& VcdChanges::watch(std::span<const SignalBits> parts) {
    PinLevel& level = levels_.emplace_back();
    int to = 0;
    for (const SignalBits& part : parts) {
        if (to >= 32 || part.low >= 64) break;
        const std::uint32_t mask = low_bits(std::min(part.width, 32)) << static_cast<unsigned>(to);
        const int next = std::exchange(first_target_[to_size(part.code)], int_size(targets_));
        targets_.push_back(
            {&level, static_cast<unsigned>(part.low), static_cast<unsigned>(to), mask, next});
        level.unknown |= mask;
        to += part.width;
    }
    return level;
}

Instant VcdChanges::time_of(std::string_view word) const {
    std::int64_t count = 0;
    const char* const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data() + 1, end, count);
    if (units_in_picosecond_ > 1) count /= units_in_picosecond_;
    if (error != std::errc{} || stop != end || count < 0 || count > latest_count_)
        words_.fail(fmt::format("{} is no time: expected a whole number, of at most 13 days",
                                quoted_word(word)));
    const Instant time{count * unit_};
    if (time < next_time_) words_.fail(fmt::format("the time goes back to {}", quoted_word(word)));
    return time;
}

VcdChanges::Value VcdChanges::value_of(std::string_view digits) const {
    // Digits that are left out in front are 0, or unknown if the first one is.
    Value value{0, !digits.empty() && vcd_digit(digits[0]) == digit_unknown ? ~std::uint64_t{} : 0};
    unsigned seen = 0;
    for (const char c : digits) {
        const unsigned digit = vcd_digit(c);
        seen |= digit;
        value.bits = value.bits << 1U | (digit & digit_one);
        value.unknown = value.unknown << 1U | digit >> 1U;
    }
    if (seen >= no_digit)
        words_.fail(fmt::format("{} is no value: expected 0, 1, x and z", quoted_word(digits)));
    return value;
}

/// Says whether the variable is watched.
bool VcdChanges::set(std::string_view code, Value value) {
    const int number = codes_.find(code);
    if (number == VcdCodes::unknown)
        words_.fail(fmt::format("no $var has the code {}", quoted_word(code)));
    const int first = first_target_[to_size(number)];
    for (int i = first; i >= 0; i = targets_[to_size(i)].next) {
        const Target& target = targets_[to_size(i)];
        const auto merge = [&](std::uint32_t& own, std::uint64_t given) {
            own = (own & ~target.mask) |
                  (static_cast<std::uint32_t>(given >> target.from << target.to) & target.mask);
        };
        merge(target.level->bits, value.bits);
        merge(target.level->unknown, value.unknown);
    }
    return first >= 0;
}

void VcdChanges::pass_keyword(std::string_view word) {
    if (word == "$end" || word.starts_with("$dump")) return;
    if (word != "$comment")
        words_.fail(fmt::format("{} cannot stand after $enddefinitions", quoted_word(word)));
    while (!word.empty() && word != "$end") word = words_.next();
}

bool VcdChanges::step() {
    time_ = next_time_;
    bool has_changed = false;
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) {
        const char first = word.front();
        if (first == '#') {
            next_time_ = time_of(word);
            if (has_changed && next_time_ > time_) return true;
            time_ = next_time_;
        } else if (vcd_digit(first) != no_digit) {
            has_changed |= set(word.substr(1), value_of(word.substr(0, 1)));
        } else if (first == '$') {
            pass_keyword(word);
        } else if (const bool has_bits = first == 'b' || first == 'B';
                   has_bits || std::string_view("rRsS").find(first) != std::string_view::npos) {
            const Value value = value_of(has_bits ? word.substr(1) : "x");
            const std::string_view code = words_.next();
            lacks_code_ = code.empty();
            if (!lacks_code_) has_changed |= set(code, value);
        } else {
            words_.fail(fmt::format("expected a time or a value, but got {}", quoted_word(word)));
        }
    }
    // The last time of a dump that is cut short may lack some of its changes.
    return has_changed && !is_cut_short();
}

}  // namespace rasterlab
