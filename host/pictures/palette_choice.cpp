#include "pictures/palette_choice.hpp"

#include <algorithm>
#include <queue>

namespace rasterlab {
namespace {

struct Tally {
    DacCodes color;
    std::int64_t pixels;
};

std::vector<Tally> tally_colors(const Picture& picture) {
    std::vector<std::uint64_t> keys;
    const auto colors = picture.colors.cells();
    for (std::size_t i = 0; i < colors.size(); ++i) {
        if (picture.opaque.empty() || picture.opaque[i] != 0)
            keys.push_back(std::uint64_t{colors[i][0]} << 32U | std::uint64_t{colors[i][1]} << 16U |
                           colors[i][2]);
    }
    std::ranges::sort(keys);
    std::vector<Tally> tallies;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        const auto part = [&](unsigned shift) {
            return static_cast<std::uint16_t>(keys[i] >> shift);
        };
        if (i == 0 || keys[i] != keys[i - 1]) tallies.push_back({{part(32), part(16), part(0)}, 0});
        ++tallies.back().pixels;
    }
    if (tallies.empty()) tallies.push_back({{}, 1});
    return tallies;
}

Tally merged(std::span<const Tally> tallies) {
    Tally mean{{}, 0};
    for (const Tally& tally : tallies) mean.pixels += tally.pixels;
    for (std::size_t gun = 0; gun < mean.color.size(); ++gun) {
        std::int64_t sum = mean.pixels / 2;
        for (const Tally& tally : tallies) sum += tally.color[gun] * tally.pixels;
        mean.color[gun] = static_cast<std::uint16_t>(sum / mean.pixels);
    }
    return mean;
}

/// Darkest first, so that the cleared screen around a picture stays dark.
Palette sorted_palette(std::span<const Tally> tallies) {
    Palette palette;
    std::ranges::transform(tallies, std::back_inserter(palette.colors), &Tally::color);
    std::ranges::sort(palette.colors, {},
                      [](DacCodes color) { return std::pair{luma(color), color}; });
    return palette;
}

template <typename Item>
std::pair<std::size_t, int> longest_side(std::span<Item> items) {
    std::pair<std::size_t, int> longest{0, 0};
    for (std::size_t gun = 0; gun < 3; ++gun) {
        const auto [low, high] = std::ranges::minmax_element(
            items, {}, [gun](const Item& item) { return item.color[gun]; });
        if (high->color[gun] - low->color[gun] > longest.second)
            longest = {gun, high->color[gun] - low->color[gun]};
    }
    return longest;
}

struct ColorBox {
    explicit ColorBox(std::span<Tally> contents)
        : tallies(contents), mean(merged(contents)), longest(longest_side(contents)) {}

    /// Ties go by colour, so that the result does not depend on the library's heap.
    [[nodiscard]] auto urgency() const {
        return std::pair{Int128{longest.second} * longest.second * mean.pixels, mean.color};
    }
    friend bool operator<(const ColorBox& a, const ColorBox& b) {
        return a.urgency() < b.urgency();
    }

    std::span<Tally> tallies;
    Tally mean;
    std::pair<std::size_t, int> longest;  ///< gun and length
};

}  // namespace

Palette median_cut_palette(const Picture& picture, int count) {
    std::vector<Tally> tallies = tally_colors(picture);
    if (int_size(tallies) <= count) return sorted_palette(tallies);
    std::priority_queue<ColorBox> boxes;
    boxes.emplace(tallies);
    while (int_size(boxes) < count) {
        const ColorBox box = boxes.top();
        boxes.pop();
        const std::size_t gun = box.longest.first;
        std::ranges::sort(box.tallies, [gun](const Tally& a, const Tally& b) {
            return a.color[gun] != b.color[gun] ? a.color[gun] < b.color[gun] : a.color < b.color;
        });
        std::size_t cut = 1;
        for (std::int64_t below = box.tallies[0].pixels;
             cut + 1 < box.tallies.size() && 2 * below < box.mean.pixels; ++cut)
            below += box.tallies[cut].pixels;
        boxes.emplace(box.tallies.first(cut));
        boxes.emplace(box.tallies.subspan(cut));
    }
    std::vector<Tally> means;
    for (; !boxes.empty(); boxes.pop()) means.push_back(boxes.top().mean);
    return sorted_palette(means);
}

Palette popular_palette(const Picture& picture, int count) {
    const std::vector<Tally> tallies = tally_colors(picture);
    if (int_size(tallies) <= count) return sorted_palette(tallies);
    std::map<int, std::vector<Tally>> cells;
    for (const Tally& tally : tallies)
        cells[(tally.color[0] >> 11) * 1024 + (tally.color[1] >> 11) * 32 + (tally.color[2] >> 11)]
            .push_back(tally);
    std::vector<Tally> means;
    means.reserve(cells.size());
    for (const auto& [cell, members] : cells) means.push_back(merged(members));
    std::ranges::stable_sort(means, std::greater{}, &Tally::pixels);
    return sorted_palette(std::span(means).first(std::min(means.size(), to_size(count))));
}

NearestColor::NearestColor(const Palette& palette) {
    std::map<DacCodes, Pixel> first_index;
    for (Pixel i = 0; i < palette.colors.size(); ++i) first_index.try_emplace(palette.colors[i], i);
    for (const auto& [color, index] : first_index) entries_.push_back({color, index});
    arrange(entries_);
}

void NearestColor::arrange(std::span<Entry> entries) {
    if (entries.size() < 2) return;
    const std::size_t gun = longest_side(entries).first;
    const std::size_t middle = entries.size() / 2;
    std::ranges::nth_element(entries, entries.begin() + static_cast<std::ptrdiff_t>(middle), {},
                             [gun](const Entry& entry) { return entry.color[gun]; });
    entries[middle].gun = gun;
    arrange(entries.first(middle));
    arrange(entries.subspan(middle + 1));
}

void NearestColor::search(std::span<const Entry> entries, const Color& wanted, Match& best) {
    if (entries.empty()) return;
    const std::size_t middle = entries.size() / 2;
    const Entry& entry = entries[middle];
    const Color off{wanted[0] - entry.color[0], wanted[1] - entry.color[1],
                    wanted[2] - entry.color[2]};
    best = std::min(best, {off[0] * off[0] + off[1] * off[1] + off[2] * off[2], entry.index});
    const std::array sides{entries.first(middle), entries.subspan(middle + 1)};
    const std::size_t near = off[entry.gun] < 0 ? 0 : 1;
    search(sides[near], wanted, best);
    if (off[entry.gun] * off[entry.gun] <= best.first) search(sides[1 - near], wanted, best);
}

Pixel NearestColor::find(const Color& wanted) const {
    Match best{std::numeric_limits<double>::infinity(), 0};
    search(entries_, wanted, best);
    return best.second;
}

}  // namespace rasterlab
