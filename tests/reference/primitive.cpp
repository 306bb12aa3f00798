#include "reference/primitive.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "support/numbers.hpp"

namespace rasterlab::reference {
namespace {

void add_tiles(const std::vector<int>& xs, int tile_width, std::vector<int>& tiles) {
    for (const int x : xs) {
        const auto place = std::ranges::lower_bound(tiles, x / tile_width);
        if (place == tiles.end() || *place != x / tile_width) tiles.insert(place, x / tile_width);
    }
}

}  // namespace

Duration Primitive::edge_work() const {
    Duration sum{};
    for (const Stroke& stroke : strokes) sum += stroke.edge_work;
    return sum;
}

void Primitive::make_passes_alike() {
    for (std::size_t kind = 0; kind < Stroke::kinds; ++kind) {
        Paint paint;
        bool is_solid = true;
        for (const Stroke& stroke : strokes) {
            const Pass& pass = stroke.passes[kind];
            if (pass.xs.empty()) continue;
            paint = pass.paint;
            is_solid = is_solid && pass.is_solid;
        }
        for (Stroke& stroke : strokes) {
            stroke.passes[kind].paint = paint;
            stroke.passes[kind].is_solid = is_solid;
        }
    }
}

Rect Primitive::box() const {
    Point least{strokes.front().xs.front(), strokes.front().y};
    Point most = least;
    for (const Stroke& stroke : strokes) {
        least = {std::min(least.x, stroke.xs.front()), std::min(least.y, stroke.y)};
        most = {std::max(most.x, stroke.xs.back()), std::max(most.y, stroke.y)};
    }
    return {least.x, least.y, most.x - least.x + 1, most.y - least.y + 1};
}

std::vector<Stroke> part_of(const std::vector<Stroke>& strokes, Rect area, Point pitch) {
    std::vector<Stroke> parts;
    for (const Stroke& stroke : strokes) {
        const auto is_foreign = [&](int x) {
            return !area.contains(Point{x, stroke.y}) || (x - area.x) % pitch.x != 0 ||
                   (stroke.y - area.y) % pitch.y != 0;
        };
        if (std::ranges::all_of(stroke.xs, is_foreign)) continue;
        const auto keep_own = [&](std::vector<int>& xs) {
            std::erase_if(xs, is_foreign);
            for (int& x : xs) x /= pitch.x;
        };
        Stroke& part = parts.emplace_back(stroke);
        if (is_foreign(stroke.xs.front())) part.edge_work = {};
        part.y /= pitch.y;
        keep_own(part.xs);
        for (Pass& pass : part.passes) keep_own(pass.xs);
        std::erase_if(part.texels, [&](const TexelRead& texel) { return is_foreign(texel.x); });
    }
    return parts;
}

TileVisits::TileVisits(const std::vector<Stroke>& strokes, Point tile) {
    std::set<std::pair<int, int>> visited;
    for (const Stroke& stroke : strokes) {
        const int y = stroke.y / tile.y;
        Stroke& row = rows[y];
        row.y = y;
        for (std::size_t kind = 0; kind < Stroke::kinds; ++kind) {
            const Pass& pass = stroke.passes[kind];
            if (pass.xs.empty()) continue;
            Pass& all = row.passes[kind];
            all = {pass.bank, pass.paint, pass.is_solid, all.xs};
            add_tiles(pass.xs, tile.x, all.xs);
        }
        if (!stroke.shading) continue;
        for (const int x : stroke.xs) {
            if (!visited.emplace(x / tile.x, y).second) continue;
            shading += *stroke.shading;
            const auto first = std::ranges::find(stroke.texels, x / tile.x,
                                                 [&](TexelRead read) { return read.x / tile.x; });
            for (auto read = first; read != stroke.texels.end() && read->x == first->x; ++read)
                texels.texels.push_back(*read);
            texels.texel_words = stroke.texel_words;
        }
    }
}

void TileVisits::take_pixels_in_turn(const std::vector<Stroke>& strokes, Point tile,
                                     Duration access_time) {
    std::map<std::pair<int, int>, Duration> times;
    texels.texels.clear();
    for (const Stroke& stroke : strokes) {
        if (!stroke.shading) continue;
        for (const int x : stroke.xs) times[{x / tile.x, stroke.y / tile.y}] += *stroke.shading;
        texels.texels.insert(texels.texels.end(), stroke.texels.begin(), stroke.texels.end());
        texels.texel_words = stroke.texel_words;
    }
    shading = {};
    for (const auto& [place, time] : times) {
        Duration memory{};
        for (const Pass& pass : rows.at(place.second).passes)
            memory += std::ranges::count(pass.xs, place.first) * access_time;
        shading += std::max(time, memory);
    }
}

void TileVisits::move_to_origin() {
    for (auto& [y, row] : rows) {
        row.y = 0;
        for (Pass& pass : row.passes) std::ranges::fill(pass.xs, 0);
    }
}

}  // namespace rasterlab::reference
