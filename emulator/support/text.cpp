#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <sstream>

#include "support/edit_distance.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

constexpr std::string_view white_space = " \t\r\n\f\v";

}  // namespace

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::string_view trim(std::string_view text) {
    const std::size_t first = text.find_first_not_of(white_space);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(white_space) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    for (;;) {
        const std::size_t end = text.find(separator);
        pieces.push_back(text.substr(0, end));
        if (end == std::string_view::npos) return pieces;
        text.remove_prefix(end + 1);
    }
}

std::vector<std::string_view> split_words(std::string_view text) {
    std::vector<std::string_view> words;
    for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
        words.push_back(text.substr(0, text.find_first_of(white_space)));
    }
    return words;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    int base = 10;
    if (text.starts_with("0x") || text.starts_with("0X")) base = 16;
    if (text.starts_with("0b") || text.starts_with("0B")) base = 2;
    if (base != 10) text.remove_prefix(2);
    if (text.empty() || text.starts_with('-')) return std::nullopt;
    std::int64_t value = 0;
    const char* last = std::to_address(text.end());
    const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value, base);
    if (error != std::errc{} || end != last) return std::nullopt;
    return negative ? -value : value;
}

std::optional<double> parse_real(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    if (text.starts_with('+') || text.find_first_not_of("0123456789.eE+-") != std::string::npos)
        return std::nullopt;
    // libc++ before 20 has no from_chars for reals, and strtod follows the locale.
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    double value = 0;
    if (!(stream >> value) || !stream.eof()) return std::nullopt;
    const bool is_zero = text.find_first_of("123456789") >= text.find_first_of("eE");
    if (!is_zero && !std::isnormal(value)) return std::nullopt;
    return value;
}

bool has_decimal_comma(std::string_view text) {
    const auto parts = split(text, ',');
    return parts.size() == 2 && std::ranges::all_of(parts, [](std::string_view part) {
               return !part.empty() && std::ranges::all_of(part, is_digit);
           });
}

std::optional<char32_t> take_character(std::string_view& text) {
    const std::string_view whole = text;
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) return lead;
    if (length == 1 || length > 4 || length > whole.size()) return std::nullopt;
    char32_t character = lead & (0x7FU >> length);
    for (const char c : whole.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte & 0xC0U) != 0x80U) return std::nullopt;
        character = character << 6U | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least_for_length{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = character >= 0xD800 && character < 0xE000;
    if (character < least_for_length[length] || character > 0x10FFFF || surrogate) {
        return std::nullopt;
    }
    text = whole.substr(length);
    return character;
}

std::u32string decode_utf8(std::string_view text) {
    std::u32string characters;
    while (!text.empty()) characters += take_character(text).value_or(replacement_character);
    return characters;
}

void append_utf8(std::string& text, char32_t character) {
    if (character < 0x80) {
        text += static_cast<char>(character);
        return;
    }
    const unsigned tail = 1U + (character >= 0x800 ? 1U : 0U) + (character >= 0x10000 ? 1U : 0U);
    text += static_cast<char>((0xFF80U >> tail) | character >> (6 * tail));
    for (unsigned i = tail; i-- > 0;) {
        text += static_cast<char>(0x80U | (character >> (6 * i) & 0x3FU));
    }
}

char32_t plain_character(char32_t character) {
    const auto among = [&](std::u32string_view set) {
        return set.find(character) != std::u32string_view::npos;
    };
    if (character < 0x80) return character;
    if (character >= 0x2000 && character <= 0x200B) return U' ';
    if (among(U"\u00A0\u202F\u3000\uFEFF")) return U' ';
    if (among(U"\u201C\u201D\u201E\u2033\u00AB\u00BB")) return U'"';
    if (among(U"\u2018\u2019")) return U'\'';
    if (among(U"\u2010\u2011\u2012\u2013\u2014\u2212")) return U'-';
    return character == 0xD7 ? U'x' : character;
}

std::string plain_text(std::string_view text) {
    std::string result;
    for (const char32_t character : decode_utf8(text)) {
        append_utf8(result, plain_character(character));
    }
    return result;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
    constexpr std::size_t longest_name = 80;
    if (name.size() > longest_name) return {};
    const std::string wanted = lowercase(name);
    // One slip, or two in a long name. A short name is near too many others unless it begins alike.
    std::size_t best = (name.size() < 7 ? 1 : 2) + 1;
    const std::string* nearest = nullptr;
    for (const std::string& candidate : candidates) {
        if (candidate.size() > name.size() + best) continue;
        const std::string meant = lowercase(candidate);
        const bool may_be_meant = name.size() > 4 || std::ranges::is_permutation(wanted, meant) ||
                                  (name.size() > 1 && meant.starts_with(wanted.front()));
        if (const std::size_t distance = edit_distance(wanted, meant);
            distance < best && may_be_meant) {
            best = distance;
            nearest = &candidate;
        }
    }
    for (const std::string& candidate : candidates) {
        if (nearest == nullptr && wanted.size() >= 3 && lowercase(candidate).starts_with(wanted))
            nearest = &candidate;
    }
    return nearest != nullptr ? "; did you mean '" + *nearest + "'?" : "";
}

std::string grouped(std::int64_t count) {
    std::string text = std::to_string(count);
    for (int at = int_size(text) - 3; at > (count < 0 ? 1 : 0); at -= 3)
        text.insert(to_size(at), 1, ',');
    return text;
}

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

}  // namespace rasterlab
