#include "assembler/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "program/resources.hpp"

namespace rasterlab {
namespace {

bool continues_name(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.';
}

class Lexer {
public:
    Lexer(std::string_view line, Location at, Spellings& spellings)
        : rest_(line), at_{at.file, at.line, 1}, spellings_(spellings) {}

    /// Nothing at the end of the line. Throws StatementError.
    std::optional<Token> next() {
        while (!rest_.empty()) {
            start_ = at_;
            const char c = rest_.front();
            if (c == ';' || rest_.starts_with("//")) break;
            if (is_digit(c)) return number();
            if (continues_name(c))
                return Token{Token::Kind::name, spellings_.intern(word()), start_};
            const char32_t written = take();
            const char32_t plain = plain_character(written);
            // A backslash may mark a macro's parameter, as in other assemblers.
            const bool marks_parameter =
                c == '\\' && !rest_.empty() && continues_name(rest_.front());
            if (plain == U' ' || plain == U'\t' || plain == U'\f' || marks_parameter) continue;
            if (plain == U'"') return string(written);
            return plain == U'\'' ? character(written) : sign(plain == U'x' ? written : plain);
        }
        return std::nullopt;
    }

private:
    [[noreturn]] void fail(std::string message) const {
        throw StatementError{start_, std::move(message)};
    }

    char32_t take() {
        ++at_.column;
        return take_character(rest_).value_or(replacement_character);
    }

    std::string_view word() {
        const std::string_view text = rest_.substr(
            0, to_size(std::ranges::find_if_not(rest_, continues_name) - rest_.begin()));
        rest_.remove_prefix(text.size());
        at_.column += int_size(text);
        return text;
    }

    Token number() {
        const std::string_view text = word();
        const std::optional<std::int64_t> value = parse_integer(text);
        if (!value && text.find('.') != std::string_view::npos && parse_real(text)) {
            fail(fmt::format("'{}' has a fraction, but values are whole numbers", text));
        }
        if (!value && !std::ranges::all_of(text, is_digit))
            fail(fmt::format("'{}' is not a number: write 255, 0xFF or 0b11111111", text));
        if (!value || *value > std::numeric_limits<std::uint32_t>::max())
            fail(fmt::format("{} does not fit in 32 bits", text));
        return {Token::Kind::number, static_cast<std::int32_t>(*value), start_};
    }

    char32_t escape() {
        const Location backslash{at_.file, at_.line, at_.column - 1};
        const char32_t kind = rest_.empty() ? U' ' : take();
        if (kind == U'n' || kind == U'N') return U'\n';
        if (kind == U't' || kind == U'T') return U'\t';
        if (kind == U'\\' || plain_character(kind) == U'"' || plain_character(kind) == U'\'')
            return plain_character(kind);
        const std::size_t length = kind == U'x' || kind == U'X' ? 2 : 4;
        const std::string_view digits = rest_.substr(0, length);
        if ((length == 2 || kind == U'u' || kind == U'U') && digits.size() == length &&
            std::ranges::all_of(digits, is_hex_digit)) {
            const auto code =
                static_cast<char32_t>(parse_integer(fmt::format("0x{}", digits)).value_or(0));
            rest_.remove_prefix(length);
            at_.column += int_size(digits);
            if (code < 0xD800 || code >= 0xE000) return code;
        }
        throw StatementError{
            backslash,
            R"(unknown escape; there are \n, \t, \", \\, \xNN and \uNNNN, and paths take '/')"};
    }

    /// A typographic quote closes only what one opened.
    std::u32string quoted(char32_t opening) {
        const char32_t quote = plain_character(opening);
        std::u32string text;
        while (!rest_.empty()) {
            const char32_t c = take();
            if ((opening == quote ? c : plain_character(c)) == quote) return text;
            text += c == U'\\' ? escape() : c;
        }
        fail("the closing quote is missing");
    }

    Token string(char32_t opening) {
        std::string text;
        for (const char32_t c : quoted(opening)) append_utf8(text, c);
        if (text.size() > max_text_bytes)
            fail(fmt::format("a string may have at most {} bytes", max_text_bytes));
        return {Token::Kind::string, spellings_.intern(text), start_};
    }

    Token character(char32_t opening) {
        const std::u32string text = quoted(opening);
        if (text.size() != 1)
            fail("single quotes hold one character; a string takes double quotes");
        return {Token::Kind::number, static_cast<std::int32_t>(text.front()), start_};
    }

    Token sign(char32_t first) {
        if (first == U'#')
            fail(
                "unexpected '#'; a comment starts with ';' or '//', and a colour is written "
                "0xRRGGBB");
        std::string text;
        append_utf8(text, first);
        if (text.size() > 1 ||
            std::string_view("+-*/%&|^~!<>=?:,()[]").find(text) == std::string_view::npos) {
            fail(fmt::format("unexpected character '{}' (U+{:04X})", text,
                             static_cast<std::uint32_t>(first)));
        }
        constexpr std::array<std::string_view, 8> pairs{
            "<<", ">>", "<=", ">=", "==", "!=", "&&", "||"};
        if (!rest_.empty() && std::ranges::find(pairs, text + rest_.front()) != pairs.end())
            text += static_cast<char>(take());
        return {Token::Kind::sign, sign_code(text), start_};
    }

    std::string_view rest_;
    Location at_;
    Location start_;  ///< of the token being read
    Spellings& spellings_;
};

}  // namespace

std::vector<Token> scan_line(const Sources& sources, Location line, Spellings& spellings,
                             ErrorList& errors) {
    Lexer lexer(sources.line(line.file, line.line), line, spellings);
    std::vector<Token> tokens;
    try {
        while (const auto token = lexer.next()) tokens.push_back(*token);
    } catch (const StatementError& error) {
        errors.add(error.at, error.message);
        tokens.push_back({Token::Kind::invalid, 0, error.at});
    }
    return tokens;
}

std::vector<Tokens> split_operands(Tokens tokens) {
    std::vector<Tokens> operands;
    int depth = 0;
    std::size_t start = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (tokens[i].is("(") || tokens[i].is("[")) ++depth;
        if (tokens[i].is(")") || tokens[i].is("]")) --depth;
        if (depth > 0 || !tokens[i].is(",")) continue;
        if (i == start)
            throw StatementError{tokens[i].at, "an operand is missing before this comma"};
        if (i + 1 == tokens.size())
            throw StatementError{tokens[i].at, "an operand is missing after this comma"};
        operands.push_back(tokens.subspan(start, i - start));
        start = i + 1;
    }
    if (!tokens.empty()) operands.push_back(tokens.subspan(start));
    return operands;
}

}  // namespace rasterlab
