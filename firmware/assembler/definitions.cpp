#include "assembler/definitions.hpp"

#include <fmt/format.h>

#include "assembler/lexer.hpp"
#include "color/color_wiring.hpp"
#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

void require(bool holds, const Statement& statement, const char* form) {
    if (!holds) throw StatementError{statement.head.at, fmt::format("expected {}", form)};
}

/// A file may be named several times, and is warned of once.
template <typename Content>
Content noting_warnings(Loaded<Content> loaded, Program& program) {
    for (const Diagnostic& warning : loaded.warnings) {
        if (std::ranges::none_of(program.warnings, [&](const Diagnostic& earlier) {
                return earlier.place.file == warning.place.file &&
                       earlier.message == warning.message;
            }))
            program.warnings.push_back(warning);
    }
    return std::move(loaded.content);
}

}  // namespace

Resource Definitions::make(const Statement& statement) {
    const std::vector<Tokens> operands = split_operands(parsed_.tokens_of(statement));
    switch (statement.kind) {
        case Statement::Kind::font: return font(statement, operands);
        case Statement::Kind::image: return image(statement, operands);
        case Statement::Kind::palette:
            return checked_against_table(palette(statement, operands), statement);
        case Statement::Kind::ramp:
            return checked_against_table(ramp(statement, operands), statement);
        case Statement::Kind::mesh: return mesh(statement, operands);
        case Statement::Kind::picture: return picture(statement, operands);
        default: return parsed_.blocks[to_size(statement.block)];
    }
}

std::string Definitions::path_of(Tokens operand) {
    const OperandSpec wanted{.kind = OperandSpec::Kind::text};
    const Value value = symbols_.evaluate(operand, &wanted);
    if (value.kind != Value::Kind::resource ||
        !fits(wanted, program_.resources[to_size(value.number)])) {
        throw StatementError{operand.front().at, "expected a file's name, in double quotes"};
    }
    return files_.resolve(std::get<std::string>(program_.resources[to_size(value.number)]),
                          parsed_.sources->name(operand.front().at.file));
}

Font Definitions::font(const Statement& statement, OperandList operands) {
    require(operands.size() == 1 || operands.size() == 2, statement,
            R"(.font NAME, "file"[, pixel size])");
    const int size = operands.size() == 2
                         ? symbols_.number(operands[1], 1, max_glyph_side / 2, "the pixel size")
                         : 0;
    return noting_warnings(files_.read_font(path_of(operands[0]), size), program_);
}

void Definitions::apply_image_option(Tokens operand, ImageOptions& options) {
    constexpr int ways_to_pick_colors = 3;
    // As keywords of a resource, the words are negative: in the order of `Colors`, then `Dither`.
    const OperandSpec spec{.kind = OperandSpec::Kind::palette,
                           .words = {{"median_cut", -1},
                                     {"popularity", -2},
                                     {"bit_cut", -3},
                                     {"threshold", -4},
                                     {"ordered", -5},
                                     {"floyd_steinberg", -6}}};
    const Value value = symbols_.evaluate(operand, &spec);
    if (value.kind != Value::Kind::resource) {
        options.most_colors =
            symbols_.number(operand, 2, max_palette_colors, "the number of colours");
    } else if (const int word = -1 - value.number; word >= ways_to_pick_colors) {
        options.dither = static_cast<ImageOptions::Dither>(word - ways_to_pick_colors);
    } else if (word >= 0) {
        options.colors = static_cast<ImageOptions::Colors>(word);
    } else if (const Resource& resource = program_.resources[to_size(value.number)];
               fits(spec, resource)) {
        options.palette = palette_of(resource);
    } else {
        throw StatementError{operand.front().at,
                             fmt::format("expected a palette or one of the image's options, not {}",
                                         symbols_.describe(value))};
    }
}

Image Definitions::image(const Statement& statement, OperandList operands) {
    require(!operands.empty(), statement, R"(.image NAME, "file"[, options])");
    ImageOptions options;
    for (const Tokens operand : operands.subspan(1)) apply_image_option(operand, options);
    Image result =
        noting_warnings(files_.read_image(path_of(operands[0]), options, machine_), program_);
    measure_storage(result);
    return result;
}

