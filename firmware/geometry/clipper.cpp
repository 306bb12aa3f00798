#include "geometry/clipper.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t clip_planes = 6;

/// For each plane, how far inside it the vertex is.
std::array<double, clip_planes> clearances(const ViewVertex& v) {
    const double band = guard_band * v.w;
    return {v.value.z, v.w - v.value.z, band + v.x, band - v.x, band + v.y, band - v.y};
}

ViewVertex crossing(const ViewVertex& in, const ViewVertex& out, std::size_t plane) {
    const double inside = clearances(in)[plane];
    const double t = inside / (inside - clearances(out)[plane]);
    return {in.x + (out.x - in.x) * t, in.y + (out.y - in.y) * t, in.w + (out.w - in.w) * t,
            in.value + (out.value - in.value) * t};
}

}  // namespace

unsigned outcode(const ViewVertex& vertex) {
    unsigned code = 0;
    for (const double clearance : clearances(vertex)) code = code << 1U | (clearance < 0 ? 1 : 0);
    return code;
}

int clip_polygon(std::vector<ViewVertex>& polygon) {
    int cuts = 0;
    std::vector<ViewVertex> kept;
    for (std::size_t plane = 0; plane < clip_planes; ++plane) {
        kept.clear();
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const ViewVertex& from = polygon[i];
            const ViewVertex& to = polygon[(i + 1) % polygon.size()];
            const bool starts_inside = clearances(from)[plane] >= 0;
            if (starts_inside) kept.push_back(from);
            if (starts_inside == (clearances(to)[plane] >= 0)) continue;
            kept.push_back(starts_inside ? crossing(from, to, plane) : crossing(to, from, plane));
            ++cuts;
        }
        polygon.swap(kept);
    }
    return cuts;
}

}  // namespace rasterlab
