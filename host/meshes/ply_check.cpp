// PLY, as text and binary. Assimp gets its vertices and faces in one plain form.
#include <bit>
#include <cmath>

#include "files/input.hpp"
#include "meshes/checked_model.hpp"
#include "program/mesh.hpp"

namespace rasterlab {
namespace {

struct PlyType {
    std::string_view names;
    std::size_t bytes;
    char kind;  ///< signed, unsigned or float
};

constexpr std::array ply_types{PlyType{"char int8", 1, 's'},     PlyType{"uchar uint8", 1, 'u'},
                               PlyType{"short int16", 2, 's'},   PlyType{"ushort uint16", 2, 'u'},
                               PlyType{"int int32", 4, 's'},     PlyType{"uint uint32", 4, 'u'},
                               PlyType{"float float32", 4, 'f'}, PlyType{"double float64", 8, 'f'}};

/// The properties of a vertex that are read, each with its names.
constexpr std::array<std::string_view, 8> ply_fields{
    "x", "y", "z", "nx", "ny", "nz", "s u texture_u texture_s", "t v texture_v texture_t"};

bool is_word_of(std::string_view names, std::string_view word) {
    return std::ranges::count(split_words(names), lowercase(word)) > 0;
}

struct PlyProperty {
    const PlyType* type;
    const PlyType* count_type;  ///< null unless it is a list
    int field = -1;             ///< in `ply_fields`
    bool is_corners = false;
};

struct PlyElement {
    std::string name;
    std::int64_t count;
    std::vector<PlyProperty> properties{};
};

/// Takes a PLY file's lines and values from its front.
class PlyCursor {
public:
    PlyCursor(std::string_view bytes, const Findings& findings)
        : rest_(bytes), findings_(findings) {}

    /// The next that is not blank.
    const TextLine& take_line() {
        for (words_.clear(); words_.empty();) {
            if (rest_.empty()) findings_.fail("the PLY is cut short");
            const std::size_t length = std::min(rest_.find('\n'), rest_.size());
            line_.emplace(findings_.file_name(), ++lines_, trim(rest_.substr(0, length)));
            rest_.remove_prefix(std::min(length + 1, rest_.size()));
            words_ = line_->words();
        }
        next_word_ = words_.size();
        return *line_;
    }

    double take_value(const PlyType& type) {
        if (byte_order) return take_binary(type);
        if (next_word_ == words_.size()) {
            take_line();
            next_word_ = 0;
        }
        const std::optional<double> value = parse_real(words_[next_word_++]);
        if (!value) fail(fmt::format("'{}' is not a finite number", words_[next_word_ - 1]));
        return *value;
    }

    std::int64_t take_whole(const PlyType& type, std::int64_t end, const char* what) {
        const double value = take_value(type);
        if (value < 0 || value >= static_cast<double>(end) || value != std::floor(value))
            fail(fmt::format("{} is {:g}, outside 0 to {}", what, value, end - 1));
        return static_cast<std::int64_t>(value);
    }

    /// Of the last value.
    [[noreturn]] void fail(const std::string& message) const {
        if (byte_order || !line_)
            findings_.fail(fmt::format("{}, {} bytes before the end", message, rest_.size()));
        line_->fail(message, words_[next_word_ - 1]);
    }
    [[nodiscard]] int line() const { return byte_order ? 0 : lines_; }
    [[nodiscard]] bool has_more() const {
        return !trim(rest_).empty() || next_word_ < words_.size();
    }

    std::optional<std::endian> byte_order;  ///< nothing for text

private:
    double take_binary(const PlyType& type) {
        if (rest_.size() < type.bytes) findings_.fail("the PLY is cut short");
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < type.bytes; ++i)
            bits = bits << 8U |
                   little_endian(rest_, byte_order == std::endian::big ? i : type.bytes - 1 - i, 1);
        rest_.remove_prefix(type.bytes);
        if (type.kind == 'f')
            return type.bytes == 8 ? std::bit_cast<double>(bits)
                                   : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
        const bool is_negative = type.kind == 's' && bits >> (8 * type.bytes - 1) != 0;
        return static_cast<double>(bits) -
               (is_negative ? std::ldexp(1, static_cast<int>(8 * type.bytes)) : 0);
    }

    std::string_view rest_;
    const Findings& findings_;
    int lines_ = 0;
    std::optional<TextLine> line_;
    std::vector<std::string_view> words_;
    std::size_t next_word_ = 0;
};

class PlyChecker {
public:
    PlyChecker(std::string_view bytes, Findings& findings)
        : cursor_(bytes, findings), findings_(findings) {}

