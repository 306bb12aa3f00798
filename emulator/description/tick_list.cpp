#include "description/tick_list.hpp"

namespace rasterlab::domains {
namespace {

struct TickReading {
    std::vector<int> ticks;
    std::string fault;  ///< empty if all is well
};

/// Adds `N`, or each of `FROM:TO:STEP`. Gives what is wrong with the item, if anything.
std::string add_ticks(std::vector<int>& ticks, std::string_view item) {
    std::vector<int> numbers;
    for (const std::string_view piece : split(item, ':')) {
        const std::int64_t number = parse_integer(piece).value_or(-1);
        if (number < 0 || number >= max_slot_ticks)
            return fmt::format("is not made of whole numbers from 0 to {}", max_slot_ticks - 1);
        numbers.push_back(static_cast<int>(number));
    }
    if (numbers.size() == 1) numbers = {numbers[0], numbers[0], 1};
    if (numbers.size() != 3 || numbers[1] < numbers[0] || numbers[2] == 0)
        return "is not a rising range FROM:TO:STEP";
    if (!ticks.empty() && numbers[0] <= ticks.back())
        return fmt::format("follows {}", ticks.back());
    for (int tick = numbers[0]; tick <= numbers[1]; tick += numbers[2]) ticks.push_back(tick);
    return {};
}

TickReading read_ticks(const KeyValue& value) {
    std::string text = to_text(value);
    std::ranges::replace_if(text, [](char c) { return c == ',' || c == '[' || c == ']'; }, ' ');
    TickReading reading;
    for (const std::string_view item : split_words(text)) {
        if (const std::string fault = add_ticks(reading.ticks, item); !fault.empty())
            return {{}, fmt::format("'{:.40}' {}", item, fault)};
    }
    return reading;
}

KeyValue write_ticks(const std::vector<int>& ticks) {
    constexpr std::size_t shortest_range = 4;
    std::vector<std::string> items;
    for (std::size_t first = 0; first < ticks.size(); ++first) {
        const int step = first + 1 < ticks.size() ? ticks[first + 1] - ticks[first] : 0;
        std::size_t last = first;
        while (last + 1 < ticks.size() && ticks[last + 1] - ticks[last] == step) ++last;
        items.push_back(std::to_string(ticks[first]));
        if (last - first + 1 < shortest_range) continue;
        items.back() += fmt::format(":{}:{}", ticks[last], step);
        first = last;
    }
    return fmt::format("{}", fmt::join(items, " "));
}

}  // namespace

Domain<std::vector<int>> tick_list() {
    return {"a list of rising ticks and FROM:TO:STEP ranges",
            [](const KeyValue& value) {
                TickReading reading = read_ticks(value);
                return reading.fault.empty() ? std::optional(std::move(reading.ticks))
                                             : std::nullopt;
            },
            write_ticks,
            {},
            [](const KeyValue& value) { return read_ticks(value).fault; }};
}

}  // namespace rasterlab::domains
