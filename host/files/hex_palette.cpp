#include "files/hex_palette.hpp"

#include <algorithm>
#include <set>

#include "program/resources.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {
namespace {

/// A word that may be a colour.
struct HexItem {
    explicit HexItem(std::string_view field) : text(field) {
        if (field.ends_with(';')) field.remove_suffix(1);
        const bool is_c = field.starts_with("0x") || field.starts_with("0X");
        prefix = field.substr(
            0, is_c ? 2 : std::size_t{field.starts_with('#') || field.starts_with('$')});
        digits = field.substr(prefix.size());
        if (prefix.empty()) std::erase(digits, '_');
    }

    [[nodiscard]] bool has_digits(std::size_t count) const {
        return digits.size() == count && std::ranges::all_of(digits, is_hex_digit);
    }
    [[nodiscard]] bool is_color() const {
        return has_digits(6) || has_digits(8) || (prefix == "#" && has_digits(3));
    }
    /// Such as "facade", but not "ffeedd".
    [[nodiscard]] bool spells_a_word() const {
        return std::ranges::all_of(digits, is_letter) &&
               std::set(digits.begin(), digits.end()).size() > digits.size() / 2;
    }
    /// "#12345", "0x0" and "12345g" are slips; "#", "#sky" and "grey50" are not.
    [[nodiscard]] bool is_slip() const {
        const auto hex = std::ranges::count_if(digits, is_hex_digit);
        if (prefix.empty())
            return hex >= 4 && hex + 1 >= std::ssize(digits) &&
                   std::ranges::any_of(digits, is_digit);
        return prefix != "#" || hex + 1 >= std::max<std::ptrdiff_t>(std::ssize(digits), 5);
    }
    [[nodiscard]] std::uint32_t value() const {
        return static_cast<std::uint32_t>(parse_integer("0x" + digits).value_or(0));
    }

    std::string_view text;
    std::string_view prefix;
    std::string digits;
};

class HexPaletteReader {
public:
    explicit HexPaletteReader(Findings& findings) : findings_(findings) {}

    void read(const TextLine& line) {
        std::vector<HexItem> items;
        for (const std::string_view field : palette_fields(line)) {
            if (field.starts_with(';') || field == "#") break;
            const std::size_t comment = field.find("//");
            if (comment > 0) items.emplace_back(field.substr(0, comment));
            if (comment != std::string_view::npos) break;
        }
        bool has_color = false;
        for (std::span<const HexItem> rest = items; !rest.empty(); rest = rest.subspan(1)) {
            const HexItem& item = rest.front();
            if (!has_color && item.text.starts_with('@')) {
                go_to_address(line, item);
            } else if (is_twelve_bit(line, item)) {
                add(item);
            } else if (item.is_color() && !(has_color && is_name(line, items.front(), rest))) {
                check_color(line, rest);
                add(item);
                has_color = true;
            } else {
                pass_over(line, rest, has_color);
                return;
            }
        }
    }

    std::vector<Rgb> finish() {
        if (twelve_bit_ == true && only_decimal_digits_)
            findings_.warn(
                "its numbers are read as hex, with a digit each for red, green and blue; "
                "decimal levels need a first line 'GIMP Palette'");
        return std::move(colors_);
    }

private:
    void warn(const std::string& kind, const TextLine& line, const HexItem& item,
              std::string_view what) {
        findings_.warn(kind, line.place(item.text), fmt::format("'{}' {}", item.text, what));
    }

    void go_to_address(const TextLine& line, const HexItem& item) {
        const auto address = parse_integer("0x" + item.digits.substr(1));
        if (!address || *address < std::ssize(colors_))
            line.fail("expected an address in hex, past the colours so far", item.text);
        check_palette_size(to_size(*address));
        if (*address > std::ssize(colors_))
            warn("gap", line, item,
                 fmt::format("leaves colours {} to {} black", colors_.size(), *address - 1));
        colors_.resize(to_size(*address));
    }

    /// The first colour decides whether the file has bare words of 12 bits.
    bool is_twelve_bit(const TextLine& line, const HexItem& item) {
        const bool fits = item.prefix.empty() && item.has_digits(3);
        if (!twelve_bit_ && (fits || item.is_color())) twelve_bit_ = fits;
        if (twelve_bit_ != true || (item.prefix == "#" && !item.is_color() && !item.is_slip()))
            return false;
        if (!fits) line.fail("expected a colour of three hex digits, like the first", item.text);
        return true;
    }

