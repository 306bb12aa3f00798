#include "pictures/gif_writer.hpp"

#include <gif_lib.h>

#include <bit>
#include <unordered_map>

#include "pictures/palette_choice.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t gif_colors = 256;

void check_gif(int status) {
    if (status != GIF_OK) throw InputError("the GIF could not be made");
}

/// At least one pixel.
Rect changed_box(const Grid<Rgb>& before, const Grid<Rgb>& after) {
    if (before.bounds() != after.bounds()) return after.bounds();
    Point low{after.width(), after.height()};
    Point high;
    for (int y = 0; y < after.height(); ++y) {
        for (int x = 0; x < after.width(); ++x) {
            if (before[{x, y}] == after[{x, y}]) continue;
            low = {std::min(low.x, x), std::min(low.y, y)};
            high = {std::max(high.x, x), y};
        }
    }
    return low.x > high.x ? Rect{0, 0, 1, 1}
                          : Rect{low.x, low.y, high.x - low.x + 1, high.y - low.y + 1};
}

struct IndexedBox {
    IndexedBox(const Grid<Rgb>& picture, Rect box) {
        for (int y = box.top(); y < box.bottom(); ++y) {
            for (int x = box.left(); x < box.right(); ++x) index_of.try_emplace(picture[{x, y}], 0);
        }
        is_reduced = index_of.size() > gif_colors;
        if (is_reduced) {
            reduce(picture, box);
            return;
        }
        for (const auto& [color, index] : index_of) colors.push_back(color);
        std::ranges::sort(colors);
        for (std::size_t i = 0; i < colors.size(); ++i)
            index_of[colors[i]] = static_cast<std::uint8_t>(i);
    }

    void reduce(const Grid<Rgb>& picture, Rect box) {
        Picture part{Grid<DacCodes>(box.width, box.height), {}, {}, {}};
        for (int y = 0; y < box.height; ++y) {
            for (int x = 0; x < box.width; ++x)
                part.colors[{x, y}] = to_codes(picture[{box.x + x, box.y + y}], Palette::bits);
        }
        const Palette palette = median_cut_palette(part, gif_colors);
        for (const DacCodes& color : palette.colors) colors.push_back(to_rgb(color, Palette::bits));
        const NearestColor nearest(palette);
        for (auto& [color, index] : index_of) {
            const DacCodes codes = to_codes(color, Palette::bits);
            index = static_cast<std::uint8_t>(
                nearest.find({1.0 * codes[0], 1.0 * codes[1], 1.0 * codes[2]}));
        }
    }

    std::vector<Rgb> colors;
    std::unordered_map<Rgb, std::uint8_t> index_of;
    bool is_reduced = false;
};

}  // namespace

GifWriter::GifWriter(int width, int height)
    : gif_(EGifOpen(
          this,
          [](GifFileType* gif, const GifByteType* bytes, int count) {
              static_cast<GifWriter*>(gif->UserData)
                  ->bytes_.append(std::bit_cast<const char*>(bytes), to_size(count));
              return count;
          },
          nullptr)) {
    if (gif_ == nullptr) throw std::bad_alloc();
    EGifSetGifVersion(gif_, true);
    check_gif(EGifPutScreenDesc(gif_, width, height, 8, 0, nullptr));
    constexpr std::string_view application = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> repeat_for_ever{1, 0, 0};
    check_gif(EGifPutExtensionLeader(gif_, APPLICATION_EXT_FUNC_CODE));
    check_gif(EGifPutExtensionBlock(gif_, int_size(application), application.data()));
    check_gif(EGifPutExtensionBlock(gif_, int_size(repeat_for_ever), repeat_for_ever.data()));
    check_gif(EGifPutExtensionTrailer(gif_));
}

GifWriter::~GifWriter() {
    if (gif_ != nullptr) EGifCloseFile(gif_, nullptr);
}

void GifWriter::finish() {
    check_gif(EGifCloseFile(std::exchange(gif_, nullptr), nullptr));
}

void GifWriter::add(const Grid<Rgb>& picture, Delay delay) {
    constexpr Delay longest{60'000};  // it has 16 bits
    for (; delay > Delay::zero(); delay -= longest) {
        put_box(picture, changed_box(last_, picture), std::min(delay, longest));
        last_ = picture;
    }
}

void GifWriter::put_box(const Grid<Rgb>& picture, Rect box, Delay delay) {
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, static_cast<int>(delay.count()),
                                       NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check_gif(
        EGifPutExtension(gif_, GRAPHICS_EXT_FUNC_CODE, int_size(extension), extension.data()));

    const IndexedBox indexed(picture, box);
    has_lost_colors_ |= indexed.is_reduced;
    std::vector<GifColorType> table(std::max<std::size_t>(2, std::bit_ceil(indexed.colors.size())));
    std::ranges::transform(indexed.colors, table.begin(), [](Rgb color) {
        return GifColorType{static_cast<GifByteType>(color >> 16U),
                            static_cast<GifByteType>(color >> 8U), static_cast<GifByteType>(color)};
    });
    const ColorMapObject map{int_size(table), std::countr_zero(table.size()), false, table.data()};
    check_gif(EGifPutImageDesc(gif_, box.x, box.y, box.width, box.height, false, &map));
    std::vector<GifPixelType> row(to_size(box.width));
    for (int y = box.top(); y < box.bottom(); ++y) {
        for (int x = 0; x < box.width; ++x)
            row[to_size(x)] = indexed.index_of.at(picture[{box.x + x, y}]);
        check_gif(EGifPutLine(gif_, row.data(), box.width));
    }
}

}  // namespace rasterlab
