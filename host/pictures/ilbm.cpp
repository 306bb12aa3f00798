#include <algorithm>

#include "files/binary_palette.hpp"
#include "files/input.hpp"
#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

/// SDL_image unpacks the planes. It is shown no other chunks, as it pads the width, mixes the mask
/// into the indices and lets hold-and-modify spill into the next gun.
class IlbmReader {
public:
    IlbmReader(std::string_view bytes, Findings& findings) : bytes_(bytes), findings_(findings) {
        std::string_view rest = bytes.substr(form_header);
        while (rest.size() >= chunk_header && !chunks_.contains("BODY")) {
            const std::size_t size = big_endian(rest, 4, 4);
            const std::string_view name = rest.substr(0, 4);
            if (std::ranges::count(chunks_read, name) > 0)
                chunks_[name] = rest.substr(0, chunk_header + size);
            if (name == "SHAM" || name == "CTBL" || name == "PCHG")
                findings_.warn(fmt::format("its palettes for single lines ({}) are ignored", name));
            rest.remove_prefix(std::min(rest.size(), chunk_header + size + size % 2));
        }
        if (chunk("BMHD").size() != bitmap_header || chunk("BODY").empty())
            findings_.fail("the ILBM is damaged or cut short: it lacks a header or pixels");
        header_ = chunk("BMHD");
        if (chunk("CAMG").size() >= 4) view_mode_ = big_endian(chunk("CAMG"), 0, 4);
    }

    Picture read() {
        Picture picture = blank_picture(field(0, 2), field(2, 2), findings_.file_name());
        check_kind();
        const std::string bare =
            fmt::format("{}{}{}", bytes_.substr(0, form_header), chunks_["BMHD"], chunks_["BODY"]);
        const Grid<std::uint32_t> values = decode_with_sdl(bare, "ILBM", findings_).values;
        const bool is_direct = planes() == 24;
        const std::vector<Rgb> colors = is_direct ? std::vector<Rgb>() : palette();
        for (int y = 0; y < picture.colors.height(); ++y) {
            Rgb held = is_direct ? 0 : colors.front();
            for (int x = 0; x < picture.colors.width(); ++x) {
                const std::uint32_t value = values[{x, y}] & low_bits(planes());
                picture.opaque.push_back(is_opaque(values[{x, y}]) ? 1 : 0);
                if (is_direct || holds_and_modifies()) {
                    held = is_direct ? value : modified(held, value, colors);
                    picture.colors[{x, y}] = to_codes(held, Palette::bits);
                } else {
                    picture.indices.push_back(static_cast<std::uint8_t>(value));
                }
            }
        }
        if (!picture.indices.empty()) apply_palette(picture, colors, findings_);
        return picture;
    }

private:
    static constexpr std::size_t form_header = 12;
    static constexpr std::size_t chunk_header = 8;
    static constexpr std::size_t bitmap_header = 20;
    static constexpr std::array<std::string_view, 4> chunks_read{"BMHD", "CMAP", "CAMG", "BODY"};
    enum class Masking : std::uint8_t { none, plane, color, lasso };

    [[nodiscard]] std::string_view chunk(std::string_view name) const {
        return chunks_.contains(name) ? chunks_.at(name).substr(chunk_header) : "";
    }
    [[nodiscard]] std::uint32_t field(std::size_t offset, std::size_t size) const {
        return big_endian(header_, offset, size);
    }
    [[nodiscard]] int planes() const { return static_cast<int>(field(8, 1)); }
    [[nodiscard]] Masking masking() const { return static_cast<Masking>(field(9, 1)); }
    [[nodiscard]] bool holds_and_modifies() const { return (view_mode_ & 0x800U) != 0; }

    void check_kind() {
        const bool is_packed = bytes_.substr(8, 4) == "PBM ";
        if (is_packed ? planes() != 8 : planes() < 1 || (planes() > 8 && planes() != 24))
            findings_.fail(fmt::format("an ILBM of {} planes cannot be read", planes()));
        if (field(10, 1) > 1 || masking() >= Masking::lasso)
            findings_.fail(fmt::format("an ILBM with compression {} and masking {} cannot be read",
                                       field(10, 1), field(9, 1)));
        if (holds_and_modifies() && planes() < 5)
            findings_.fail("the ILBM is damaged: hold-and-modify needs at least 5 planes");
        if (masking() == Masking::plane && planes() >= 8) findings_.warn("its mask is ignored");
    }

    [[nodiscard]] bool is_opaque(std::uint32_t value) const {
        if (masking() == Masking::color && planes() <= 8) return value != field(12, 2);
        return masking() != Masking::plane || planes() >= 8 || value >> planes() != 0;
    }

    std::vector<Rgb> palette() {
        constexpr std::size_t half_bright_base = 32;
        const int bits = holds_and_modifies() ? data_bits() : planes();
        std::vector<Rgb> colors = byte_colors(chunk("CMAP").substr(0, std::size_t{3} << bits));
        if (colors.empty()) {
            findings_.warn("the ILBM has no palette; greys are assumed");
            return grey_palette(bits);
        }
        const bool says_half_bright = (view_mode_ & 0x80U) != 0;
        if (planes() != 6 || holds_and_modifies() ||
            (!says_half_bright && colors.size() != half_bright_base)) {
            if (planes() == 6 && colors.size() == 16 && chunk("CAMG").empty()) {
                findings_.warn("with 6 planes and 16 colours, hold-and-modify is assumed");
                view_mode_ = 0x800;
            }
            return colors;
        }
        if (!says_half_bright)
            findings_.warn("with 6 planes and 32 colours, extra half-bright is assumed");
        colors.resize(half_bright_base);
        for (std::size_t i = 0; i < half_bright_base; ++i)
            colors.push_back(colors[i] >> 1U & 0x7F7F7FU);
        return colors;
    }

    [[nodiscard]] int data_bits() const { return planes() <= 6 ? 4 : 6; }

    /// The top two bits choose a colour of the palette, or to replace blue, red or green.
    [[nodiscard]] Rgb modified(Rgb held, std::uint32_t value, std::span<const Rgb> colors) const {
        const std::uint32_t data = value & low_bits(data_bits());
        const std::uint32_t control = value >> data_bits();
        if (control == 0) {
            if (data >= colors.size())
                findings_.fail("the picture is damaged: a pixel is beyond its palette");
            return colors[data];
        }
        const std::uint32_t shift = std::array{0U, 16U, 8U}[control - 1];
        return (held & ~(0xFFU << shift)) | Rgb{rescale(data, data_bits(), 8)} << shift;
    }

    std::string_view bytes_;
    Findings& findings_;
    std::map<std::string_view, std::string_view> chunks_;  ///< with their headers
    std::string_view header_;
    std::uint32_t view_mode_ = 0;
};

}  // namespace

Picture parse_ilbm(std::string_view bytes, Findings& findings) {
    return IlbmReader(bytes, findings).read();
}

}  // namespace rasterlab
