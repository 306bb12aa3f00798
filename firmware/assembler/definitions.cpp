#include "assembler/definitions.hpp"

#include <fmt/format.h>

#include "assembler/lexer.hpp"
#include "color/color_wiring.hpp"
#include "program/resource_codec.hpp"
#include "program/tile_shapes.hpp"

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

int Definitions::define(const Statement& statement) {
    return add(make(statement), statement);
}

int Definitions::add(Resource resource, const Statement& statement) {
    bytes_ += resource_bytes(resource);
    if (bytes_ > max_resource_bytes) {
        errors_.give_up(
            statement.head.at,
            fmt::format("fonts, images, palettes and meshes are past the limit of {} MiB in all",
                        max_resource_bytes >> 20));
    }
    program_.resources.push_back(std::move(resource));
    return int_size(program_.resources) - 1;
}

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
        case Statement::Kind::crop: return crop(statement, operands);
        case Statement::Kind::frames: return frames(statement, operands);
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

int Definitions::picture_named(Tokens operand) {
    const Value value = symbols_.evaluate(operand);
    if (value.kind != Value::Kind::resource ||
        !is_picture(program_.resources[to_size(value.number)]))
        throw StatementError{operand.front().at, "expected the name of an image or a bitmap, not " +
                                                     symbols_.describe(value)};
    return value.number;
}

Resource Definitions::crop(const Statement& statement, OperandList operands) {
    require(operands.size() == 5, statement, ".crop NAME, IMAGE, x, y, w, h");
    const int picture = picture_named(operands[0]);
    const Point size = size_of(program_.resources[to_size(picture)]);
    const auto side = [&](std::size_t i, int low, int high, const char* what) {
        return symbols_.number(
            operands[i], low, high,
            fmt::format("in this picture of {}x{}, the crop's {}", size.x, size.y, what));
    };
    const Point corner{side(1, 0, size.x - 1, "x"), side(2, 0, size.y - 1, "y")};
    const Rect box{corner.x, corner.y, side(3, 1, size.x - corner.x, "width"),
                   side(4, 1, size.y - corner.y, "height")};
    return part_of(program_.resources[to_size(picture)], box);
}

/// A sheet is cut as Tiled cuts a tile set: what is left at the right and the bottom is not used.
Frames Definitions::frames(const Statement& statement, OperandList operands) {
    const char* form =
        ".frames NAME, SHEET, w, h[, margin[, spacing]] or .frames NAME, PICTURE, ...";
    require(!operands.empty() && operands.size() <= max_frames_of_picture, statement, form);
    Frames result;
    if (operands.size() == 1 || symbols_.evaluate(operands[1]).kind == Value::Kind::resource) {
        for (const Tokens operand : operands) result.pictures.push_back(picture_named(operand));
        return result;
    }
    require(operands.size() >= 3 && operands.size() <= 5, statement, form);
    const int sheet = picture_named(operands[0]);
    const Point size = size_of(program_.resources[to_size(sheet)]);
    const auto gap = [&](std::size_t i, int most, const char* what) {
        return i < operands.size() ? symbols_.number(operands[i], 0, most, what) : 0;
    };
    const int margin = gap(3, std::min(size.x, size.y) - 1, "the margin");
    const int spacing = gap(4, max_image_side, "the spacing");
    const int width = symbols_.number(operands[1], 1, size.x - margin, "a frame's width");
    const int height = symbols_.number(operands[2], 1, size.y - margin, "a frame's height");
    for (int y = margin; y + height <= size.y; y += height + spacing) {
        for (int x = margin; x + width <= size.x; x += width + spacing) {
            if (result.pictures.size() == max_frames_of_picture)
                throw StatementError{
                    statement.head.at,
                    fmt::format("a sheet may have at most {} frames", max_frames_of_picture)};
            result.pictures.push_back(
                add(part_of(program_.resources[to_size(sheet)], {x, y, width, height}), statement));
        }
    }
    return result;
}

Mesh Definitions::mesh(const Statement& statement, OperandList operands) {
    const char* form = R"(.mesh NAME, "file"[, size or the name of an earlier .mesh])";
    require(operands.size() == 1 || operands.size() == 2, statement, form);
    MeshFit fit;
    if (const Value other = symbols_.evaluate(operands.back());
        operands.size() == 2 && other.kind == Value::Kind::resource) {
        require(fits_.contains(other.number), statement, form);
        fit = fits_[other.number];
    } else if (operands.size() == 2) {
        fit.size = symbols_.number(operands[1], 1, max_mesh_size, "the size");
    }
    FittedMesh read = noting_warnings(files_.read_mesh(path_of(operands[0]), fit), program_);
    fits_[int_size(program_.resources)] = read.fit;
    return std::move(read.mesh);
}

WordTable Definitions::words(const Statement& statement) {
    const std::vector<Tokens> operands = split_operands(parsed_.tokens_of(statement));
    require(operands.size() == 1, statement, R"(.words "file")");
    return noting_warnings(files_.read_words(path_of(operands[0])), program_);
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
