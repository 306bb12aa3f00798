// Wavefront's OBJ.
#include <array>
#include <map>
#include <span>

#include "meshes/checked_model.hpp"

namespace rasterlab {
namespace {

/// The statements that are not drawn, with what a warning says. Those without one only name or
/// group faces.
const std::map<std::string, std::string>& undrawn_statements() {
    static const auto statements = [] {
        std::map<std::string, std::string> all;
        for (const auto& [names, warning] :
             {std::pair{"o g s mg lod", ""},
              {"p", "points are not drawn"},
              {"l", "lines are not drawn"},
              {"mtllib usemtl maplib usemap",
               "materials are not read; a mesh takes the current colour and texture"},
              {"vp cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ctech stech",
               "curves and free-form surfaces are not drawn"},
              {"bevel c_interp d_interp shadow_obj trace_obj",
               "hints for renderers are ignored"}}) {
            for (const std::string_view name : split_words(names)) all.emplace(name, warning);
        }
        return all;
    }();
    return statements;
}

/// Joins a line that ends in `\` to the next. Blank lines follow, so that the rest keep their
/// numbers.
std::string with_continued_lines_joined(std::string_view text) {
    std::string result;
    result.reserve(text.size() + 1);
    std::size_t joined = 0;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        // A comment or a material may end in a folder of Windows.
        if (trim(line).ends_with('\\') && line.find_first_of("#:") == std::string_view::npos) {
            result.append(line.substr(0, line.rfind('\\'))) += ' ';
            ++joined;
        } else {
            result.append(line).append(std::exchange(joined, 0) + 1, '\n');
        }
    }
    return result;
}

class ObjChecker {
public:
    explicit ObjChecker(Findings& findings) : findings_(findings) {}

    void check(const TextLine& line) {
        const std::string_view text = line.text();
        const auto words = split_words(text.substr(0, text.find('#')));
        if (words.empty()) return;
        const std::string name = lowercase(words.front());
        const Values values = std::span(words).subspan(1);
        if (name == "v") {
            check_position(line, values);
        } else if (name == "vt") {
            check_texture(line, values);
        } else if (name == "vn") {
            if (values.size() != 3) line.fail("expected 'vn x y z'");
            add(normals, name, line, values, max_model_coordinate);
        } else if (name == "f" || name == "fo") {
            check_face(line, values);
        } else if (const auto found = undrawn_statements().find(name);
                   found == undrawn_statements().end()) {
            line.fail(fmt::format("'{:.40}' is no statement of OBJ; a model is an OBJ or STL file",
                                  words.front()));
        } else if (!found->second.empty()) {
            findings_.warn(found->second, line.place(), found->second);
        }
    }

    CheckedModel take_model() { return std::move(model_); }

private:
    using Values = std::span<const std::string_view>;
    /// In the order of a corner's indices.
    enum List : std::uint8_t { positions, textures, normals };

    /// Values after the first `kept` are only checked.
    void add(List list, std::string_view name, const TextLine& line, Values values, double limit,
             std::size_t kept = 3) {
        model_.bytes += name;
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::size_t before = model_.bytes.size();
            model_.append_number(line, values[i], limit);
            if (i >= kept) model_.bytes.resize(before);
        }
        model_.bytes += values.size() == 1 ? " 0\n" : "\n";
        ++counts_[list];
    }

    void check_position(const TextLine& line, Values values) {
        if (values.size() < 3 || values.size() == 5 || values.size() > 7)
            line.fail(fmt::format("expected 'v x y z', but there are {} values", values.size()));
        if (values.size() > 5)
            findings_.warn("colours", line.place(values[3]), "the colours of vertices are ignored");
        if (values.size() == 4 && parse_real(values[3]) != 1.0)
            findings_.warn("weights", line.place(values[3]), "the weights of vertices are ignored");
        add(positions, "v", line, values, max_model_coordinate);
    }

    void check_texture(const TextLine& line, Values values) {
        if (values.empty() || values.size() > 3) line.fail("expected 'vt u v'");
        add(textures, "vt", line, values, max_texture_coordinate, 2);
    }

    void check_face(const TextLine& line, Values corners) {
        model_.count_face(corners.size(), line.number());
        model_.bytes += 'f';
        unsigned first_form = 0;
        for (const std::string_view corner : corners) {
            const unsigned form = check_corner(line, corner);
            if (first_form == 0) first_form = form;
            if (form != first_form)
                line.fail(
                    fmt::format("'{}' is not of the same form as the face's first corner, '{}'",
                                corner, corners.front()),
                    corner);
        }
        model_.bytes += '\n';
    }

    /// Gives a bit for each list that the corner uses.
    unsigned check_corner(const TextLine& line, std::string_view corner) {
        constexpr std::array names{"vertex", "texture coordinate", "normal"};
        const auto refuse = [&] {
            line.fail(
                fmt::format("expected a corner such as 7, 7/2, 7//3 or 7/2/3, not '{}'", corner),
                corner);
        };
        auto indices = split(corner, '/');
        if (indices.size() > names.size() || indices.front().empty()) refuse();
        while (indices.back().empty()) indices.pop_back();
        unsigned form = 0;
        for (std::size_t list = 0; list < indices.size(); ++list) {
            model_.bytes += list == 0 ? ' ' : '/';
            if (indices[list].empty()) continue;
            const std::int64_t count = counts_[list];
            const std::optional<std::int64_t> index = parse_integer(indices[list]);
            if (!index || std::ranges::any_of(indices[list], is_letter)) refuse();
            if (*index == 0 || *index > count || *index < -count)
                line.fail(fmt::format("there is no {} {}: they count from 1, and {} come before "
                                      "this line",
                                      names[list], *index, count),
                          indices[list]);
            model_.bytes += std::to_string(*index);
            form |= 1U << list;
        }
        return form;
    }

    Findings& findings_;
    CheckedModel model_{.format = "obj", .has_vertex_normals = true};
    std::array<std::int64_t, 3> counts_{};
};

}  // namespace

CheckedModel check_obj(std::string_view text, Findings& findings) {
    ObjChecker checker(findings);
    for_each_line(with_continued_lines_joined(text), findings.file_name(),
                  [&](const TextLine& line) { checker.check(line); });
    return checker.take_model();
}

}  // namespace rasterlab
