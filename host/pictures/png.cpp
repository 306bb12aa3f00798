#include <png.h>

#include <bit>
#include <cstring>

#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

/// Samples are taken as they are stored: a frame buffer knows no colour profile.
class PngReader {
public:
    PngReader(std::string_view bytes, const std::string& file_name)
        : rest_(bytes), file_name_(file_name) {
        png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                      [](png_structp /*png*/, png_const_charp /*warning*/) {});
        info_ = png_create_info_struct(png_);
        if (info_ == nullptr) throw std::bad_alloc();
        png_set_read_fn(png_, this, on_read);
    }
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;

    Picture read() {
        guarded([&] { png_read_info(png_, info_); });
        Picture picture = blank_picture(png_get_image_width(png_, info_),
                                        png_get_image_height(png_, info_), file_name_);
        const bool indexed = png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE;
        const std::size_t row_bytes = to_size(picture.colors.width()) * (indexed ? 1 : 8);
        std::vector<std::uint8_t> samples(row_bytes * to_size(picture.colors.height()));
        std::vector<png_bytep> rows;
        for (std::size_t offset = 0; offset < samples.size(); offset += row_bytes)
            rows.push_back(&samples[offset]);
        guarded([&] {
            if (indexed) {
                png_set_packing(png_);
            } else {
                png_set_expand_16(png_);
                png_set_gray_to_rgb(png_);
                png_set_add_alpha(png_, 0xFFFF, PNG_FILLER_AFTER);
            }
            png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
            png_read_image(png_, rows.data());
        });
        if (indexed) {
            picture.indices = std::move(samples);
            look_up_colors(picture);
        } else {
            unpack_colors(samples, picture);
        }
        if (std::ranges::count(picture.opaque, 0) == 0) picture.opaque.clear();
        return picture;
    }

private:
    /// libpng leaves by longjmp, so `step` must own nothing.
    template <typename Step>
    [[gnu::noinline]] void guarded(const Step& step) {
        if (setjmp(png_jmpbuf(png_)) != 0)
            throw InputError({file_name_}, "the PNG is damaged: " + error_);
        step();
    }

    static void on_error(png_structp png, png_const_charp message) {
        static_cast<PngReader*>(png_get_error_ptr(png))->error_ = message;
        png_longjmp(png, 1);
    }

    static void on_read(png_structp png, png_bytep bytes, std::size_t count) {
        std::string_view& rest = static_cast<PngReader*>(png_get_io_ptr(png))->rest_;
        if (count > rest.size()) png_error(png, "it is cut short");
        std::memcpy(bytes, rest.data(), count);
        rest.remove_prefix(count);
    }

    static void unpack_colors(std::span<const std::uint8_t> samples, Picture& picture) {
        for (DacCodes& color : picture.colors.cells()) {
            for (std::size_t gun = 0; gun < color.size(); ++gun)
                color[gun] =
                    static_cast<std::uint16_t>(samples[2 * gun] << 8U | samples[2 * gun + 1]);
            picture.add_alpha(samples[6]);
            samples = samples.subspan(8);
        }
    }

    void look_up_colors(Picture& picture) const {
        png_colorp entries = nullptr;
        png_bytep alphas = nullptr;
        int count = 0;
        int alpha_count = 0;
        png_get_PLTE(png_, info_, &entries, &count);
        png_get_tRNS(png_, info_, &alphas, &alpha_count, nullptr);
        std::vector<Rgb> palette;
        for (const png_color& entry : std::span(entries, to_size(count)))
            palette.push_back(pack_rgb(entry.red, entry.green, entry.blue));
        for (const std::uint8_t index : picture.indices)
            picture.add_alpha(index < alpha_count ? alphas[index] : 0xFF);
        apply_palette(picture, palette, Findings(file_name_));
    }

    std::string_view rest_;
    const std::string& file_name_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
    std::string error_;
};

bool is_animated_png(std::string_view bytes) {
    constexpr std::size_t framing = 12;  // length, name and checksum
    for (std::size_t chunk = 8; chunk + framing <= bytes.size();
         chunk += framing + big_endian(bytes, chunk, 4)) {
        if (bytes.substr(chunk + 4, 4) == "acTL") return true;
    }
    return false;
}

}  // namespace

Picture parse_png(std::string_view bytes, const std::string& file_name) {
    Picture picture = PngReader(bytes, file_name).read();
    if (is_animated_png(bytes))
        picture.warnings.push_back(
            {{file_name}, "the PNG is animated; only its still picture is read", true});
    return picture;
}

std::string encode_png(const Grid<Rgb>& picture) {
    std::vector<std::uint8_t> samples;
    samples.reserve(3 * picture.cells().size());
    for (const Rgb color : picture.cells())
        samples.insert(samples.end(), {channel(color, 0), channel(color, 1), channel(color, 2)});
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = static_cast<png_uint_32>(picture.width());
    image.height = static_cast<png_uint_32>(picture.height());
    image.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, samples.data(), 0, nullptr) == 0)
        throw std::bad_alloc();
    bytes.resize(size);
    return bytes;
}

}  // namespace rasterlab
