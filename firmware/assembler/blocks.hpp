// The directives that run on to an `.end`.
#pragma once

#include "assembler/parsed_program.hpp"

namespace rasterlab {

/// Lines `first` up to `end` of one file.
struct LineRange {
    int file = 0;
    int first = 1;
    int end = 1;
};

/// The names before the colons that a line starts with, and the word after them in lower case.
/// Reads any line without complaint, so it serves for lines that may be a bitmap's rows.
struct LineOutline {
    explicit LineOutline(std::string_view line);

    [[nodiscard]] bool opens_block() const {
        return head == ".macro" || head == ".bitmap" || head == ".packed" || head == ".test";
    }
    [[nodiscard]] bool closes_block() const { return head == ".end" || head == ".endm"; }

    std::vector<std::string> labels;
    std::string head;
    std::string first_operand;
};

/// Takes the lines up to the matching `.end` from `rest`, or nothing if there is none.
std::optional<LineRange> take_block(const Sources& sources, LineRange& rest);

// Both throw StatementError; `directive` is blamed for a fault of the whole.

Bitmap read_bitmap_rows(const Sources& sources, LineRange rows, Location directive);
Resource read_packed_words(ParsedProgram& program, LineRange rows, const Token& kind);

}  // namespace rasterlab
