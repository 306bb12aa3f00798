#include <gif_lib.h>

#include <algorithm>
#include <bit>
#include <memory>

#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

class GifReader {
public:
    GifReader(std::string_view bytes, Findings& findings) : rest_(bytes), findings_(findings) {
        int error = 0;
        gif_.reset(DGifOpen(this, on_read, &error));
        if (!gif_) fail(error);
    }

    Picture read() {
        if (!find_frame()) findings_.fail("the GIF has no picture");
        Picture picture = read_frame();
        try {
            if (find_frame()) findings_.warn("the GIF has further frames; only the first is read");
        } catch (const InputError&) {
            findings_.warn("the GIF is damaged or cut short after its first frame, which is read");
        }
        return picture;
    }

private:
    struct Closer {
        void operator()(GifFileType* gif) const { DGifCloseFile(gif, nullptr); }
    };

    static int on_read(GifFileType* gif, GifByteType* bytes, int count) {
        std::string_view& rest = static_cast<GifReader*>(gif->UserData)->rest_;
        const std::size_t copied = rest.copy(std::bit_cast<char*>(bytes), to_size(count));
        rest.remove_prefix(copied);
        return static_cast<int>(copied);
    }

    [[noreturn]] void fail(int error) const {
        const char* cause = rest_.empty() ? "it is cut short" : GifErrorString(error);
        findings_.fail(
            fmt::format("the GIF is damaged: {}", cause != nullptr ? cause : "bad data"));
    }
    void check(int status) const {
        if (status != GIF_OK) fail(gif_->Error);
    }

    /// False at the end of the file.
    bool find_frame() {
        for (GifRecordType type{};;) {
            check(DGifGetRecordType(gif_.get(), &type));
            if (type != EXTENSION_RECORD_TYPE) return type == IMAGE_DESC_RECORD_TYPE;
            int code = 0;
            GifByteType* block = nullptr;
            check(DGifGetExtension(gif_.get(), &code, &block));
            if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
                check(DGifExtensionToGCB(block[0], block + 1, &control_));
            if (code == PLAINTEXT_EXT_FUNC_CODE)
                findings_.warn("the GIF's plain text is not drawn");
            while (block != nullptr) check(DGifGetExtensionNext(gif_.get(), &block));
        }
    }

    /// In the order of the file.
    static std::vector<int> rows_of(const GifImageDesc& frame) {
        using Passes = std::vector<std::pair<int, int>>;
        std::vector<int> rows;
        for (const auto& [first, step] :
             frame.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
            for (int y = first; y < frame.Height; y += step) rows.push_back(frame.Top + y);
        }
        return rows;
    }

    /// What the frame does not cover is clear.
    Picture read_frame() {
        check(DGifGetImageDesc(gif_.get()));
        const GifImageDesc& frame = gif_->Image;
        const ColorMapObject* map = frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
        if (map == nullptr) findings_.fail("the GIF has no colour table");
        if (frame.Width < 1 || frame.Height < 1) findings_.fail("the GIF's first frame is empty");
        const int width = std::max(gif_->SWidth, frame.Left + frame.Width);
        const int height = std::max(gif_->SHeight, frame.Top + frame.Height);
        Picture picture = blank_picture(width, height, findings_.file_name());
        if (width != gif_->SWidth || height != gif_->SHeight)
            findings_.warn(fmt::format("its frame is past its screen, which is enlarged to {}x{}",
                                       width, height));
        picture.indices.resize(picture.colors.cells().size());
        picture.opaque.resize(picture.indices.size());
        for (const int y : rows_of(frame)) {
            const std::size_t start = to_size(y) * to_size(width) + to_size(frame.Left);
            check(DGifGetLine(gif_.get(), &picture.indices[start], frame.Width));
            for (std::size_t i = start; i < start + to_size(frame.Width); ++i)
                picture.opaque[i] = picture.indices[i] == control_.TransparentColor ? 0 : 1;
        }
        std::vector<Rgb> colors;
        for (const GifColorType& color : std::span(map->Colors, to_size(map->ColorCount)))
            colors.push_back(pack_rgb(color.Red, color.Green, color.Blue));
        apply_palette(picture, colors, findings_);
        return picture;
    }

    std::string_view rest_;
    Findings& findings_;
    std::unique_ptr<GifFileType, Closer> gif_;
    GraphicsControlBlock control_{0, false, 0, NO_TRANSPARENT_COLOR};
};

}  // namespace

Picture parse_gif(std::string_view bytes, Findings& findings) {
    return GifReader(bytes, findings).read();
}

}  // namespace rasterlab