    /// For a word after a colour, which could be one too.
    bool is_name(const TextLine& line, const HexItem& first, std::span<const HexItem> rest) {
        const HexItem& item = rest.front();
        if (!item.prefix.empty() || !item.spells_a_word()) return false;
        if (!first.prefix.empty()) return true;
        if (&item != &first + 1 || (rest.size() > 1 && rest[1].is_color())) return false;
        warn("name", line, item, "is read as a name; as a colour it needs a '#'");
        return true;
    }

    void check_color(const TextLine& line, std::span<const HexItem> rest) {
        const HexItem& item = rest.front();
        if (item.prefix == "#" && item.has_digits(3) && item.spells_a_word() && rest.size() > 1 &&
            !rest[1].is_color())
            warn("comment", line, item, "is read as a colour; a comment needs a space after '#'");
        const std::uint32_t alpha = item.prefix == "#" ? item.value() & 0xFFU : item.value() >> 24U;
        if (item.has_digits(8) && alpha != 0xFF && alpha != 0)
            warn("alpha", line, item,
                 fmt::format("is read with an alpha of {:02X}, which is ignored", alpha));
    }

    /// The rest of a line must be a name or a comment.
    void pass_over(const TextLine& line, std::span<const HexItem> rest, bool after_color) {
        const HexItem& item = rest.front();
        const bool is_word = std::ranges::all_of(item.text, is_letter);
        if (after_color && !is_word && (item.is_slip() || (rest.size() > 1 && rest[1].is_color())))
            line.fail(fmt::format("expected a colour such as #RRGGBB, not '{}'", item.text),
                      item.text);
        if (!after_color && (item.prefix != "#" || item.is_slip()))
            line.fail(
                "expected a colour such as #RRGGBB, or a first line 'GIMP Palette' or 'JASC-PAL'",
                item.text);
        for (const HexItem& later : rest.subspan(1)) {
            if (later.is_color() && !(later.prefix.empty() && later.spells_a_word()))
                warn("passed", line, later,
                     fmt::format("is left out, as part of the name or comment '{}'", item.text));
        }
    }

    /// Of eight digits, the alpha is last after `#`, as on the web, and otherwise first, as
    /// Paint.NET has it.
    void add(const HexItem& item) {
        check_palette_size(colors_.size() + 1);
        only_decimal_digits_ = only_decimal_digits_ && std::ranges::all_of(item.digits, is_digit);
        const std::uint32_t value = item.value();
        if (item.digits.size() == 3) {
            colors_.push_back(pack_rgb(value >> 8U, value >> 4U & 15U, value & 15U) * 17);
        } else {
            colors_.push_back(
                (item.prefix == "#" && item.digits.size() == 8 ? value >> 8U : value) & 0xFFFFFFU);
        }
    }

    Findings& findings_;
    std::vector<Rgb> colors_;
    std::optional<bool> twelve_bit_;
    bool only_decimal_digits_ = true;
};

}  // namespace

void blank_block_comments(std::string& text, const Findings& findings) {
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view rest = std::string_view(text).substr(i);
        if (rest.starts_with("//") || rest.starts_with("; ") || rest.starts_with("# ")) {
            i += std::min(rest.find('\n'), rest.size());
        } else if (rest.starts_with("/*")) {
            const std::size_t end = rest.find("*/", 2);
            if (end == std::string_view::npos)
                findings.fail("a comment opens with /* and never ends");
            for (char& c : std::span(text).subspan(i, end + 2)) c = c == '\n' ? c : ' ';
        }
    }
}

std::vector<std::string_view> palette_fields(const TextLine& line) {
    constexpr std::string_view separators = " \t,\"'[]{}";
    std::vector<std::string_view> fields;
    std::string_view rest = line.text();
    for (std::size_t start = 0;
         (start = rest.find_first_not_of(separators)) != std::string_view::npos;) {
        rest.remove_prefix(start);
        fields.push_back(rest.substr(0, rest.find_first_of(separators)));
        rest.remove_prefix(fields.back().size());
    }
    return fields;
}

void check_palette_size(std::size_t colors) {
    if (colors > max_palette_colors)
        throw InputError(fmt::format("a palette may have at most {} colours", max_palette_colors));
}

std::vector<Rgb> parse_hex_palette(std::string text, Findings& findings) {
    blank_block_comments(text, findings);
    HexPaletteReader reader(findings);
    for_each_line(text, findings.file_name(), [&](const TextLine& line) { reader.read(line); });
    return reader.finish();
}

}  // namespace rasterlab
