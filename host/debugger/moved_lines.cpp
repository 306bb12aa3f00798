#include "debugger/moved_lines.hpp"

#include "assembler/blocks.hpp"
#include "support/grid.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// A line that is not blank, without its comment and spaces.
struct CodeLine {
    int number;
    std::string code;
};
using CodeLines = std::span<const CodeLine>;

std::vector<CodeLine> code_lines(std::string_view text) {
    std::vector<CodeLine> lines;
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        std::string code;
        for (const auto word : split_words(without_comment(line))) code += word;
        if (!code.empty()) lines.push_back({number, std::move(code)});
    }
    return lines;
}

/// For an edit too large to align: the nearest line with the same code.
std::optional<int> nearest_twin(const CodeLine& wanted, CodeLines after) {
    std::optional<int> nearest;
    for (const CodeLine& line : after) {
        if (line.code == wanted.code && (!nearest || std::abs(line.number - wanted.number) <
                                                         std::abs(*nearest - wanted.number)))
            nearest = line.number;
    }
    return nearest;
}

/// By the fewest insertions, deletions and changes, where a change costs more the less alike the
/// two lines begin.
std::optional<int> aligned_line(CodeLines before, CodeLines after, int line) {
    constexpr int gap = 4;
    const auto change = [&](int old_one, int new_one) {
        const std::string& a = before[to_size(old_one)].code;
        const std::string& b = after[to_size(new_one)].code;
        if (a == b) return 0;
        return a.substr(0, 3) == b.substr(0, 3) ? gap + 1 : 2 * gap - 1;
    };
    // What it costs to align the rest, from x of `before` and y of `after` on.
    Grid<int> rest(int_size(before) + 1, int_size(after) + 1);
    for (int y = int_size(after); y >= 0; --y) {
        for (int x = int_size(before); x >= 0; --x) {
            rest[{x, y}] = x == int_size(before) || y == int_size(after)
                               ? gap * (int_size(before) - x + int_size(after) - y)
                               : std::min({rest[{x + 1, y + 1}] + change(x, y),
                                           rest[{x + 1, y}] + gap, rest[{x, y + 1}] + gap});
        }
    }
    for (int x = 0, y = 0; x < int_size(before) && y < int_size(after);) {
        if (rest[{x, y}] == rest[{x + 1, y + 1}] + change(x, y)) {
            if (before[to_size(x++)].number == line) return after[to_size(y)].number;
            ++y;
        } else {
            ++(rest[{x, y}] == rest[{x + 1, y}] + gap ? x : y);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<int> moved_line(std::string_view before, std::string_view after, int line) {
    constexpr std::size_t most_pairs = 4'000'000;
    if (before == after) return line;
    const std::vector<CodeLine> old_lines = code_lines(before);
    const std::vector<CodeLine> new_lines = code_lines(after);
    const auto wanted = std::ranges::find(old_lines, line, &CodeLine::number);
    if (wanted == old_lines.end()) return std::nullopt;
    CodeLines a = old_lines;
    CodeLines b = new_lines;
    for (; !b.empty() && a.front().code == b.front().code; a = a.subspan(1), b = b.subspan(1)) {
        if (a.front().number == line) return b.front().number;
    }
    for (; !b.empty() && a.back().code == b.back().code;
         a = a.first(a.size() - 1), b = b.first(b.size() - 1)) {
        if (a.back().number == line) return b.back().number;
    }
    if (a.size() * b.size() > most_pairs) return nearest_twin(*wanted, b);
    const std::optional<int> aligned = aligned_line(a, b, line);
    return aligned ? aligned : nearest_twin(*wanted, b);  // it may have been moved
}

}  // namespace rasterlab
