// Matrices, the view, the light, strips and meshes.
#include <fmt/format.h>

#include "instructions/family.hpp"
#include "instructions/vertex_pipeline.hpp"
#include "primitives/conics.hpp"

namespace rasterlab {
namespace {

constexpr std::int32_t max_distance = std::numeric_limits<std::int32_t>::max();
constexpr int default_ambient_percent = 20;

Vector3 vector_of(const Operands& operands) {
    return Vector3::of(std::array{operands[0], operands[1], operands[2]});
}

Turn turn_of(std::int64_t degrees) {
    constexpr double one = 1 << fixed_sine_bits;
    return {static_cast<double>(fixed_sine(degrees)) / one,
            static_cast<double>(fixed_sine(degrees + 90)) / one};
}

/// `step` acts on a vertex before all that the matrix holds already.
void append_to_matrix(FullDatapath& datapath, const Matrix& step, int products, int sums) {
    constexpr int most_bits = 40;
    datapath.spend(Step::multiply, products);
    datapath.spend(Step::arithmetic, sums);
    const Matrix product = datapath.geometry.matrix * step;
    if (product.magnitude() > static_cast<double>(std::int64_t{1} << most_bits))
        throw Fault(fmt::format(
            "the matrix has grown past 2^{}; is an identity or a pop_matrix missing?", most_bits));
    datapath.geometry.matrix = product;
}

void scale_matrix(FullDatapath& datapath, const Operands& operands) {
    const auto factor = [&](std::size_t axis) {
        return operands.value_or(axis, operands[0]) / 100.0;
    };
    append_to_matrix(datapath, Matrix::scaling({factor(0), factor(1), factor(2)}), 9, 0);
}

void push_matrix(FullDatapath& datapath, const Operands& /*operands*/) {
    GeometryState& state = datapath.geometry;
    if (state.pushed.size() == max_matrix_depth)
        throw Fault(
            fmt::format("push_matrix: the stack is full, with {} matrices", max_matrix_depth));
    datapath.spend(Step::stack, Matrix::numbers);
    state.pushed.push_back(state.matrix);
}

void pop_matrix(FullDatapath& datapath, const Operands& /*operands*/) {
    GeometryState& state = datapath.geometry;
    if (state.pushed.empty()) throw Fault("pop_matrix without a push_matrix");
    datapath.spend(Step::stack, Matrix::numbers);
    state.matrix = state.pushed.back();
    state.pushed.pop_back();
}

void set_perspective(FullDatapath& datapath, const Operands& operands) {
    if (operands[2] <= operands[1])
        throw Fault(fmt::format("perspective: far is {}, but must be more than near, which is {}",
                                operands[2], operands[1]));
    datapath.geometry.projection =
        Projection::perspective(turn_of(operands[0]), operands[1], operands[2]);
}

void set_orthographic(FullDatapath& datapath, const Operands& operands) {
    datapath.geometry.projection = Projection::orthographic(
        operands[0], operands.value_or(1, std::max(operands[0], Projection::reset_reach)));
}

VertexPipeline pipeline_of(FullDatapath& datapath) {
    const MachineConfig& config = datapath.config();
    const double pixel_aspect =
        config.timing.aspect_ratio() * config.picture_height() / config.picture_width();
    return {datapath,
            datapath.geometry,
            {{datapath.picture().width, datapath.picture().height}, pixel_aspect}};
}

void add_strip_vertex(FullDatapath& datapath, const Operands& operands) {
    GeometryState& state = datapath.geometry;
    VertexPipeline pipeline = pipeline_of(datapath);
    pipeline.spend_on_vertex();
    const ViewVertex vertex = pipeline.transformed(
        vector_of(operands), state.normal, operands.value_or(3, 0), operands.value_or(4, 0));
    // Replacing the two in turn makes every triangle wind as the first does.
    if (state.strip_length >= 2) pipeline.draw(state.strip_end[0], state.strip_end[1], vertex);
    state.strip_end[to_size(state.strip_length++ % 2)] = vertex;
}

std::vector<Operand> xyz_operands(const std::vector<Operand>& more = {}) {
    std::vector<Operand> operands{Operand::value("x"), Operand::value("y"), Operand::value("z")};
    operands.insert(operands.end(), more.begin(), more.end());
    return operands;
}

/// Goes with the optional operand before it.
Operand paired_operand(std::string name) {
    return OperandSpec{.name = std::move(name), .presence = OperandSpec::Presence::with_previous}
        .operand();
}

/// `setup`, and then one triangle.
std::string with_triangle(const std::string& setup) {
    return setup + "\nvertex -800, -600, 0\nvertex 800, -600, 0\nvertex 0, 900, 0";
}

void add_matrix_instructions(Family& family) {
    family.add(
        "identity", {},
        [](FullDatapath& d, const Operands& /*operands*/) { d.geometry.matrix = {}; },
        "Sets the matrix to leave vertices where they are, as at reset.",
        with_triangle("scale 10\nidentity"));
    family.add(
        "translate", xyz_operands(),
        [](FullDatapath& d, const Operands& o) {
            append_to_matrix(d, Matrix::translation(vector_of(o)), 9, 9);
        },
        "Moves what follows. The last of several changes to the matrix acts first.",
        with_triangle("translate 600, 0, 0"));
    family.add(
        "rotate", {Operand::choice("axis", {"x", "y", "z"}), Operand::value("degrees")},
        [](FullDatapath& d, const Operands& o) {
            append_to_matrix(d, Matrix::rotation(to_size(o[0]), turn_of(o[1])), 12, 6);
        },
        "Turns what follows about `x`, `y` or `z`: counter-clockwise if that points at the eye.",
        with_triangle("rotate z, 30"));
    family.add("scale",
               {Operand::value("percent"), Operand::value("y").optional(), paired_operand("z")},
               scale_matrix, "Scales what follows, or each of its axes; a negative value mirrors.",
               with_triangle("scale 170, -50, 100"));
    const std::string nested = with_triangle("push_matrix\nscale 10\npop_matrix");
    family.add("push_matrix", {}, push_matrix,
               fmt::format("Saves the matrix, on a stack of {}.", max_matrix_depth), nested);
    family.add("pop_matrix", {}, pop_matrix, "Restores the matrix that was saved last.", nested);
}

void add_view_instructions(Family& family) {
    const auto distance = [](const char* name) { return Operand::value(name, 1, max_distance); };
    family.add("perspective",
               {Operand::value("degrees", 1, 179), distance("near"), distance("far")},
               set_perspective,
               "The eye sees that angle from top to bottom, and from z = -near to z = -far.",
               with_triangle("perspective 60, 100, 4000\ntranslate 0, 0, -1300\nrotate y, 50"));
    family.add("orthographic", {distance("half_height"), distance("half_depth").optional()},
               set_orthographic,
               "A parallel view of y and z within these of 0. The default depth is the height, but "
               "at least 1024.",
               with_triangle("orthographic 2000"));
    family.add(
        "cull", {Operand::choice("faces", {"off", "back", "front"})},
        [](FullDatapath& d, const Operands& o) { d.geometry.cull = static_cast<Cull>(o[0]); },
        "Leaves out `back` or `front` faces, or is `off`. The front is counter-clockwise.",
        with_triangle("cull back"));
    family.add(
        "light", xyz_operands({Operand::value("ambient_percent", 0, 100).optional()}),
        [](FullDatapath& d, const Operands& o) {
            d.geometry.light = {normalized(vector_of(o)),
                                o.value_or(3, default_ambient_percent) / 100.0};
        },
        "A light in that direction from the eye shades from the background to the colour. 0, 0, 0 "
        "is off.",
        with_triangle("palette grey\nlight 2, 0, 1, 10"));
}

void add_model_instructions(Family& family) {
    family.add(
        "strip", {},
        [](FullDatapath& d, const Operands& /*operands*/) { d.geometry.strip_length = 0; },
        "Begins a new strip of triangles.", with_triangle("strip") + "\nvertex 1400, 500, 0");
    family.add(
        "vertex", xyz_operands({Operand::value("u").optional(), paired_operand("v")}),
        add_strip_vertex,
        "Adds a vertex in the current colour to the strip; each after the second draws a "
        "triangle. u and v are in texels.",
        "palette grey\nvertex -800, -600, 0\nvertex 800, -600, 0\ncolor 40\nvertex 0, 900, 0");
    family.add(
        "normal", xyz_operands(),
        [](FullDatapath& d, const Operands& o) { d.geometry.normal = vector_of(o); },
        "Sets the normal of the vertices that follow, at any length; at reset 0, 0, 1.",
        "palette grey\nlight 0, 0, 1\nvertex -800, -600, 0\nnormal 1, 0, 0\nvertex 800, -600, "
        "0\nvertex 0, 900, 0");
    family.add(
        "mesh", {OperandSpec{.name = "MESH", .kind = OperandSpec::Kind::mesh}.operand()},
        [](Processor& p, const Operands& o) {
            VertexPipeline pipeline = pipeline_of(p.datapath());
            const auto& texture = p.datapath().state.texture;
            draw_mesh(p.datapath(), pipeline, *p.share_resource<Mesh>(o[0]),
                      texture ? texture->size() : Point{});
        },
        "Draws a `.mesh` through the matrix and the light.",
        ".mesh GEAR, \"gear.obj\"\npalette grey\ncull back\nlight -1, 1, 1\nrotate y, 25\nmesh "
        "GEAR");
}

}  // namespace

void add_geometry_instructions(InstructionSet& set) {
    Family family(set, "geometry");
    add_matrix_instructions(family);
    add_view_instructions(family);
    add_model_instructions(family);
}

}  // namespace rasterlab
