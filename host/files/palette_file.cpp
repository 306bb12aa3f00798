#include "files/palette_file.hpp"

#include <fmt/format.h>

#include "files/input.hpp"
#include "files/text_lines.hpp"

namespace rasterlab {
namespace {

/// The words of a line, between white space, commas and quotes.
std::vector<std::string_view> fields_of(const TextLine& line) {
    std::vector<std::string_view> fields;
    std::string_view rest = line.text();
    for (std::size_t start = 0;
         (start = rest.find_first_not_of(" \t,\"'")) != std::string_view::npos;) {
        rest.remove_prefix(start);
        fields.push_back(rest.substr(0, rest.find_first_of(" \t,\"'")));
        rest.remove_prefix(fields.back().size());
    }
    return fields;
}

/// Red, green and blue in decimal. An alpha column or a name may follow.
Rgb decimal_color(const TextLine& line) {
    const auto fields = fields_of(line);
    if (fields.size() < 3) line.fail("expected red, green and blue, each from 0 to 255");
    const auto level = [&](std::string_view field) {
        const auto value = parse_integer(field);
        if (!value || *value < 0 || *value > 255)
            line.fail(fmt::format("'{}' is not a whole number from 0 to 255", field), field);
        return static_cast<std::uint32_t>(*value);
    };
    return pack_rgb(level(fields[0]), level(fields[1]), level(fields[2]));
}

/// Of eight digits, the alpha is last after `#`, as on the web, and otherwise first, as Paint.NET
/// has it.
std::optional<Rgb> hex_color(std::string_view field) {
    const bool web = field.starts_with('#');
    if (web || field.starts_with('$')) field.remove_prefix(1);
    if (field.starts_with("0x") || field.starts_with("0X")) field.remove_prefix(2);
    if (field.ends_with(';')) field.remove_suffix(1);
    const bool shorthand = web && field.size() == 3;
    if ((!shorthand && field.size() != 6 && field.size() != 8) ||
        !std::ranges::all_of(field, is_hex_digit))
        return std::nullopt;
    const auto value = static_cast<Rgb>(parse_integer(fmt::format("0x{}", field)).value_or(0));
    if (shorthand) return pack_rgb(value >> 8U, value >> 4U & 15U, value & 15U) * 17;
    return (web && field.size() == 8 ? value >> 8U : value) & 0xFFFFFFU;
}

class PaletteReader {
public:
    void read(const TextLine& line) {
        const std::string first = line.first_word();
        if (format_ == Format::unknown && (first == "gimp" || first == "jasc-pal")) {
            format_ = first == "gimp" ? Format::gimp : Format::jasc;
        } else if (first.starts_with(';') || first.starts_with("//")) {
            return;
        } else if (format_ == Format::gimp) {
            const bool is_heading =
                is_letter(first[0]) && line.text().find(':') != std::string::npos;
            if (!first.starts_with('#') && !is_heading) add(decimal_color(line));
        } else if (format_ == Format::jasc) {
            read_jasc(line);
        } else {
            read_hex(line);
        }
    }

    Palette finish(const std::string& file_name) {
        if (palette_.colors.empty()) throw InputError({file_name}, "there are no colours in it");
        if (announced_ && *announced_ != std::ssize(palette_.colors)) {
            throw InputError(count_place_, fmt::format("the file announces {} colours, but has {}",
                                                       *announced_, palette_.colors.size()));
        }
        return std::move(palette_);
    }

private:
    enum class Format : std::uint8_t { unknown, gimp, jasc, hex };

    void add(Rgb color) {
        if (palette_.colors.size() == max_palette_colors)
            throw InputError(
                fmt::format("a palette may have at most {} colours", max_palette_colors));
        palette_.colors.push_back(to_codes(color, Palette::bits));
    }

    void read_jasc(const TextLine& line) {
        if (!std::exchange(has_version_, true)) return;
        if (announced_) {
            if (!line.first_word().starts_with('#')) add(decimal_color(line));
            return;
        }
        announced_ = parse_integer(trim(line.text()));
        count_place_ = line.place();
        if (!announced_) line.fail("expected the number of colours");
    }

    /// Colours up to the first word that is none: the rest is a name or a comment.
    void read_hex(const TextLine& line) {
        const auto fields = fields_of(line);
        const auto end = std::ranges::find_if_not(
            fields, [](std::string_view field) { return hex_color(field).has_value(); });
        std::for_each(fields.begin(), end,
                      [&](std::string_view field) { add(hex_color(field).value()); });
        if (end != fields.begin()) format_ = Format::hex;
        if (end != fields.begin() || fields.empty()) return;
        // "#12345" and "#12345g" are slips; "# sky" and "#sky" are comments.
        const bool comment =
            fields[0].starts_with('#') && std::ranges::count_if(fields[0], is_hex_digit) + 2 <
                                              std::max<std::ptrdiff_t>(std::ssize(fields[0]), 6);
        if (!comment)
            line.fail(
                "expected a colour such as #RRGGBB, or a first line 'GIMP Palette' or 'JASC-PAL'");
    }

    Format format_ = Format::unknown;
    Palette palette_;
    bool has_version_ = false;
    std::optional<std::int64_t> announced_;
    Place count_place_;
};

}  // namespace

Palette parse_palette(std::string_view bytes, const std::string& file_name) {
    PaletteReader reader;
    for_each_line(decode_text(bytes, file_name), file_name,
                  [&](const TextLine& line) { reader.read(line); });
    return reader.finish(file_name);
}

}  // namespace rasterlab
