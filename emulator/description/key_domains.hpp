// The kinds of value that keys take.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "description/keys.hpp"
#include "support/text.hpp"

namespace rasterlab::domains {

/// What a key may hold: its description, and the conversions from and to a `KeyValue`.
template <typename T>
struct Domain {
    std::string allowed;
    std::function<std::optional<T>(const KeyValue&)> read;
    std::function<KeyValue(const T&)> write;
    std::vector<std::string> choices{};
    std::function<std::string(const KeyValue&)> fault_in_list{};
};

inline std::optional<double> as_number(const KeyValue& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return std::nullopt;
}

inline Domain<int> whole_where(std::string allowed, const std::function<bool(int)>& accept) {
    return {std::move(allowed),
            [=](const KeyValue& value) -> std::optional<int> {
                const auto number = as_number(value);
                if (!number || !(std::abs(*number) < 2e9) || *number != std::floor(*number))
                    return std::nullopt;
                const auto count = static_cast<int>(*number);
                return accept(count) ? std::optional(count) : std::nullopt;
            },
            [](int count) { return KeyValue{std::int64_t{count}}; }};
}

inline Domain<int> whole(int low, int high) {
    return whole_where(fmt::format("a whole number from {} to {}", low, high),
                       [=](int n) { return n >= low && n <= high; });
}

inline Domain<int> power_of_two(int high) {
    return whole_where(fmt::format("a power of two from 1 to {}", high), [=](int n) {
        return n >= 1 && n <= high && std::has_single_bit(static_cast<unsigned>(n));
    });
}

enum class Zero : std::uint8_t { refused, allowed };

inline Domain<double> real(double low, double high, Zero zero = Zero::refused) {
    return {
        fmt::format("{}a number from {} to {}", zero == Zero::allowed ? "0, or " : "", low, high),
        [=](const KeyValue& value) -> std::optional<double> {
            const auto number = as_number(value);
            const bool ok = number && ((*number >= low && *number <= high) ||
                                       (zero == Zero::allowed && *number == 0));
            return ok ? number : std::nullopt;
        },
        [](double number) { return KeyValue{number}; }};
}

/// Also reads "16:9".
inline Domain<double> ratio(const Domain<double>& range) {
    return {range.allowed + ", or W:H",
            [=](const KeyValue& value) {
                const std::string text = to_text(value);
                const auto sides = split(text, ':');
                if (sides.size() != 2) return range.read(value);
                const double across = parse_real(trim(sides[0])).value_or(0);
                const double down = parse_real(trim(sides[1])).value_or(0);
                return across > 0 && down > 0 ? range.read(across / down) : std::nullopt;
            },
            range.write};
}

inline Domain<Duration> time_in(Duration unit, const Domain<double>& range) {
    const auto picoseconds = static_cast<double>(unit.count());
    return {range.allowed,
            [=](const KeyValue& value) -> std::optional<Duration> {
                const auto number = range.read(value);
                if (!number) return std::nullopt;
                return Duration{std::llround(*number * picoseconds)};
            },
            [=](Duration time) { return KeyValue{share(time, unit)}; }};
}

/// `names` are in the order of the enumeration, from `first` on.
template <typename Enum>
Domain<Enum> one_of(const std::vector<std::string>& names, Enum first = {}) {
    const auto skipped = static_cast<int>(first);
    return {
        fmt::format("one of {}", fmt::join(names, ", ")),
        [=](const KeyValue& value) -> std::optional<Enum> {
            const auto found = std::ranges::find(names, lowercase(to_text(value)));
            if (found == names.end()) return std::nullopt;
            return static_cast<Enum>(found - names.begin() + skipped);
        },
        [=](Enum choice) { return KeyValue{names[to_size(static_cast<int>(choice) - skipped)]}; },
        names};
}

template <typename T>
Domain<T> any(std::string allowed) {
    return {std::move(allowed),
            [](const KeyValue& value) {
                const T* held = std::get_if<T>(&value);
                return held != nullptr ? std::optional(*held) : std::nullopt;
            },
            [](const T& held) { return KeyValue{held}; }};
}

}  // namespace rasterlab::domains
