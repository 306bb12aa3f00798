// Small operations on UTF-8 text, shared by everything that reads what users type.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rasterlab {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool is_hex_digit(char c) {
    return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

/// ASCII letters only; independent of the locale.
std::string lowercase(std::string_view text);
std::string_view trim(std::string_view text);

/// Empty pieces are kept.
std::vector<std::string_view> split(std::string_view text, char separator);
/// The pieces between runs of ASCII white space.
std::vector<std::string_view> split_words(std::string_view text);

/// The whole text as a number: decimal, `0x` or `0b`, with an optional sign.
std::optional<std::int64_t> parse_integer(std::string_view text);
/// The whole text as a finite number with a decimal point.
std::optional<double> parse_real(std::string_view text);
/// Whether the text is digits, one comma, digits: "62,5".
bool has_decimal_comma(std::string_view text);

inline constexpr char32_t replacement_character = 0xFFFD;

/// Removes the first character from `text`, which is not empty. Where the text is not UTF-8,
/// removes one byte and gives nothing.
std::optional<char32_t> take_character(std::string_view& text);
std::u32string decode_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t character);

/// The ASCII character that a word processor or web page replaced by this one: a plain space,
/// quote, hyphen or x. Any other character is returned as it is.
char32_t plain_character(char32_t character);
/// `plain_character` over a whole text.
std::string plain_text(std::string_view text);

/// "; did you mean 'X'?" for the candidate nearest to `name`, or nothing if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// "1,048,576".
std::string grouped(std::int64_t count);
/// "1 frame", "2 frames".
std::string counted(std::int64_t count, std::string_view noun);

}  // namespace rasterlab
