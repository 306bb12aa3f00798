// STL, as text and binary. A facet's own normal is not used: its corners say the same.
#include <array>
#include <bit>
#include <cmath>

#include "files/input.hpp"
#include "meshes/checked_model.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t stl_title_bytes = 80;
constexpr std::size_t stl_header_bytes = stl_title_bytes + 4;
constexpr std::size_t stl_facet_bytes = 50;

/// Follows the words of a text, wherever its lines break.
class StlChecker {
public:
    void check(const TextLine& line) {
        for (const std::string_view word : line.words()) {
            if (next_ > 0) {
                check_in_facet(line, word);
                continue;
            }
            const std::string name = lowercase(word);
            if (name.starts_with(in_solid_ ? "endsolid" : "solid")) {
                in_solid_ = !in_solid_;
                return;  // the rest of the line is its name
            }
            if (!in_solid_ || name != "facet")
                line.fail(fmt::format("expected {}, not '{}'",
                                      in_solid_ ? "'facet' or 'endsolid'" : "'solid'", word),
                          word);
            model_.count_face(3, line.number());
            model_.bytes += "facet normal 0 0 0\nouter loop";
            next_ = 1;
        }
    }

    CheckedModel finish(const Findings& findings) {
        if (in_solid_)
            findings.fail(
                fmt::format("it is cut short: after {} whole facets there is no 'endsolid'",
                            model_.triangles - (next_ > 0 ? 1 : 0)));
        model_.bytes += "endsolid model\n";
        return std::move(model_);
    }

private:
    /// `#` is a number, and `?` a part of the normal, which is often `nan` where there is no area.
    static constexpr std::array<std::string_view, 21> facet{
        "facet",  "normal", "?", "?", "?",      "outer",   "loop",
        "vertex", "#",      "#", "#", "vertex", "#",       "#",
        "#",      "vertex", "#", "#", "#",      "endloop", "endfacet"};

    void check_in_facet(const TextLine& line, std::string_view word) {
        const std::string_view wanted = facet[next_];
        next_ = (next_ + 1) % facet.size();
        if (wanted == "#") {
            model_.append_number(line, word);
        } else if (wanted != "?" && lowercase(word) != wanted) {
            line.fail(
                fmt::format("expected '{}', not '{}'; a facet has a normal and three vertices",
                            wanted, word),
                word);
        }
        if (wanted == "vertex") model_.bytes += "\nvertex";
        if (next_ == 0) model_.bytes += "\nendloop\nendfacet\n";
    }

    CheckedModel model_{.format = "stl", .bytes = "solid model\n"};
    bool in_solid_ = false;
    std::size_t next_ = 0;  ///< in `facet`
};

std::size_t announced_stl_bytes(std::string_view bytes) {
    return stl_header_bytes + stl_facet_bytes * little_endian(bytes, stl_title_bytes, 4);
}

void check_binary_facet(std::string_view bytes, std::size_t start, Findings& findings) {
    constexpr std::size_t normal_bytes = 12;
    constexpr std::size_t attribute = stl_facet_bytes - 2;
    for (std::size_t at = start + normal_bytes; at < start + attribute; at += 4) {
        const double value = std::bit_cast<float>(little_endian(bytes, at, 4));
        if (std::isnan(value) || std::abs(value) > max_model_coordinate)
            findings.fail(fmt::format(
                "facet {0} has the coordinate {1:g} at byte {2}, which is not within -{3:g} to "
                "{3:g}",
                (start - stl_header_bytes) / stl_facet_bytes + 1, value, at, max_model_coordinate));
    }
    if (little_endian(bytes, start + attribute, 2) != 0)
        findings.warn("a facet's colour or attribute is ignored");
}

}  // namespace

bool is_text_stl(std::string_view text) {
    return lowercase(trim(plain_text(trim(text).substr(0, 80)))).starts_with("solid");
}

CheckedModel check_text_stl(std::string_view text, Findings& findings) {
    StlChecker checker;
    for_each_line(text, findings.file_name(), [&](const TextLine& line) { checker.check(line); });
    return checker.finish(findings);
}

bool is_whole_binary_stl(std::string_view bytes) {
    return bytes.size() >= stl_header_bytes && bytes.size() == announced_stl_bytes(bytes);
}

CheckedModel check_binary_stl(std::string_view bytes, Findings& findings,
                              const std::string& why_not_text) {
    if (bytes.size() < stl_header_bytes)
        findings.fail(why_not_text + "; and it is too short for a binary STL");
    const std::size_t size = announced_stl_bytes(bytes);
    if (bytes.size() < size || bytes.size() >= size + stl_facet_bytes)
        findings.fail(fmt::format("{}; and as a binary STL it announces {} facets, but holds {}",
                                  why_not_text, (size - stl_header_bytes) / stl_facet_bytes,
                                  (bytes.size() - stl_header_bytes) / stl_facet_bytes));
    if (bytes.size() > size)
        findings.warn(
            fmt::format("the {} bytes after the last facet are ignored", bytes.size() - size));
    CheckedModel model{.format = "stl", .bytes = std::string(bytes.substr(0, size))};
    model.bytes.replace(0, stl_title_bytes, stl_title_bytes, ' ');
    for (std::size_t start = stl_header_bytes; start < size; start += stl_facet_bytes) {
        try {
            model.count_face(3, 0);
        } catch (const InputError& error) {
            findings.fail(error.cause());
        }
        check_binary_facet(bytes, start, findings);
    }
    return model;
}

}  // namespace rasterlab
