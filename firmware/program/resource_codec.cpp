#include "program/resource_codec.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr std::uint32_t has_clear_pixels = 1;
constexpr std::uint32_t run_length_encoded = 2;
constexpr int run_bits = 8;  ///< holds the length less one

void put(Words& words, std::initializer_list<std::int64_t> values) {
    for (const std::int64_t value : values) words.push_back(static_cast<std::uint32_t>(value));
}

void put(Words& words, const std::string& text) {
    put_string(words, text);
}

void put(Words& words, const Bitmap& bitmap) {
    put(words, {bitmap.width, bitmap.height});
    BitWriter bits(words);
    for (const std::uint8_t bit : bitmap.bits) bits.put(bit, 1);
}

void put(Words& words, const Font& font) {
    put(words, {font.ascent, font.descent, int_size(font.glyphs)});
    for (const auto& [character, glyph] : font.glyphs) {
        put(words, {character, glyph.offset.x, glyph.offset.y, glyph.advance});
        put(words, glyph.shape);
    }
}

void put(Words& words, const Palette& palette) {
    put(words, {int_size(palette.colors)});
    BitWriter bits(words);
    for (const DacCodes& color : palette.colors) {
        for (const std::uint16_t level : color) bits.put(level, Palette::bits);
    }
}

void put(Words& words, const Frames& frames) {
    put(words, {int_size(frames.pictures)});
    for (const int picture : frames.pictures) put(words, {picture});
}

/// The words of an image after its size.
Words pixel_words(const Image& image) {
    const bool masked = !image.opaque.empty();
    const int depth = std::max(1, static_cast<int>(std::bit_width(std::ranges::max(image.pixels))));
    const auto put_entries = [&](Words& words, const std::vector<std::size_t>& entries) {
        BitWriter values(words);
        for (const std::size_t i : entries) values.put(image.pixels[i], depth);
        BitWriter mask(words);
        for (const std::size_t i : entries) mask.put(masked ? image.opaque[i] : 0, masked ? 1 : 0);
    };
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        const bool goes_on = i > 0 && i - starts.back() < (1U << run_bits) &&
                             image.pixels[i] == image.pixels[i - 1] &&
                             (!masked || image.opaque[i] == image.opaque[i - 1]);
        if (!goes_on) starts.push_back(i);
    }
    const std::uint32_t flags = masked ? has_clear_pixels : 0;
    Words runs;
    put(runs, {depth, flags | run_length_encoded, int_size(starts)});
    put_entries(runs, starts);
    BitWriter lengths(runs);
    for (std::size_t i = 0; i < starts.size(); ++i) {
        const std::size_t end = i + 1 < starts.size() ? starts[i + 1] : image.pixels.size();
        lengths.put(static_cast<std::uint32_t>(end - starts[i] - 1), run_bits);
    }
    starts.resize(image.pixels.size());
    std::iota(starts.begin(), starts.end(), 0U);
    Words packed;
    put(packed, {depth, flags, int_size(starts)});
    put_entries(packed, starts);
    return runs.size() < packed.size() ? runs : packed;
}

void put(Words& words, const Image& image) {
    put(words, {image.width, image.height});
    std::ranges::copy(pixel_words(image), std::back_inserter(words));
    put(words, image.palette);
}

void put(Words& words, const Mesh& mesh) {
    put(words, {mesh.is_textured ? 1 : 0, int_size(mesh.vertices), int_size(mesh.triangles)});
    for (const Mesh::Vertex& vertex : mesh.vertices) {
        put(words, {vertex.position[0], vertex.position[1], vertex.position[2]});
        BitWriter bits(words);
        for (const std::int16_t part : vertex.normal)
            bits.put(static_cast<std::uint32_t>(part), Mesh::normal_bits);
        if (mesh.is_textured) put(words, {vertex.texture[0], vertex.texture[1]});
    }
    for (const Mesh::Triangle& triangle : mesh.triangles)
        words.insert(words.end(), triangle.begin(), triangle.end());
}

Bitmap read_bitmap(WordReader& reader, int least_side, int most_side) {
    Bitmap bitmap;
    bitmap.width = reader.number("a bitmap's width", least_side, most_side);
    bitmap.height = reader.number("a bitmap's height", least_side, most_side);
    reader.unpack(std::int64_t{bitmap.width} * bitmap.height, 1, [&](std::uint32_t bit) {
        bitmap.bits.push_back(static_cast<std::uint8_t>(bit));
    });
    return bitmap;
}

Font read_font(WordReader& reader) {
    const auto measure = [&](const char* what) {
        return reader.number(what, -max_glyph_side, max_glyph_side);
    };
    Font font;
    font.ascent = measure("the ascent");
    font.descent = measure("the descent");
    for (std::size_t left = reader.count("the number of glyphs"); left > 0; --left) {
        Glyph& glyph =
            font.glyphs[static_cast<char32_t>(reader.number("a character", 0, 0x10FFFF))];
        glyph.offset.x = measure("a glyph's offset");
        glyph.offset.y = measure("a glyph's offset");
        glyph.advance = measure("a glyph's advance");
        glyph.shape = read_bitmap(reader, 0, max_glyph_side);
    }
    return font;
}

