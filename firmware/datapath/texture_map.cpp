#include "datapath/texture_map.hpp"

#include <cmath>

namespace rasterlab {
namespace {

/// Keeps a coordinate where it can be made whole; anything but a number is far away too.
double tamed(double coordinate) {
    constexpr double far = 1 << 30;
    return coordinate > -far ? std::min(coordinate, far) : -far;
}

}  // namespace

TextureMap::TextureMap(const Image& image, const Channels& channels, int planes, int bus_bits,
                       bool has_levels, std::int64_t address)
    : channels_(channels),
      texel_bits_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(planes)))),
      bus_bits_(bus_bits),
      levels_{Grid<Texel>(image.width, image.height)},
      addresses_{address} {
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        const bool opaque = image.opaque.empty() || image.opaque[i] != 0;
        levels_.front().cells()[i] = {image.pixels[i],
                                      opaque ? std::uint8_t{full_alpha} : std::uint8_t{0}};
    }
    while (has_levels && levels_.back().cells().size() > 1)
        levels_.push_back(halved(levels_.back()));
    for (const Grid<Texel>& level : levels_)
        addresses_.push_back(addresses_.back() +
                             ceil_div(std::ssize(level.cells()) * texel_bits_, bus_bits));
}

Grid<TextureMap::Texel> TextureMap::halved(const Grid<Texel>& level) const {
    Grid<Texel> half(std::max(1, level.width() / 2), std::max(1, level.height() / 2));
    for (int y = 0; y < half.height(); ++y) {
        for (int x = 0; x < half.width(); ++x) {
            std::array<std::uint64_t, 4> sum{};
            for (const Point corner : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}}) {
                const Texel texel = level[{(2 * x + corner.x) % level.width(),
                                           (2 * y + corner.y) % level.height()}];
                for (std::size_t i = 0; i < channels_.colors(); ++i)
                    sum[i] += std::uint64_t{channels_.of(texel.value, i)} * texel.alpha;
                sum[Channels::alpha] += texel.alpha;
            }
            const std::uint64_t weight = sum[Channels::alpha];
            Texel& mean = half[{x, y}];
            mean.alpha = static_cast<std::uint8_t>((weight + 2) / 4);
            for (std::size_t i = 0; i < channels_.colors() && weight > 0; ++i)
                mean.value |=
                    channels_.placed(static_cast<Pixel>((sum[i] + weight / 2) / weight), i);
        }
    }
    return half;
}

void TextureMap::add_texel(Sample& sum, std::size_t level, Point place, double weight, int x,
                           std::vector<TexelRead>& reads) const {
    const Grid<Texel>& texels = levels_[level];
    place = {wrap(place.x, texels.width()), wrap(place.y, texels.height())};
    const std::int64_t index = std::int64_t{place.y} * texels.width() + place.x;
    reads.push_back({x, addresses_[level] + index * texel_bits_ / bus_bits_});
    const Texel texel = texels[place];
    weight *= static_cast<double>(texel.alpha) / full_alpha;
    for (std::size_t i = 0; i < channels_.colors(); ++i)
        sum[i] += weight * channels_.of(texel.value, i);
    sum[Channels::alpha] += weight;
}

void TextureMap::add_four(Sample& sum, std::size_t level, double u, double v, double weight, int x,
                          std::vector<TexelRead>& reads) const {
    u = u * levels_[level].width() / size().x - 0.5;
    v = v * levels_[level].height() / size().y - 0.5;
    const Point first{static_cast<int>(std::floor(u)), static_cast<int>(std::floor(v))};
    const double right = u - first.x;
    const double below = v - first.y;
    add_texel(sum, level, first, weight * (1 - right) * (1 - below), x, reads);
    add_texel(sum, level, first + Point{1, 0}, weight * right * (1 - below), x, reads);
    add_texel(sum, level, first + Point{0, 1}, weight * (1 - right) * below, x, reads);
    add_texel(sum, level, first + Point{1, 1}, weight * right * below, x, reads);
}

TextureMap::Sample TextureMap::sample(TextureFilter filter, double u, double v, double footprint,
                                      int x, std::vector<TexelRead>& reads) const {
    u = tamed(u);
    v = tamed(v);
    Sample sum{};
    if (filter == TextureFilter::nearest) {
        // A centre on a texel's border belongs to the later texel, however it was rounded.
        constexpr double nudge = 1e-7;
        add_texel(
            sum, 0,
            {static_cast<int>(std::floor(u + nudge)), static_cast<int>(std::floor(v + nudge))}, 1,
            x, reads);
    } else if (filter == TextureFilter::bilinear || !(footprint > 1)) {
        add_four(sum, 0, u, v, 1, x, reads);
    } else {
        // The logarithm is taken as straight between powers of two, which is the same on every
        // host.
        int exponent = 0;
        const double beyond = 2 * std::frexp(tamed(footprint), &exponent) - 1;
        const std::size_t level = std::min(to_size(exponent - 1), levels_.size() - 1);
        const bool has_next = level + 1 < levels_.size();
        add_four(sum, level, u, v, has_next ? 1 - beyond : 1, x, reads);
        if (has_next) add_four(sum, level + 1, u, v, beyond, x, reads);
    }
    for (std::size_t i = 0; i < channels_.colors() && sum[Channels::alpha] > 0; ++i)
        sum[i] /= sum[Channels::alpha];
    return sum;
}

}  // namespace rasterlab
