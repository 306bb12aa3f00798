// An image as it lies in the memory to be mapped onto triangles. It repeats in both directions, and
// a texel's centre is at a half. Each level of a mip-map has the means of two by two of the one
// before.
#pragma once

#include "datapath/channels.hpp"
#include "drawing/fragments.hpp"
#include "program/resources.hpp"
#include "support/grid.hpp"

namespace rasterlab {

enum class TextureFilter : std::uint8_t { nearest, bilinear, mipmap };

class TextureMap {
public:
    /// A filtered texel: the colour channels, and then how much of it is not clear, from 0 to 1.
    using Sample = std::array<double, 4>;

    /// `address` is that of its first word among the textures.
    TextureMap(const Image& image, const Channels& channels, int planes, int bus_bits,
               bool has_levels, std::int64_t address);

    [[nodiscard]] Point size() const { return {levels_.front().width(), levels_.front().height()}; }
    [[nodiscard]] std::int64_t words() const { return addresses_.back() - addresses_.front(); }
    [[nodiscard]] int texel_words() const { return std::max(1, texel_bits_ / bus_bits_); }

    /// At `u`, `v`, where a pixel is `footprint` texels wide. Adds each texel to `reads`, for pixel
    /// `x`.
    Sample sample(TextureFilter filter, double u, double v, double footprint, int x,
                  std::vector<TexelRead>& reads) const;

private:
    struct Texel {
        Pixel value = 0;
        std::uint8_t alpha = 0;
    };

    [[nodiscard]] Grid<Texel> halved(const Grid<Texel>& level) const;
    /// Adds `weight` of a texel to `sum`, its colour by how opaque it is.
    void add_texel(Sample& sum, std::size_t level, Point place, double weight, int x,
                   std::vector<TexelRead>& reads) const;
    void add_four(Sample& sum, std::size_t level, double u, double v, double weight, int x,
                  std::vector<TexelRead>& reads) const;

    Channels channels_;
    int texel_bits_;
    int bus_bits_;
    std::vector<Grid<Texel>> levels_;
    std::vector<std::int64_t> addresses_;  ///< of each level, and of the end
};

}  // namespace rasterlab
