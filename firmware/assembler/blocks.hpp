// The directives that run on to an `.end`.
#pragma once

#include "assembler/parsed_program.hpp"

namespace rasterlab {

/// Up to the first `;` or `//`, even one within a string.
std::string_view without_comment(std::string_view line);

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

    /// One whose lines are not statements.
    [[nodiscard]] bool opens_rows() const {
        return head == ".bitmap" || head == ".picture" || head == ".packed" ||
               (head == ".input" && !has_operands);
    }
    [[nodiscard]] bool opens_block() const {
        return opens_rows() || head == ".macro" || head == ".test" || head == ".if" ||
               head == ".rept";
    }
    [[nodiscard]] bool closes_block() const {
        return head == ".end" || head == ".endm" || head == ".endif" || head == ".endr";
    }

    std::vector<std::string> labels;
    std::string head;
    std::string first_operand;
    bool has_operands = false;
};

/// Takes the lines up to the matching `.end` from `rest`, or nothing if there is none.
std::optional<LineRange> take_block(const Sources& sources, LineRange& rest, bool has_rows);
/// The lines of an `.if` before its own `.else`, and those after it.
std::pair<LineRange, LineRange> split_at_else(const Sources& sources, LineRange body);

// A bad block throws StatementError; `directive` is blamed for a fault of the whole.

Bitmap read_bitmap_rows(const Sources& sources, LineRange rows, Location directive);
/// Each pixel is the code of its character.
Image read_picture_rows(const Sources& sources, LineRange rows, Location directive);
Resource read_packed_words(ParsedProgram& program, LineRange rows, const Token& kind);

}  // namespace rasterlab
