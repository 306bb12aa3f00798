#include "files/palette_file.hpp"

#include <fmt/format.h>

#include "files/binary_palette.hpp"
#include "files/hex_palette.hpp"
#include "files/input.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {
namespace {

/// Red, green and blue in decimal. An alpha column or a name may follow.
Rgb decimal_color(const TextLine& line, Findings& findings) {
    const auto fields = palette_fields(line);
    if (fields.size() < 3) line.fail("expected red, green and blue, each from 0 to 255");
    const auto level = [&](std::string_view field) {
        const auto value = parse_integer(field);
        if (!value || *value < 0 || *value > 255)
            line.fail(fmt::format("'{}' is not a whole number from 0 to 255", field), field);
        return static_cast<std::uint32_t>(*value);
    };
    if (const auto alpha = fields.size() > 3 ? parse_integer(fields[3]) : std::nullopt;
        alpha && alpha != 255)
        findings.warn(
            "alpha", line.place(),
            fmt::format("the {} after this colour, an alpha or a name, is ignored", *alpha));
    return pack_rgb(level(fields[0]), level(fields[1]), level(fields[2]));
}

bool is_remark(const TextLine& line) {
    const std::string first = line.first_word();
    return first.starts_with(';') || first.starts_with("//") || first.starts_with('#');
}

/// GIMP's and JASC's palettes.
class DecimalPaletteReader {
public:
    explicit DecimalPaletteReader(Findings& findings) : findings_(findings) {}

    void read(const TextLine& line) {
        if (is_remark(line) || format_ == Format::other) return;
        const std::string first = line.first_word();
        if (format_ == Format::unknown) {
            format_ = first == "jasc-pal" ? Format::jasc : Format::other;
            if (first == "gimp") format_ = Format::gimp;
        } else if (format_ == Format::jasc) {
            read_jasc(line);
        } else if (!is_letter(first[0]) || line.text().find(':') == std::string::npos) {
            add(line);
        }
    }

    /// Nothing if the file is of neither kind.
    std::optional<std::vector<Rgb>> finish() {
        if (format_ != Format::gimp && format_ != Format::jasc) return std::nullopt;
        if (announced_ && *announced_ != std::ssize(colors_)) {
            throw InputError(count_place_, fmt::format("the file announces {} colours, but has {}",
                                                       *announced_, colors_.size()));
        }
        return std::move(colors_);
    }

private:
    enum class Format : std::uint8_t { unknown, gimp, jasc, other };

    void add(const TextLine& line) {
        check_palette_size(colors_.size() + 1);
        colors_.push_back(decimal_color(line, findings_));
    }

    void read_jasc(const TextLine& line) {
        if (!std::exchange(has_version_, true)) return;
        if (announced_) {
            add(line);
            return;
        }
        announced_ = parse_integer(trim(line.text()));
        count_place_ = line.place();
        if (!announced_) line.fail("expected the number of colours");
    }

    Findings& findings_;
    Format format_ = Format::unknown;
    std::vector<Rgb> colors_;
    bool has_version_ = false;
    std::optional<std::int64_t> announced_;
    Place count_place_;
};

std::vector<Rgb> palette_colors(std::string_view bytes, Findings& findings) {
    if (auto colors = parse_binary_palette(bytes, findings)) return std::move(*colors);
    std::string text = decode_text(bytes, findings.file_name());
    DecimalPaletteReader reader(findings);
    for_each_line(text, findings.file_name(), [&](const TextLine& line) { reader.read(line); });
    if (auto colors = reader.finish()) return std::move(*colors);
    return parse_hex_palette(std::move(text), findings);
}

}  // namespace

Loaded<Palette> parse_palette(std::string_view bytes, const std::string& file_name) {
    Findings findings(file_name);
    Palette palette;
    for (const Rgb color : palette_colors(bytes, findings))
        palette.colors.push_back(to_codes(color, Palette::bits));
    if (palette.colors.empty()) findings.fail("there are no colours in it");
    return {std::move(palette), findings.warnings()};
}

}  // namespace rasterlab
