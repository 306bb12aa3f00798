#include "meshes/checked_model.hpp"

#include <cmath>

#include "program/mesh.hpp"

namespace rasterlab {
namespace {

/// Removes the digits that `text` starts with, and says whether there were 1 to `most`.
bool take_few_digits(std::string_view& text, std::size_t most) {
    std::size_t count = 0;
    while (count < text.size() && is_digit(text[count])) ++count;
    text.remove_prefix(count);
    return count >= 1 && count <= most;
}

/// Whether it is a number as exporters write them, below 10^4: the great majority, which can be
/// passed on without being converted.
bool is_ordinary_number(std::string_view word) {
    if (word.starts_with('-')) word.remove_prefix(1);
    const bool has_one_digit = word.size() > 1 && word[1] == '.';
    if (!take_few_digits(word, 4)) return false;
    if (word.starts_with('.')) {
        word.remove_prefix(1);
        // Assimp reads 15 decimals.
        if (!take_few_digits(word, word.starts_with("000000") ? 15 : 30)) return false;
    }
    if (word.empty()) return true;
    if (word.size() != 4 || (word[0] != 'e' && word[0] != 'E') || !is_digit(word[3])) return false;
    return word[2] == '0' && (word[1] == '-' || (word[1] == '+' && has_one_digit && word[3] < '4'));
}

}  // namespace

void CheckedModel::count_face(std::size_t corners, int line) {
    if (corners < 3 || corners > max_face_corners)
        throw InputError(fmt::format("a face has 3 to {} corners, but this one has {}",
                                     max_face_corners, corners));
    triangles += corners - 2;
    if (triangles > max_mesh_triangles)
        throw InputError(
            fmt::format("the model is past the limit of {} triangles", max_mesh_triangles));
    face_lines.push_back(line);
}

void CheckedModel::append_number(const TextLine& line, std::string_view word, double limit) {
    bytes += ' ';
    if (is_ordinary_number(word)) {
        bytes += word;
        return;
    }
    const std::optional<double> value = parse_real(word);
    if (!value) {
        const bool has_comma = has_decimal_comma(word.substr(word.starts_with('-') ? 1 : 0));
        line.fail(fmt::format("'{}' is not a finite number{}", word,
                              has_comma ? "; write a point, not a decimal comma" : ""),
                  word);
    }
    if (std::abs(*value) > limit)
        line.fail(fmt::format("'{0}' is outside -{1:g} to {1:g}", word, limit), word);
    bytes += spelt_for_assimp(*value);
}

std::string spelt_for_assimp(double value) {
    const double size = std::abs(value);
    // Assimp rounds once more for an exponent.
    return size >= 1e-3 && size < 1e15 ? fmt::format("{:.15f}", value)
                                       : fmt::format("{:.9e}", value);
}

}  // namespace rasterlab
