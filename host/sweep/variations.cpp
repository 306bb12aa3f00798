#include "sweep/variations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

[[noreturn]] void refuse_size() {
    throw InputError(fmt::format("the sweep is past the limit of {} rows", max_sweep_rows));
}

void append_range(const Key& key, std::string_view text, std::vector<KeyValue>& values) {
    const auto parts = split(text, ':');
    const auto number = [&](std::size_t index) {
        const auto value = index < parts.size() ? parse_real(trim(parts[index])) : 1;
        if (!value || parts.size() > 3)
            throw InputError(fmt::format("--vary {}: '{}' is not a range FROM:TO:STEP of numbers",
                                         key.name, text));
        return *value;
    };
    const double steps = (number(1) - number(0)) / number(2);
    if (!(steps >= 0) || number(2) == 0)
        throw InputError(fmt::format("--vary {}: steps of {} never get from {} to {}", key.name,
                                     number(2), number(0), number(1)));
    if (steps + static_cast<double>(values.size()) >= max_sweep_rows) refuse_size();
    // Twelve digits drop the error of binary fractions, so that 0.1 steps reach their end.
    for (int i = 0; i <= steps * (1 + 1e-12) + 1e-9; ++i)
        values.push_back(key.parse(fmt::format("{:.12g}", number(0) + i * number(2))));
}

}  // namespace

Variation::Variation(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        throw InputError(
            fmt::format("--vary takes KEY=A,B,C or KEY=FROM:TO:STEP, but got '{}'", text));
    if (lowercase(trim(text.substr(0, equals))) != "base") key = &find_key(text.substr(0, equals));
    for (const std::string_view item : split(text.substr(equals + 1), ',')) {
        if (trim(item).empty())
            throw InputError(fmt::format("--vary {}: a value is missing", name()));
        const bool is_ratio = name() == "video.aspect" && std::ranges::count(item, ':') == 1;
        if (key == nullptr) {
            values.emplace_back(std::string(trim(item)));
        } else if (key->name != "video.mode" && !is_ratio && !key->is_list() &&
                   item.find(':') != std::string_view::npos) {
            append_range(*key, item, values);
        } else {
            values.push_back(key->parse(item));
        }
    }
}

Combinations::Combinations(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
        Variation variation(text);
        if (std::ranges::find(variations_, variation.key, &Variation::key) != variations_.end()) {
            throw InputError(fmt::format("{} is varied twice; list all its values in one --vary",
                                         variation.name()));
        }
        size_ *= variation.values.size();
        if (size_ > max_sweep_rows) refuse_size();
        variations_.push_back(std::move(variation));
    }
}

std::vector<std::size_t> Combinations::choices(std::size_t row) const {
    std::vector<std::size_t> result(variations_.size());
    for (std::size_t i = result.size(); i-- > 0; row /= variations_[i].values.size())
        result[i] = row % variations_[i].values.size();
    return result;
}

std::size_t Combinations::row_of(const std::vector<std::size_t>& choices) const {
    std::size_t row = 0;
    for (std::size_t i = 0; i < choices.size(); ++i)
        row = row * variations_[i].values.size() + choices[i];
    return row;
}

std::pair<std::size_t, std::size_t> Combinations::shard(std::string_view text) const {
    if (text.empty()) return {0, size_};
    const auto parts = split(text, '/');
    const std::int64_t index = parse_integer(parts.front()).value_or(0);
    const std::int64_t count = parse_integer(parts.back()).value_or(0);
    if (parts.size() != 2 || index < 1 || index > count)
        throw InputError(fmt::format("--shard takes I/N with I from 1 to N, but got '{}'", text));
    const auto rows = static_cast<std::int64_t>(size_);
    return {mul_div(rows, index - 1, count), mul_div(rows, index, count)};
}

}  // namespace rasterlab
