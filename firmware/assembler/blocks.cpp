#include "assembler/blocks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assembler/lexer.hpp"
#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

std::string_view without_comment(std::string_view line) {
    return line.substr(0, std::min(line.find(';'), line.find("//")));
}

std::string_view take_word(std::string_view& rest) {
    rest = trim(rest);
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t:,\""));
    rest = trim(rest.substr(word.size()));
    return word;
}

}  // namespace

LineOutline::LineOutline(std::string_view line) {
    const std::string plain = plain_text(without_comment(line));
    std::string_view rest = plain;
    std::string_view word = take_word(rest);
    for (; rest.starts_with(':'); word = take_word(rest)) {
        labels.emplace_back(word);
        rest.remove_prefix(1);
    }
    head = lowercase(word);
    first_operand = take_word(rest);
}

std::optional<LineRange> take_block(const Sources& sources, LineRange& rest) {
    const int first = rest.first;
    for (int depth = 1; rest.first < rest.end;) {
        const LineOutline line(sources.line(rest.file, rest.first++));
        if (line.opens_block()) ++depth;
        if (line.closes_block() && --depth == 0) return LineRange{rest.file, first, rest.first - 1};
    }
    return std::nullopt;
}

Bitmap read_bitmap_rows(const Sources& sources, LineRange rows, Location directive) {
    Bitmap bitmap;
    for (int line = rows.first; line < rows.end; ++line) {
        Location at{rows.file, line, 0};
        int width = 0;
        for (const char32_t written : decode_utf8(without_comment(sources.line(rows.file, line)))) {
            ++at.column;
            const char32_t c = plain_character(written);
            if (c == U' ' || c == U'\t') continue;
            if (c != U'#' && c != U'.' && c != U'\u2026')
                throw StatementError{at, "a bitmap's rows have only '#' and '.'"};
            const int dots = c == U'\u2026' ? 3 : 1;  // what a word processor makes of three dots
            bitmap.bits.insert(bitmap.bits.end(), to_size(dots), c == U'#' ? 1 : 0);
            width += dots;
        }
        if (width == 0) continue;
        if (bitmap.height++ == 0) bitmap.width = width;
        if (width != bitmap.width)
            throw StatementError{at, fmt::format("this row has {} pixels, and the first has {}",
                                                 width, bitmap.width)};
    }
    if (bitmap.height == 0 || std::max(bitmap.width, bitmap.height) > max_bitmap_side) {
        throw StatementError{directive, fmt::format("a bitmap has 1 to {} pixels a side, not {}x{}",
                                                    max_bitmap_side, bitmap.width, bitmap.height)};
    }
    return bitmap;
}

Resource read_packed_words(ParsedProgram& program, LineRange rows, const Token& kind) {
    const auto* const found = std::ranges::find(
        resource_kind_names, kind.is_name() ? lowercase(program.spellings.text(kind.value)) : "");
    if (found == resource_kind_names.end())
        throw StatementError{
            kind.at, fmt::format("expected one of {}", fmt::join(resource_kind_names, ", "))};
    Words words;
    for (int line = rows.first; line < rows.end; ++line) {
        for (const Token& token :
             scan_line(*program.sources, {rows.file, line}, program.spellings, program.errors)) {
            if (token.kind == Token::Kind::invalid) throw StatementError{};
            if (token.is(",")) continue;
            if (token.kind != Token::Kind::number)
                throw StatementError{token.at, "a .packed block holds only numbers"};
            words.push_back(static_cast<std::uint32_t>(token.value));
        }
    }
    return decode_resource(to_size(found - resource_kind_names.begin()), WordReader(words));
}

}  // namespace rasterlab
