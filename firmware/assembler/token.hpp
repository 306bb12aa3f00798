#pragma once

#include <span>
#include <unordered_map>

#include "program/sources.hpp"

namespace rasterlab {

/// Numbers each distinct name and string of a program, from 0.
class Spellings {
public:
    /// Marks a name that is local to one use of a macro; the use's number follows it.
    static constexpr char local_mark = '@';

    Spellings() = default;
    Spellings(const Spellings&) = delete;
    Spellings& operator=(const Spellings&) = delete;
    ~Spellings() = default;

    int intern(std::string_view text) {
        if (const int known = find(text); known >= 0) return known;
        const int number = count();
        numbers_[texts_.emplace_back(text)] = number;
        return number;
    }
    /// -1 if the program never spells it.
    [[nodiscard]] int find(std::string_view text) const {
        const auto found = numbers_.find(text);
        return found == numbers_.end() ? -1 : found->second;
    }
    [[nodiscard]] int count() const { return int_size(texts_); }
    [[nodiscard]] const std::string& text(int number) const { return texts_[to_size(number)]; }
    /// A name as the user wrote it.
    [[nodiscard]] std::string name(int number) const {
        return text(number).substr(0, text(number).find(local_mark));
    }

private:
    std::deque<std::string> texts_;
    std::unordered_map<std::string_view, int> numbers_;
};

/// Punctuation of one or two characters, as a number.
constexpr std::int32_t sign_code(std::string_view sign) {
    return sign.size() == 1 ? sign[0] : sign[0] * 256 + sign[1];
}

struct Token {
    enum class Kind : std::uint8_t {
        name,  ///< `value` is its number in `Spellings`, as for a string
        string,
        number,
        sign,     ///< `value` is its `sign_code`
        invalid,  ///< the lexer has said why
    };

    Kind kind = Kind::invalid;
    std::int32_t value = 0;
    Location at{};

    [[nodiscard]] bool is(std::string_view sign) const {
        return kind == Kind::sign && value == sign_code(sign);
    }
    [[nodiscard]] bool is_name() const { return kind == Kind::name; }
};

using Tokens = std::span<const Token>;

}  // namespace rasterlab
