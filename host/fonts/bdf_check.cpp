#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "fonts/formats.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {
namespace {

class BdfChecker {
public:
    explicit BdfChecker(Findings& findings) : findings_(findings) {}

    void read(const TextLine& line) {
        const auto words = line.words();
        if (words.empty() || words[0] == "COMMENT") return;
        const auto number = [&](std::size_t i) {
            return i < words.size() ? parse_integer(words[i]).value_or(0) : 0;
        };
        if (has_ended_) {
            warn(line, "this follows ENDFONT, and is left out");
        } else if (words[0] == "ENDFONT") {
            has_ended_ = true;
        } else if (words[0] == "ENDCHAR") {
            if (rows_.value_or(0) < height_ && width_ > 0)
                warn(line, "this glyph has fewer rows than its BBX; the rest are blank");
            rows_.reset();
        } else if (rows_) {
            check_row(line, words[0]);
        } else if (words[0] == "ENCODING") {
            check_code(line, number(1) < 0 && words.size() > 2 ? number(2) : number(1));
        } else if (words[0] == "BBX") {
            width_ = number(1);
            height_ = number(2);
        } else if (words[0] == "BITMAP") {
            rows_ = 0;
        }
    }

private:
    void warn(const TextLine& line, const std::string& message) {
        findings_.warn(message, line.place(), message);
    }

    void check_code(const TextLine& line, std::int64_t code) {
        if (code < 0) {
            warn(line, "this glyph has no character code, and is left out");
        } else if (!codes_.insert(code).second) {
            warn(line, "an earlier glyph has this code too, and only one is drawn");
        }
    }

    void check_row(const TextLine& line, std::string_view digits) {
        if (!std::ranges::all_of(digits, is_hex_digit) || digits != trim(line.text())) {
            warn(line, "this row is not all hex digits; the rest of it is blank");
        } else if (4 * std::ssize(digits) < width_) {
            warn(line, "this row is shorter than its glyph's BBX; the rest of it is blank");
        } else if (has_ink_from(digits, *rows_ < height_ ? width_ : 0)) {
            warn(line, "this row has pixels outside its glyph's BBX, which are clipped");
        }
        ++*rows_;
    }

    static bool has_ink_from(std::string_view digits, std::int64_t first_column) {
        for (auto x = std::max<std::int64_t>(first_column, 0); x < 4 * std::ssize(digits); ++x) {
            const char digit = digits[to_size(x / 4)];
            const int value = is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10;
            if ((value >> (3 - x % 4) & 1) != 0) return true;
        }
        return false;
    }

    Findings& findings_;
    std::set<std::int64_t> codes_;
    std::int64_t width_ = 0;
    std::int64_t height_ = 0;
    std::optional<std::int64_t> rows_;  ///< read so far, within a BITMAP
    bool has_ended_ = false;
};

}  // namespace

std::string checked_bdf(std::string_view text, Findings& findings) {
    BdfChecker checker(findings);
    std::string plain;
    for_each_line(text, findings.file_name(), [&](const TextLine& line) {
        checker.read(line);
        plain += fmt::format("{}\n", fmt::join(line.words(), " "));
    });
    return plain;
}

}  // namespace rasterlab
