// Decodes the examples' pictures and models into the folder that its argument names.
#include <fmt/format.h>

#include <filesystem>

#include "files/examples.hpp"
#include "files/input.hpp"
#include "files/output.hpp"
#include "meshes/mesh_file.hpp"
#include "web/bridge/artwork.hpp"

namespace rasterlab {
namespace {

/// A picture for `expect_frame` is large, and the page runs no tests.
bool is_expected_frame(const EmbeddedFile& file) {
    const std::string check = fmt::format("expect_frame \"{}\"", file.name);
    return std::ranges::any_of(example_files(), [&](const EmbeddedFile& program) {
        return program.text.find(check) != std::string_view::npos;
    });
}

/// Null for a file that the page reads itself, or does not need.
nlohmann::json decoded(const EmbeddedFile& file) {
    Findings findings{std::string(file.name)};
    nlohmann::json content;
    if (file.name.ends_with(".png") && !is_expected_frame(file)) {
        const Picture picture = parse_picture(file.text, findings.file_name());
        if (!picture.warnings.empty()) findings.fail(picture.warnings.front().message);
        content = pack_picture(picture);
    } else if (file.name.ends_with(".obj")) {
        content = pack_faces(parse_faces(file.text, {}, findings));
    }
    // The page would not show a warning.
    if (!findings.warnings().empty()) findings.fail(findings.warnings().front().message);
    return content;
}

void pack_artwork(std::string_view folder) {
    for (const EmbeddedFile& file : example_files()) {
        const nlohmann::json content = decoded(file);
        if (content.is_null()) continue;
        std::string bytes;
        nlohmann::json::to_cbor(content, bytes);
        const std::string path = fmt::format("{}/{}", folder, file.name);
        // A file that is written again makes the page be built again.
        if (!std::filesystem::exists(path) || read_file(path) != bytes) write_file(path, bytes);
    }
}

}  // namespace
}  // namespace rasterlab

int main(int argc, char** argv) {
    try {
        if (argc != 2) throw rasterlab::InputError("usage: pack_artwork FOLDER");
        rasterlab::pack_artwork(argv[1]);
    } catch (const std::exception& error) {
        rasterlab::notify(error.what());
        return 1;
    }
}