Palette read_palette(WordReader& reader) {
    Palette palette;
    palette.colors.resize(to_size(reader.number("the number of colours", 0, max_palette_colors)));
    std::size_t next = 0;
    reader.unpack(3 * std::ssize(palette.colors), Palette::bits, [&](std::uint32_t level) {
        palette.colors[next / 3][next % 3] = static_cast<std::uint16_t>(level);
        ++next;
    });
    return palette;
}

void expand_runs(WordReader& reader, Image& image) {
    const std::vector<Pixel> values = std::exchange(image.pixels, {});
    const std::vector<std::uint8_t> mask = std::exchange(image.opaque, {});
    std::size_t run = 0;
    reader.unpack(std::ssize(values), run_bits, [&](std::uint32_t extra) {
        if (image.pixels.size() + extra >= to_size(image.width) * to_size(image.height))
            reader.fail("an image's runs are too long");
        image.pixels.insert(image.pixels.end(), extra + 1, values[run]);
        if (!mask.empty()) image.opaque.insert(image.opaque.end(), extra + 1, mask[run]);
        ++run;
    });
}

Image read_image(WordReader& reader) {
    Image image;
    image.width = reader.number("an image's width", 1, max_image_side);
    image.height =
        reader.number("an image's height", 1,
                      std::min<std::int64_t>(max_image_side, max_image_pixels / image.width));
    const std::int64_t pixels = std::int64_t{image.width} * image.height;
    const std::size_t left_before = reader.left();
    const int depth = reader.number("an image's depth", 1, 32);
    const auto flags = static_cast<std::uint32_t>(reader.number("an image's flags", 0, 3));
    const int entries = reader.number("an image's entry count", 1, pixels);
    reader.unpack(entries, depth, [&](Pixel value) { image.pixels.push_back(value); });
    if ((flags & has_clear_pixels) != 0) {
        reader.unpack(entries, 1, [&](std::uint32_t bit) {
            image.opaque.push_back(static_cast<std::uint8_t>(bit));
        });
    }
    if ((flags & run_length_encoded) != 0) expand_runs(reader, image);
    if (std::ssize(image.pixels) != pixels) reader.fail("an image has too few pixels");
    image.stored_words = static_cast<std::int64_t>(left_before - reader.left());
    image.palette = read_palette(reader);
    return image;
}

Mesh::Vertex read_mesh_vertex(WordReader& reader, bool is_textured) {
    Mesh::Vertex vertex;
    for (std::int32_t& part : vertex.position) part = static_cast<std::int32_t>(reader.word());
    std::size_t next = 0;
    reader.unpack(std::ssize(vertex.normal), Mesh::normal_bits, [&](std::uint32_t bits) {
        constexpr int spare_bits = 32 - Mesh::normal_bits;
        vertex.normal[next++] =
            static_cast<std::int16_t>(static_cast<std::int32_t>(bits << spare_bits) >> spare_bits);
    });
    if (is_textured) {
        for (std::int32_t& part : vertex.texture) part = static_cast<std::int32_t>(reader.word());
    }
    return vertex;
}

Mesh read_mesh(WordReader& reader) {
    Mesh mesh;
    mesh.is_textured = reader.number("a mesh's flags", 0, 1) != 0;
    const int vertices = reader.number("the number of vertices", 1, max_mesh_vertices);
    const int triangles = reader.number("the number of triangles", 1, max_mesh_triangles);
    for (int i = 0; i < vertices; ++i)
        mesh.vertices.push_back(read_mesh_vertex(reader, mesh.is_textured));
    for (int i = 0; i < triangles; ++i) {
        for (std::uint32_t& index : mesh.triangles.emplace_back())
            index = static_cast<std::uint32_t>(reader.number("a vertex's index", 0, vertices - 1));
    }
    return mesh;
}

Frames read_frames(WordReader& reader) {
    Frames frames;
    for (int left = reader.number("the number of frames", 1, max_frames_of_picture); left > 0;
         --left)
        frames.pictures.push_back(reader.number("a frame", 0, std::numeric_limits<int>::max()));
    return frames;
}

Resource read_resource(std::size_t kind, WordReader& reader) {
    switch (kind) {
        case 0: return read_string(reader);
        case 1: return read_bitmap(reader, 1, max_bitmap_side);
        case 2: return read_font(reader);
        case 3: return read_image(reader);
        case 4: return read_palette(reader);
        case 5: return read_mesh(reader);
        default: return read_frames(reader);
    }
}

}  // namespace

void put_string(Words& words, std::string_view text) {
    put(words, {int_size(text)});
    BitWriter bytes(words);
    for (const char c : text) bytes.put(static_cast<unsigned char>(c), 8);
}

std::string read_string(WordReader& reader) {
    std::string text;
    reader.unpack(reader.number("a string's length", 0, max_text_bytes), 8,
                  [&](std::uint32_t byte) { text += static_cast<char>(byte); });
    for (std::string_view rest = text; !rest.empty();) {
        if (!take_character(rest)) reader.fail("a string is not UTF-8");
    }
    return text;
}

Words encode_resource(const Resource& resource) {
    Words words;
    std::visit([&](const auto& held) { put(words, held); }, resource);
    return words;
}

Resource decode_resource(std::size_t kind, WordReader reader) {
    Resource resource = read_resource(kind, reader);
    if (reader.left() != 0) reader.fail("a resource has words left over");
    return resource;
}

void measure_storage(Image& image) {
    image.stored_words = std::ssize(pixel_words(image));
}

}  // namespace rasterlab
