#include "modes/source_number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rasterlab {
namespace {

struct SourceNumber {
    double value = 0;
    bool is_whole = true;  ///< so that a division rounds down
};

/// The pieces between spaces that stand outside of parentheses.
std::vector<std::string_view> cells_of(std::string_view text) {
    std::vector<std::string_view> cells;
    int depth = 0;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        const char c = at < text.size() ? text[at] : ' ';
        depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
        if (depth > 0 || (c != ' ' && c != '\t')) continue;
        if (at > start) cells.push_back(text.substr(start, at - start));
        start = at + 1;
    }
    return cells;
}

/// "640", "0x280", "640U", "25.175e6", "25_175_000" or "10'd640".
std::optional<SourceNumber> literal_of(std::string_view word) {
    std::string text = lowercase(word);
    std::erase(text, '_');
    if (const std::size_t tick = text.find('\''); tick != std::string::npos) {
        text.erase(0, tick + (text.substr(tick, 2) == "'s" ? 2 : 1));
        if (text.starts_with('h')) text[0] = 'x';
        if (text.starts_with('d')) text[0] = '0';
        if (text.starts_with('x') || text.starts_with('b')) text.insert(0, "0");
    }
    const bool is_hex = text.starts_with("0x");
    text.erase(text.find_last_not_of(is_hex ? "ul" : "ulf") + 1);
    if (const auto whole = parse_integer(text)) return SourceNumber{static_cast<double>(*whole)};
    if (const auto real = parse_real(text)) return SourceNumber{*real, false};
    return std::nullopt;
}

}  // namespace

class SourceNumbers::Parser {
public:
    /// `steps` counts the work of all parsers for one value, so that names cannot go round for
    /// ever.
    Parser(const SourceNumbers& numbers, const NamedValue& owner, int& steps)
        : numbers_(numbers), owner_(owner), rest_(owner.text), steps_(steps) {}

    SourceNumber value() {
        if (rest_.starts_with('<') || rest_.starts_with('{')) {
            const std::string_view inside = rest_.substr(1, rest_.find_last_of(">}") - 1);
            const auto cells = rest_[0] == '<' ? cells_of(inside) : split(inside, ',');
            if (cells.size() != 1 && cells.size() != 3)
                throw InputError(fmt::format("'{}' takes one number or three, not {}", owner_.name,
                                             cells.size()));
            rest_ = cells[cells.size() / 2];
        }
        const SourceNumber result = shifted();
        if (!trim(rest_).empty() || !std::isfinite(result.value)) fail();
        return result;
    }

private:
    [[noreturn]] void fail() const {
        throw InputError(fmt::format("'{}' is '{}', which is no number", owner_.name, owner_.text));
    }

    bool take(std::string_view mark) {
        rest_ = trim(rest_);
        if (!rest_.starts_with(mark)) return false;
        rest_.remove_prefix(mark.size());
        return true;
    }

    SourceNumber shifted() {
        SourceNumber left = sum();
        while (take("<<")) left.value *= std::exp2(sum().value);
        return left;
    }

    SourceNumber sum() {
        SourceNumber left = product();
        for (bool adds = false; (adds = take("+")) || take("-");) {
            const SourceNumber right = product();
            left = {left.value + (adds ? right.value : -right.value),
                    left.is_whole && right.is_whole};
        }
        return left;
    }

    SourceNumber product() {
        SourceNumber left = factor();
        for (bool multiplies = false; (multiplies = take("*")) || take("/");) {
            const SourceNumber right = factor();
            if (!multiplies && right.value == 0) fail();
            left = {multiplies ? left.value * right.value : left.value / right.value,
                    left.is_whole && right.is_whole};
            if (left.is_whole) left.value = std::trunc(left.value);
        }
        return left;
    }

    std::string_view take_word() {
        rest_ = trim(rest_);
        std::size_t length = 0;
        while (length < rest_.size() && (is_letter(rest_[length]) || is_digit(rest_[length]) ||
                                         contains("_.'", rest_.substr(length, 1))))
            ++length;
        const std::string_view word = rest_.substr(0, length);
        rest_.remove_prefix(word.size());
        return word;
    }

    SourceNumber factor() {
        constexpr int most_steps = 300;
        if (++steps_ > most_steps)
            throw InputError(
                fmt::format("'{}' depends on itself, or on too many names", owner_.name));
        if (take("-")) {
            const SourceNumber inner = factor();
            return {-inner.value, inner.is_whole};
        }
        if (take("(")) {
            const std::string_view inside = trim(rest_.substr(0, rest_.find(')')));
            const bool is_cast = (inside.ends_with("_t") && !contains(inside, "(")) ||
                                 inside == "int" || inside == "unsigned";
            if (is_cast) take_word();
            const SourceNumber inner = is_cast ? SourceNumber{} : shifted();
            if (!take(")")) fail();
            return is_cast ? factor() : inner;
        }
        take("`");
        const std::string_view word = take_word();
        if (word.empty()) fail();
        if (!is_letter(word[0]) && word[0] != '_') {
            const std::optional<SourceNumber> number = literal_of(word);
            if (!number) fail();
            return *number;
        }
        // Zephyr's macros for a frequency.
        if (word == "MHZ" || word == "DT_FREQ_M") return {1e6 * factor().value};
        if (word == "KHZ" || word == "DT_FREQ_K") return {1e3 * factor().value};
        return Parser(numbers_, definition_of(word), steps_).value();
    }

    /// The last before its use, or else the first.
    [[nodiscard]] const NamedValue& definition_of(std::string_view name) const {
        const auto found = numbers_.by_name_.find(name);
        if (found == numbers_.by_name_.end())
            throw InputError(
                fmt::format("'{}' needs {}, which this file does not define", owner_.name, name));
        const auto later = std::ranges::lower_bound(found->second, &owner_);
        return later == found->second.begin() ? **later : **std::prev(later);
    }

    const SourceNumbers& numbers_;
    const NamedValue& owner_;
    std::string_view rest_;
    int& steps_;
};

SourceNumbers::SourceNumbers(const std::vector<NamedValue>& values) {
    for (const NamedValue& value : values) {
        if (!value.text.empty()) by_name_[value.name].push_back(&value);
    }
}

double SourceNumbers::of(const NamedValue& value) const {
    int steps = 0;
    return Parser(*this, value, steps).value().value;
}

}  // namespace rasterlab
