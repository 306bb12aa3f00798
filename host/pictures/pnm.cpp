#include <fmt/format.h>

#include "files/input.hpp"
#include "pictures/formats.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

class PnmReader {
public:
    PnmReader(std::string_view bytes, Findings& findings)
        : whole_(bytes), rest_(bytes.substr(2)), findings_(findings), kind_(bytes[1] - '0') {}

    Picture read() {
        const std::int64_t width = number("the width");
        Picture picture = blank_picture(width, number("the height"), findings_.file_name());
        top_ = is_bitmap() ? 1 : number("the largest value");
        if (top_ < 1 || top_ > 65535)
            fail(fmt::format("the largest value is {}, outside 1 to 65535", top_));
        if (!is_text()) end_header(picture.colors.bounds());
        for (int y = 0; y < picture.colors.height(); ++y) {
            bits_left_ = 0;
            for (DacCodes& color : picture.colors.row(y)) {
                color.fill(sample());
                for (std::size_t gun = 1; gun < color.size() && kind_ % 3 == 0; ++gun)
                    color[gun] = sample();
            }
        }
        if (is_text() && skip_blanks())
            fail("there are more samples than the width and height call for");
        if (!trim(rest_).empty())
            findings_.warn(
                fmt::format("the {} bytes after its first picture are left out", rest_.size()));
        return picture;
    }

private:
    [[nodiscard]] bool is_text() const { return kind_ <= 3; }
    [[nodiscard]] bool is_bitmap() const { return kind_ % 3 == 1; }

    [[noreturn]] void fail(const std::string& message) const {
        if (!is_text() || rest_.empty()) throw InputError({findings_.file_name()}, message);
        const std::string_view before = whole_.substr(0, whole_.size() - rest_.size());
        const std::string_view line = whole_.substr(before.rfind('\n') + 1);
        throw InputError(
            {findings_.file_name(), static_cast<int>(std::ranges::count(before, '\n')) + 1,
             int_size(line) - int_size(rest_) + 1, std::string(line.substr(0, line.find('\n')))},
            message);
    }

    std::uint32_t take_byte() {
        if (rest_.empty()) fail("the PNM image is cut short");
        const auto byte = static_cast<unsigned char>(rest_.front());
        rest_.remove_prefix(1);
        return byte;
    }

    /// One blank comes before the samples, and a comment may come before that.
    void end_header(Rect size) {
        if (rest_.starts_with('#'))
            rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
        const int sample_bytes = top_ > 255 ? 2 : 1;
        const int row_bytes =
            is_bitmap() ? (size.width + 7) / 8 : size.width * sample_bytes * (kind_ == 6 ? 3 : 1);
        if (rest_.starts_with("\r\n") &&
            rest_.size() == to_size(row_bytes) * to_size(size.height) + 2) {
            findings_.warn("its header ends in CR LF, which is read as one line end");
            take_byte();
        }
        if (!rest_.empty() && !trim(rest_.substr(0, 1)).empty())
            fail("expected a blank before the samples");
        take_byte();
    }

    /// Also comments. False at the end.
    bool skip_blanks() {
        while (!rest_.empty() && (rest_.front() == '#' || trim(rest_.substr(0, 1)).empty())) {
            rest_.remove_prefix(
                rest_.front() == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size()) : 1);
        }
        return !rest_.empty();
    }

    std::int64_t number(const char* what, std::size_t most_digits = 10) {
        if (!skip_blanks()) fail("the PNM image is cut short");
        std::size_t digits = 0;
        while (digits < std::min(most_digits, rest_.size()) && is_digit(rest_[digits])) ++digits;
        if (digits == 0) fail(fmt::format("expected {}, a whole number", what));
        const std::int64_t value = parse_integer(rest_.substr(0, digits)).value_or(0);
        rest_.remove_prefix(digits);
        return value;
    }

    std::int64_t binary_sample() {
        if (is_bitmap()) {
            if (bits_left_ == 0) bits_ = take_byte();
            bits_left_ = (bits_left_ + 7) % 8;
            return bits_ >> bits_left_ & 1U;
        }
        const std::uint32_t high = top_ > 255 ? take_byte() : 0;
        return high << 8U | take_byte();
    }

    std::uint16_t sample() {
        const std::int64_t value =
            is_text() ? number("a sample", is_bitmap() ? 1 : 10) : binary_sample();
        if (value > top_)
            fail(fmt::format("a sample is {}, above the largest value {}", value, top_));
        // In a bitmap, 1 is ink.
        return static_cast<std::uint16_t>(((is_bitmap() ? 1 - value : value) * 65535 + top_ / 2) /
                                          top_);
    }

    std::string_view whole_;
    std::string_view rest_;
    Findings& findings_;
    int kind_;
    std::int64_t top_ = 1;
    std::uint32_t bits_ = 0;
    unsigned bits_left_ = 0;
};

bool has_magic(std::string_view bytes, char first_kind, char last_kind) {
    return bytes.size() >= 2 && (bytes[0] == 'P' || bytes[0] == 'p') && bytes[1] >= first_kind &&
           bytes[1] <= last_kind;
}

}  // namespace

Picture parse_pnm(std::string_view bytes, Findings& findings) {
    if (has_magic(bytes, '4', '6')) return PnmReader(bytes, findings).read();
    // The plain kinds are text, which an editor may have saved in any encoding.
    std::string start(bytes.substr(0, 32));
    std::erase_if(start, [](char c) { return !is_letter(c) && !is_digit(c); });
    if (has_magic(start, '1', '3')) {
        const std::string text = plain_text(decode_text(bytes, findings.file_name()));
        if (has_magic(trim(text), '1', '3')) return PnmReader(trim(text), findings).read();
    }
    findings.fail("this is not a PNG, GIF, JPEG, BMP, TGA, PCX, ILBM, PBM, PGM or PPM image");
}

}  // namespace rasterlab
