#include "color/lookup_table.hpp"

#include <cstring>

#include "color/reset_palette.hpp"

namespace rasterlab {
namespace {

/// Four look-ups for each store, which the compiler would not risk: `colors` might be the table.
template <typename Cell>
void look_up(std::span<const Cell> pixels, const Rgb* table, Rgb* colors) {
    std::size_t i = 0;
    for (; i + 4 <= pixels.size(); i += 4) {
        const std::array four{table[pixels[i]], table[pixels[i + 1]], table[pixels[i + 2]],
                              table[pixels[i + 3]]};
        std::memcpy(colors + i, four.data(), sizeof four);
    }
    for (; i < pixels.size(); ++i) colors[i] = table[pixels[i]];
}

}  // namespace

LookupTable::LookupTable(const ColorWiring& wiring, VectorUnit unit)
    : wiring_(wiring), unit_(unit) {
    if (wiring_.fields[0].bits > max_table_planes) return;
    const bool palette = wiring_.lut == LutKind::indexed && wiring_.guns == 3;
    for (std::size_t gun = 0; gun < 3; ++gun) {
        const int bits = wiring_.fields[gun].bits;
        entries_[gun].resize(std::size_t{1} << bits);
        if (gun == 0 || wiring_.divided()) colors_[gun].resize(entries_[gun].size());
        for (Pixel i = 0; i < entries_[gun].size(); ++i) {
            store(gun, i,
                  palette ? to_codes(reset_palette_entry(i, bits), wiring_.dac_bits)[gun]
                          : rescale(i, bits, wiring_.dac_bits));
        }
    }
}

void LookupTable::store(std::size_t gun, Pixel index, std::uint16_t code) {
    entries_[gun][index] = code;
    const std::size_t shift = 16 - 8 * gun;
    Rgb& color = colors_[wiring_.divided() ? gun : 0][index];
    color = (color & ~(0xFFU << shift)) | Rgb{rescale(code, wiring_.dac_bits, 8)} << shift;
    if (index <= 0xFF) bytes_.set(static_cast<std::uint8_t>(index), color);
}

void LookupTable::write(Pixel index, DacCodes codes) {
    if (wiring_.lut == LutKind::none) return;
    if (wiring_.guns == 1) codes.fill(luma(codes));
    index %= static_cast<Pixel>(wiring_.table_entries());
    for (std::size_t gun = 0; gun < 3; ++gun) {
        if (index >= entries_[gun].size() || entries_[gun][index] == codes[gun]) continue;
        store(gun, index, codes[gun]);
        ++version_;
    }
}

DacCodes LookupTable::codes(Pixel pixel) const {
    DacCodes result{};
    for (std::size_t gun = 0; gun < 3; ++gun) {
        result[gun] = tabulated() ? entries_[gun][wiring_.fields[gun].of(pixel)]
                                  : rescale(pixel, wiring_.planes, wiring_.dac_bits);
    }
    return result;
}

DacCodes LookupTable::entry(Pixel index) const {
    Pixel pixel = 0;
    for (const ColorWiring::Field& field : wiring_.fields)
        pixel |= (index & low_bits(field.bits)) << field.shift;
    return codes(pixel);
}

template <typename Cell>
void LookupTable::convert(std::span<const Cell> pixels, Rgb* colors) const {
    if (!tabulated()) {
        std::ranges::transform(
            pixels, colors, [this](Pixel pixel) { return to_rgb(codes(pixel), wiring_.dac_bits); });
    } else if (wiring_.divided()) {
        std::ranges::transform(pixels, colors, [this, fields = wiring_.fields](Pixel pixel) {
            return colors_[0][fields[0].of(pixel)] | colors_[1][fields[1].of(pixel)] |
                   colors_[2][fields[2].of(pixel)];
        });
    } else {
        std::size_t done = 0;
        if constexpr (sizeof(Cell) == 1) done = bytes_.convert_blocks(pixels, colors, unit_);
        look_up(pixels.subspan(done), colors_[0].data(), colors + done);
    }
}

template void LookupTable::convert(std::span<const std::uint8_t>, Rgb*) const;
template void LookupTable::convert(std::span<const std::uint16_t>, Rgb*) const;
template void LookupTable::convert(std::span<const std::uint32_t>, Rgb*) const;

}  // namespace rasterlab