    CheckedModel check() {
        read_header();
        for (const PlyElement& element : elements_) {
            for (std::int64_t i = 0; i < element.count && !element.properties.empty(); ++i)
                read_item(element);
        }
        if (cursor_.has_more()) findings_.warn("what follows its last element is ignored");
        model_.bytes = fmt::format("ply\nformat ascii 1.0\nelement vertex {}\n", vertices_);
        for (std::size_t field = 0; field < ply_fields.size(); ++field) {
            if (has_field_[field])
                model_.bytes +=
                    fmt::format("property float {}\n", split_words(ply_fields[field])[0]);
        }
        model_.bytes +=
            fmt::format("element face {}\nproperty list int int vertex_indices\nend_header\n{}{}",
                        model_.face_lines.size(), vertex_text_, face_text_);
        model_.has_vertex_normals = has_field_[3];
        return std::move(model_);
    }

private:
    void read_header() {
        cursor_.take_line();
        std::string format;
        for (;;) {
            const TextLine& line = cursor_.take_line();
            const auto words = line.words();
            const std::string word = line.first_word();
            if (word == "end_header") break;
            if (word == "format" && words.size() > 1 &&
                is_word_of("ascii binary_little_endian binary_big_endian", words[1])) {
                format = lowercase(words[1]);
            } else if (word == "element" && words.size() == 3) {
                add_element(line, words[1], words[2]);
            } else if (word == "property" && !elements_.empty() &&
                       (words.size() == 3 || words.size() == 5)) {
                add_property(line, words);
            } else if (word != "comment" && word != "obj_info") {
                if (is_word_of("format element property", word) || !is_letter(word.front()))
                    line.fail("expected a PLY's format, element, property, comment or end_header");
                findings_.warn("header", line.place(),
                               "this line of the header is taken as a comment");
            }
        }
        if (format.empty() || !has_field_[0] || !has_field_[1] || !has_field_[2])
            findings_.fail("a PLY needs a format, and vertices with x, y and z");
        if (format != "ascii")
            cursor_.byte_order =
                format == "binary_big_endian" ? std::endian::big : std::endian::little;
    }

    void add_element(const TextLine& line, std::string_view name, std::string_view count) {
        const std::int64_t number = parse_integer(count).value_or(-1);
        if (number < 0) line.fail("expected how many there are", count);
        const PlyElement& element = elements_.emplace_back(PlyElement{lowercase(name), number});
        if (element.name == "vertex") {
            if (vertices_ >= 0 || number > max_mesh_vertices)
                line.fail(
                    fmt::format("a PLY has one list of at most {} vertices", max_mesh_vertices),
                    count);
            vertices_ = number;
        } else if (element.name != "face" && number > 0) {
            findings_.warn("element", line.place(name),
                           fmt::format("its elements '{}' are ignored", name));
        }
    }

    void add_property(const TextLine& line, const std::vector<std::string_view>& words) {
        const auto type_of = [&](std::string_view word) {
            const auto* const type = std::ranges::find_if(
                ply_types, [&](const PlyType& t) { return is_word_of(t.names, word); });
            if (type == ply_types.end())
                line.fail(fmt::format("'{}' is not a type of PLY", word), word);
            return type;
        };
        PlyElement& element = elements_.back();
        const bool is_list = words.size() == 5;
        PlyProperty property{type_of(words[words.size() - 2]),
                             is_list ? type_of(words[2]) : nullptr};
        property.is_corners = element.name == "face" && is_list &&
                              is_word_of("vertex_indices vertex_index", words.back());
        for (std::size_t field = 0;
             field < ply_fields.size() && element.name == "vertex" && !is_list; ++field) {
            if (!is_word_of(ply_fields[field], words.back())) continue;
            property.field = static_cast<int>(field);
            has_field_[field] = true;
        }
        if (property.field < 0 && !property.is_corners && is_word_of("vertex face", element.name))
            findings_.warn("property", line.place(words.back()),
                           fmt::format("the property '{}' is ignored", words.back()));
        element.properties.push_back(property);
    }

    void read_list(const PlyProperty& property) {
        const std::int64_t count =
            cursor_.take_whole(*property.count_type, max_face_corners + 1, "the length of a list");
        if (!property.is_corners) {
            for (std::int64_t i = 0; i < count; ++i) cursor_.take_value(*property.type);
            return;
        }
        try {
            model_.count_face(to_size(count), cursor_.line());
        } catch (const InputError& error) {
            cursor_.fail(error.cause());
        }
        face_text_ += std::to_string(count);
        for (std::int64_t i = 0; i < count; ++i)
            face_text_ += fmt::format(
                " {}", cursor_.take_whole(*property.type, vertices_, "the index of a vertex"));
        face_text_ += '\n';
    }

    void read_item(const PlyElement& element) {
        std::array<double, ply_fields.size()> fields{};
        for (const PlyProperty& property : element.properties) {
            if (property.count_type != nullptr) {
                read_list(property);
            } else if (const double value = cursor_.take_value(*property.type);
                       property.field >= 0) {
                if (std::isnan(value) || std::abs(value) > max_model_coordinate)
                    cursor_.fail(fmt::format("{0:g} is not within -{1:g} to {1:g}", value,
                                             max_model_coordinate));
                fields[to_size(property.field)] = value;
            }
        }
        if (element.name != "vertex") return;
        for (std::size_t field = 0; field < fields.size(); ++field) {
            if (has_field_[field]) vertex_text_ += spelt_for_assimp(fields[field]) + ' ';
        }
        vertex_text_.back() = '\n';
    }

    PlyCursor cursor_;
    Findings& findings_;
    std::vector<PlyElement> elements_;
    std::int64_t vertices_ = -1;
    std::array<bool, ply_fields.size()> has_field_{};
    CheckedModel model_{.format = "ply"};
    std::string vertex_text_;
    std::string face_text_;
};

}  // namespace

bool is_ply(std::string_view bytes) {
    return lowercase(trim(
               plain_text(bytes.substr(0, std::min<std::size_t>(bytes.find('\n'), 16))))) == "ply";
}

CheckedModel check_ply(std::string_view bytes, Findings& findings) {
    return PlyChecker(bytes, findings).check();
}

}  // namespace rasterlab
