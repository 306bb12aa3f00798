// transform -> light -> project -> clip -> divide by w -> cull -> draw_triangle
#pragma once

#include "geometry/geometry_state.hpp"
#include "primitives/triangle.hpp"
#include "program/mesh.hpp"

namespace rasterlab {

/// Takes the matrix, the light, the colours and the layer as they are when it is made.
class VertexPipeline {
public:
    VertexPipeline(Datapath& datapath, const GeometryState& state, Viewport viewport);

    /// Pays for one call of `transformed`.
    void spend_on_vertex();
    /// `u` and `v` are in texels.
    [[nodiscard]] ViewVertex transformed(Vector3 position, Vector3 normal, double u,
                                         double v) const;
    /// Spends the steps for clipping and drawing.
    void draw(const ViewVertex& a, const ViewVertex& b, const ViewVertex& c);

private:
    [[nodiscard]] Corner on_screen(const ViewVertex& vertex) const;
    void draw_clipped(std::vector<ViewVertex> polygon);
    void draw_unless_culled(const std::array<Corner, 3>& corners);

    Datapath& datapath_;
    const GeometryState& state_;
    Viewport viewport_;
    Matrix normal_matrix_;
    Fragment lit_;
    Fragment unlit_;
    double deepest_;
};

/// A vertex is paid for when a triangle first uses it.
void draw_mesh(Datapath& datapath, VertexPipeline& pipeline, const Mesh& mesh, Point texture_size);

}  // namespace rasterlab
