#include "program/tile_shapes.hpp"

#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

/// The part `box` of what `dot(index)` gives for a picture of `size`, with zeros outside.
template <typename T, typename Dot>
std::vector<T> cut_out(Point size, Rect box, const Dot& dot) {
    std::vector<T> part(to_size(box.width) * to_size(box.height));
    const Rect inside = intersect(box, {0, 0, size.x, size.y});
    for (int y = inside.top(); y < inside.bottom(); ++y) {
        for (int x = inside.left(); x < inside.right(); ++x)
            part[to_size((y - box.y) * box.width + x - box.x)] =
                dot(to_size(y) * to_size(size.x) + to_size(x));
    }
    return part;
}

}  // namespace

Pattern pattern_of(const Bitmap& bitmap, Rect box) {
    return {cut_out<std::uint8_t>({bitmap.width, bitmap.height}, box,
                                  [&](std::size_t i) { return bitmap.bits[i]; }),
            {}};
}

Pattern pattern_of(const Image& image, Rect box) {
    const Point size{image.width, image.height};
    return {cut_out<std::uint8_t>(size, box,
                                  [&](std::size_t i) {
                                      return image.opaque.empty() ? std::uint8_t{1}
                                                                  : image.opaque[i];
                                  }),
            cut_out<Pixel>(size, box, [&](std::size_t i) { return image.pixels[i]; })};
}

Resource part_of(const Resource& picture, Rect box) {
    if (const auto* bitmap = std::get_if<Bitmap>(&picture))
        return Bitmap{box.width, box.height, pattern_of(*bitmap, box).opaque};
    const auto& whole = std::get<Image>(picture);
    Pattern cut = pattern_of(whole, box);
    if (std::ranges::count(cut.opaque, 0) == 0) cut.opaque.clear();
    Image part{box.width, box.height, std::move(cut.values), std::move(cut.opaque), whole.palette};
    measure_storage(part);
    return part;
}

Pattern pattern_of(const Glyph& glyph, const Font& font, Point cell_size) {
    const Bitmap& shape = glyph.shape;
    const auto has_ink = [&](int y) { return std::ranges::count(shape.row(y), 0) < shape.width; };
    int first = 0;
    int end = shape.height;
    while (first < end && !has_ink(first)) ++first;
    while (first < end && !has_ink(end - 1)) --end;
    const int top = font.ascent + glyph.offset.y;
    const int raised = std::max(0, std::min(top + end - cell_size.y, top + first));
    return pattern_of(shape, {-glyph.offset.x, raised - top, cell_size.x, cell_size.y});
}

void load_builtin_tiles(const FramebufferConfig& buffer, Hardware& hardware) {
    const Point size{buffer.cell_width, buffer.cell_height};
    for (const auto& [code, glyph] : builtin_font().glyphs) {
        if (std::cmp_less(std::uint32_t{code}, buffer.tiles))
            hardware.set_tile(static_cast<int>(code), pattern_of(glyph, builtin_font(), size));
    }
}

}  // namespace rasterlab
