#include "instructions/vertex_pipeline.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/clipper.hpp"
#include "geometry/ear_clipping.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

/// The vertices of a mesh that were transformed last. One that was pushed out is worked out again,
/// which costs the host time but the machine none.
class VertexCache {
public:
    VertexCache(Datapath& datapath, VertexPipeline& pipeline, const Mesh& mesh, Point texture_size)
        : datapath_(datapath),
          pipeline_(pipeline),
          mesh_(mesh),
          texture_size_(texture_size),
          is_paid_(mesh.vertices.size()),
          entries_(std::min(mesh.vertices.size(), most_entries)) {}

    ViewVertex fetch(std::uint32_t index) {
        Entry& entry = entries_[index % most_entries];
        if (entry.index == index) return entry.vertex;
        if (!is_paid_[index]) {
            is_paid_[index] = true;
            datapath_.spend(Step::decode, mesh_.vertex_words());
            pipeline_.spend_on_vertex();
        }
        constexpr double fraction = 1.0 / Mesh::unit;
        const Mesh::Vertex& vertex = mesh_.vertices[index];
        entry = {index, pipeline_.transformed(Vector3::of(vertex.position) * fraction,
                                              Vector3::of(vertex.normal),
                                              vertex.texture[0] * fraction * texture_size_.x,
                                              vertex.texture[1] * fraction * texture_size_.y)};
        return entry.vertex;
    }

private:
    static constexpr std::size_t most_entries = 4096;
    struct Entry {
        std::uint32_t index = max_mesh_vertices;
        ViewVertex vertex{};
    };

    Datapath& datapath_;
    VertexPipeline& pipeline_;
    const Mesh& mesh_;
    Point texture_size_;
    std::vector<bool> is_paid_;
    std::vector<Entry> entries_;
};

}  // namespace

VertexPipeline::VertexPipeline(Datapath& datapath, const GeometryState& state, Viewport viewport)
    : datapath_(datapath),
      state_(state),
      viewport_(viewport),
      normal_matrix_(state_.matrix.for_normals()),
      lit_(datapath.fragment_of(datapath.color())),
      unlit_(datapath.fragment_of(datapath.background())),
      deepest_(low_bits(datapath.depth_bits())) {
    // Shadow makes nothing clear.
    unlit_.channels.back() = lit_.channels.back();
}

/// As Foley et al. count them for a pipeline of 4 by 4 matrices, with the test for clipping and the
/// division by w.
void VertexPipeline::spend_on_vertex() {
    const bool is_lit = state_.light.is_on();
    datapath_.spend(Step::multiply, is_lit ? 74 : 53);
    datapath_.spend(Step::arithmetic, is_lit ? 49 : 38);
}

ViewVertex VertexPipeline::transformed(Vector3 position, Vector3 normal, double u, double v) const {
    ViewVertex vertex{.value = lit_};
    if (state_.light.is_on())
        vertex.value =
            unlit_ + (lit_ - unlit_) * state_.light.brightness(normal_matrix_.direction(normal));
    vertex.value.u = u;
    vertex.value.v = v;
    state_.projection.project(state_.matrix.point(position), viewport_, vertex);
    return vertex;
}

/// The bounds matter only where rounding has left a cut outside its plane.
Corner VertexPipeline::on_screen(const ViewVertex& vertex) const {
    const double w = std::max(vertex.w, 1.0);
    const auto snapped = [&](double place) {
        const double pixels = std::clamp(place / w, -guard_band, guard_band);
        return static_cast<int>(std::floor(pixels * (1 << subpixel_bits) + 0.5));
    };
    const Fragment& value = vertex.value;
    return {{snapped(vertex.x), snapped(vertex.y)},
            {std::clamp(value.z / w, 0.0, 1.0) * deepest_, value.channels, value.u / w, value.v / w,
             1 / w}};
}

void VertexPipeline::draw(const ViewVertex& a, const ViewVertex& b, const ViewVertex& c) {
    const std::array codes{outcode(a), outcode(b), outcode(c)};
    if ((codes[0] | codes[1] | codes[2]) == 0) {
        draw_unless_culled({on_screen(a), on_screen(b), on_screen(c)});
    } else if ((codes[0] & codes[1] & codes[2]) == 0) {
        draw_clipped({a, b, c});
    }
}

void VertexPipeline::draw_clipped(std::vector<ViewVertex> polygon) {
    constexpr std::int64_t values_of_a_vertex = 10;
    const int cuts = clip_polygon(polygon);
    datapath_.spend(Step::divide, cuts);
    datapath_.spend(Step::multiply, values_of_a_vertex * cuts);
    datapath_.spend(Step::arithmetic, 2 * values_of_a_vertex * cuts);
    if (polygon.size() < 3) return;
    std::vector<Corner> corners;
    std::vector<Point> outline;
    outline.reserve(polygon.size());
    for (const ViewVertex& vertex : polygon)
        outline.push_back(corners.emplace_back(on_screen(vertex)).at);
    // Snapping may have dented it, and then a fan would cover some pixels twice.
    const Triangulation pieces = clip_ears(outline);
    for (const auto& [a, b, c] : pieces.triangles)
        draw_unless_culled({corners[a], corners[b], corners[c]});
}

void VertexPipeline::draw_unless_culled(const std::array<Corner, 3>& corners) {
    if (state_.cull != Cull::off) {
        // Rows count downwards, which turns the winding round.
        const int facing = -winding_of(std::array{corners[0].at, corners[1].at, corners[2].at});
        if (facing != (state_.cull == Cull::back ? 1 : -1)) return;
    }
    draw_triangle(datapath_, corners);
}

void draw_mesh(Datapath& datapath, VertexPipeline& pipeline, const Mesh& mesh, Point texture_size) {
    VertexCache cache(datapath, pipeline, mesh, texture_size);
    for (const Mesh::Triangle& triangle : mesh.triangles) {
        datapath.spend(Step::decode, Mesh::triangle_words);
        const std::array corners{cache.fetch(triangle[0]), cache.fetch(triangle[1]),
                                 cache.fetch(triangle[2])};
        pipeline.draw(corners[0], corners[1], corners[2]);
    }
}

}  // namespace rasterlab
