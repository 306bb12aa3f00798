#include "assembler/blocks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assembler/lexer.hpp"
#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

std::string_view take_word(std::string_view& rest) {
    rest = trim(rest);
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t:,\""));
    rest = trim(rest.substr(word.size()));
    return word;
}

/// Rows of characters, each of which passes `check`.
Image read_art(const Sources& sources, LineRange rows, Location directive, const char* kind,
               void (*check)(char32_t, Location)) {
    Image art;
    for (int line = rows.first; line < rows.end; ++line) {
        Location at{rows.file, line, 0};
        int width = 0;
        for (const char32_t written : decode_utf8(without_comment(sources.line(rows.file, line)))) {
            ++at.column;
            const bool is_three =
                written == U'\u2026';  // what a word processor makes of three dots
            const char32_t c = is_three ? U'.' : plain_character(written);
            if (c == U' ' || c == U'\t') continue;
            check(c, at);
            art.pixels.insert(art.pixels.end(), is_three ? 3 : 1, c);
            width += is_three ? 3 : 1;
        }
        if (width == 0) continue;
        if (art.height++ == 0) art.width = width;
        if (width != art.width)
            throw StatementError{
                at, fmt::format("this row has {} pixels, and the first has {}", width, art.width)};
    }
    if (art.height == 0 || std::max(art.width, art.height) > max_bitmap_side) {
        throw StatementError{directive, fmt::format("a {} has 1 to {} pixels a side, not {}x{}",
                                                    kind, max_bitmap_side, art.width, art.height)};
    }
    return art;
}

}  // namespace

std::string_view without_comment(std::string_view line) {
    return line.substr(0, std::min(line.find(';'), line.find("//")));
}

LineOutline::LineOutline(std::string_view line) {
    const std::string plain = plain_text(without_comment(line));
    std::string_view rest = plain;
    std::string_view word = take_word(rest);
    for (; rest.starts_with(':'); word = take_word(rest)) {
        labels.emplace_back(word);
        rest.remove_prefix(1);
    }
    head = lowercase(word);
    has_operands = !rest.empty();
    first_operand = take_word(rest);
}

std::optional<LineRange> take_block(const Sources& sources, LineRange& rest, bool has_rows) {
    const int first = rest.first;
    for (int depth = 1; rest.first < rest.end;) {
        const LineOutline line(sources.line(rest.file, rest.first++));
        if (line.closes_block()) {
            has_rows = false;
            if (--depth == 0) return LineRange{rest.file, first, rest.first - 1};
        } else if (!has_rows && line.opens_block()) {
            has_rows = line.opens_rows();
            ++depth;
        }
    }
    return std::nullopt;
}

std::pair<LineRange, LineRange> split_at_else(const Sources& sources, LineRange body) {
    for (LineRange rest = body; rest.first < rest.end;) {
        const LineOutline line(sources.line(rest.file, rest.first++));
        if (line.head == ".else") return {{body.file, body.first, rest.first - 1}, rest};
        if (line.opens_block()) take_block(sources, rest, line.opens_rows());
    }
    return {body, {body.file, body.end, body.end}};
}

Image read_picture_rows(const Sources& sources, LineRange rows, Location directive) {
    return read_art(sources, rows, directive, "picture", [](char32_t /*c*/, Location /*at*/) {});
}

Bitmap read_bitmap_rows(const Sources& sources, LineRange rows, Location directive) {
    const Image art = read_art(sources, rows, directive, "bitmap", [](char32_t c, Location at) {
        if (c != U'#' && c != U'.')
            throw StatementError{at,
                                 "a bitmap's rows have only '#' and '.'; a .picture has colours"};
    });
    Bitmap bitmap{art.width, art.height};
    for (const Pixel character : art.pixels) bitmap.bits.push_back(character == '#' ? 1 : 0);
    return bitmap;
}

Resource read_packed_words(ParsedProgram& program, LineRange rows, const Token& kind) {
    // Frames name other resources, so they have only their own directive.
    const auto kinds = std::span(resource_kind_names).first(resource_kind_names.size() - 1);
    const auto found = std::ranges::find(
        kinds, kind.is_name() ? lowercase(program.spellings.text(kind.value)) : "");
    if (found == kinds.end())
        throw StatementError{kind.at, fmt::format("expected one of {}", fmt::join(kinds, ", "))};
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
    return decode_resource(to_size(found - kinds.begin()), WordReader(words));
}

}  // namespace rasterlab