Image Definitions::picture(const Statement& statement, OperandList operands) {
    using Limits = std::numeric_limits<std::int32_t>;
    require(operands.size() % 2 == 0, statement, ".picture NAME[, 'character', value, ...]");
    std::map<Pixel, Pixel> legend;
    for (std::size_t i = 0; i < operands.size(); i += 2) {
        const auto character =
            static_cast<Pixel>(symbols_.number(operands[i], '!', 0x10FFFF, "the character's code"));
        legend[character] = static_cast<Pixel>(
            symbols_.number(operands[i + 1], Limits::min(), Limits::max(), "a pixel's value"));
    }
    Image image = std::get<Image>(parsed_.blocks[to_size(statement.block)]);
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        const auto listed = legend.find(image.pixels[i]);
        const std::optional<Pixel> value =
            listed != legend.end() ? listed->second : value_of_symbol(image.pixels[i]);
        if (!value && image.pixels[i] != '.') {
            std::string character;
            append_utf8(character, image.pixels[i]);
            throw StatementError{
                statement.head.at,
                fmt::format("row {0} has '{1}', which has no value; add one here, as in '{1}', 15",
                            i / to_size(image.width) + 1, character)};
        }
        image.opaque.push_back(value ? 1 : 0);
        image.pixels[i] = value.value_or(0) & low_bits(machine_.table_planes());
    }
    if (std::ranges::count(image.opaque, 0) == 0) image.opaque.clear();
    measure_storage(image);
    return image;
}

Mesh Definitions::mesh(const Statement& statement, OperandList operands) {
    require(operands.size() == 1 || operands.size() == 2, statement,
            R"(.mesh NAME, "file"[, size])");
    const int size = operands.size() == 2
                         ? symbols_.number(operands[1], 1, max_mesh_size, "the size")
                         : default_mesh_size;
    return noting_warnings(files_.read_mesh(path_of(operands[0]), size), program_);
}

DacCodes Definitions::color(Tokens operand) {
    return to_codes(static_cast<Rgb>(symbols_.number(operand, 0, 0xFFFFFF, "a colour 0xRRGGBB")),
                    Palette::bits);
}

Palette Definitions::palette(const Statement& statement, OperandList operands) {
    require(!operands.empty() && operands.size() <= max_palette_colors, statement,
            R"(.palette NAME, "file" or .palette NAME, 0xRRGGBB, ...)");
    if (operands.size() == 1 && symbols_.evaluate(operands[0]).kind == Value::Kind::resource)
        return noting_warnings(files_.read_palette(path_of(operands[0])), program_);
    Palette result;
    for (const Tokens operand : operands) result.colors.push_back(color(operand));
    return result;
}

/// Equal steps of light on the machine's tube, not of voltage.
Palette Definitions::ramp(const Statement& statement, OperandList operands) {
    require(operands.size() == 3, statement, ".ramp NAME, count, 0xRRGGBB, 0xRRGGBB");
    const int count = symbols_.number(operands[0], 2, max_palette_colors, "the number of colours");
    const DacCodes from = color(operands[1]);
    const DacCodes to = color(operands[2]);
    Palette result{std::vector<DacCodes>(to_size(count))};
    for (std::size_t gun = 0; gun < from.size(); ++gun) {
        const double gamma = machine_.gamma_of(gun);
        for (int i = 0; i < count; ++i) {
            const double light =
                std::lerp(std::pow(from[gun], gamma), std::pow(to[gun], gamma), i / (count - 1.0));
            result.colors[to_size(i)][gun] =
                static_cast<std::uint16_t>(std::lround(std::pow(light, 1 / gamma)));
        }
    }
    return result;
}

Palette Definitions::checked_against_table(Palette palette, const Statement& statement) {
    const int entries = ColorWiring(machine_).table_entries();
    if (int_size(palette.colors) > entries) {
        program_.warnings.push_back(
            {parsed_.sources->place(statement.head.at),
             fmt::format("the palette has {} colours, but this machine's lookup table has {} "
                         "entries; the rest are not loaded",
                         palette.colors.size(), entries),
             true});
    }
    return palette;
}

}  // namespace rasterlab
