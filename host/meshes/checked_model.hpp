// Assimp names no line in its errors, passes over what it does not know, and opens the files that
// a model names. So a model is checked first, and Assimp sees only what was found good.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "files/findings.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {

inline constexpr std::size_t max_face_corners = 4096;
inline constexpr double max_model_coordinate = 1e30;
inline constexpr double max_texture_coordinate = 32000;

struct CheckedModel {
    const char* format = "";  ///< Assimp's name for it
    bool has_vertex_normals = false;
    std::string bytes{};
    std::vector<int> face_lines{};  ///< where each face stands; 0 in a binary file
    std::size_t triangles = 0;

    /// Throws InputError past a limit.
    void count_face(std::size_t corners, int line);
    /// Appends a space and `word` of `line`, in a spelling that Assimp reads right. Throws
    /// InputError unless it is a number of at most `limit`, either way.
    void append_number(const TextLine& line, std::string_view word,
                       double limit = max_model_coordinate);
};

/// A number in a spelling that Assimp reads right.
std::string spelt_for_assimp(double value);

CheckedModel check_obj(std::string_view text, Findings& findings);

bool is_ply(std::string_view bytes);
CheckedModel check_ply(std::string_view bytes, Findings& findings);

/// Gives the bytes of a file that a model names. Throws InputError.
using ReadBeside = std::function<std::string(const std::string& name)>;
bool is_binary_gltf(std::string_view bytes);
/// `bytes` are that, or JSON in UTF-8.
CheckedModel check_gltf(std::string_view bytes, const ReadBeside& read_beside, Findings& findings);

bool is_text_stl(std::string_view text);
CheckedModel check_text_stl(std::string_view text, Findings& findings);

/// Whether it is just as long as its count of triangles says. Its first word may well be `solid`.
bool is_whole_binary_stl(std::string_view bytes);
CheckedModel check_binary_stl(std::string_view bytes, Findings& findings,
                              const std::string& why_not_text = "");

}  // namespace rasterlab
