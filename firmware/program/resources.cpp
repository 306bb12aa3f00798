#include "program/resources.hpp"

#include "support/embedded_file.hpp"
#include "support/text.hpp"

namespace rasterlab {

std::span<const EmbeddedFile> font_art();

namespace {

/// The art is strips of 16 glyphs side by side, from the space on, between comment lines.
Font font_from_art(std::string_view art) {
    constexpr int glyphs_per_strip = 16;
    constexpr int rows_per_strip = 9;
    Font font{.ascent = 7, .descent = 3, .glyphs = {}};
    int row = 0;
    for (const std::string_view line : split(art, '\n')) {
        if (line.empty() || line.starts_with(';')) continue;
        auto character = static_cast<char32_t>(' ' + row++ / rows_per_strip * glyphs_per_strip);
        for (const std::string_view dots : split_words(line)) {
            Glyph& glyph = font.glyphs[character++];
            glyph.offset = {0, -font.ascent};
            glyph.shape.width = int_size(dots);
            glyph.advance = glyph.shape.width + 1;
            ++glyph.shape.height;
            for (const char dot : dots) glyph.shape.bits.push_back(dot == '#' ? 1 : 0);
        }
    }
    return font;
}

}  // namespace

const Glyph* Font::glyph_for(char32_t character) const {
    const char32_t plain = character == U'\t' ? U' ' : plain_character(character);
    for (const char32_t candidate : {character, plain, replacement_character, U'?'}) {
        if (const auto found = glyphs.find(candidate); found != glyphs.end()) return &found->second;
    }
    return nullptr;
}

Point size_of(const Resource& picture) {
    if (const auto* image = std::get_if<Image>(&picture)) return {image->width, image->height};
    return {std::get<Bitmap>(picture).width, std::get<Bitmap>(picture).height};
}

const Palette& palette_of(const Resource& resource) {
    const auto* image = std::get_if<Image>(&resource);
    return image != nullptr ? image->palette : std::get<Palette>(resource);
}

std::int64_t resource_bytes(const Resource& resource) {
    if (const auto* text = std::get_if<std::string>(&resource)) return std::ssize(*text);
    if (const auto* bitmap = std::get_if<Bitmap>(&resource)) return std::ssize(bitmap->bits);
    if (const auto* mesh = std::get_if<Mesh>(&resource))
        return static_cast<std::int64_t>(mesh->vertices.size() * sizeof(Mesh::Vertex) +
                                         mesh->triangles.size() * sizeof(Mesh::Triangle));
    if (const auto* frames = std::get_if<Frames>(&resource))
        return static_cast<std::int64_t>(frames->pictures.size() * sizeof(Resource));
    std::size_t bytes = 0;
    if (const auto* font = std::get_if<Font>(&resource)) {
        for (const auto& [character, glyph] : font->glyphs)
            bytes += sizeof(Glyph) + glyph.shape.bits.size();
        return static_cast<std::int64_t>(bytes);
    }
    if (const auto* image = std::get_if<Image>(&resource))
        bytes = image->pixels.size() * sizeof(Pixel);
    return static_cast<std::int64_t>(bytes + palette_of(resource).colors.size() * sizeof(DacCodes));
}

const Font& builtin_font() {
    static const Font font = font_from_art(font_art().front().text);
    return font;
}

}  // namespace rasterlab
