// These stand in for the readers that need a native library, or files of the user's own.
#include "files/examples.hpp"
#include "files/gzip.hpp"
#include "fonts/formats.hpp"
#include "meshes/mesh_file.hpp"
#include "modes/mode_file.hpp"
#include "web/bridge/artwork.hpp"

namespace rasterlab {

/// What `pack_artwork` wrote, by the names of the examples' files.
std::span<const EmbeddedFile> artwork_files();

namespace {

[[noreturn]] void refuse_file(const Place& place, std::string_view what) {
    throw InputError(place, fmt::format("the web page cannot read this as {}", what));
}

/// `field` is one that only the wanted kind of artwork has.
nlohmann::json artwork_for(std::string_view bytes, const char* field, const std::string& file_name,
                           std::string_view what) {
    for (const EmbeddedFile& artwork : artwork_files()) {
        if (std::ranges::find(example_files(), artwork.name, &EmbeddedFile::name)->text != bytes)
            continue;
        if (nlohmann::json content = nlohmann::json::from_cbor(artwork.text);
            content.contains(field))
            return content;
    }
    refuse_file({file_name}, what);
}

}  // namespace

Picture parse_picture(std::string_view bytes, const std::string& file_name) {
    return unpack_picture(artwork_for(bytes, "colors", file_name, "a picture"));
}

Loaded<FittedMesh> parse_mesh(std::string_view bytes, const MeshFit& fit,
                              const std::string& file_name, const ReadBeside& /*read_beside*/) {
    Findings findings(file_name);
    FittedMesh mesh = build_mesh(unpack_faces(artwork_for(bytes, "corners", file_name, "a model")),
                                 fit, findings);
    return {std::move(mesh), findings.warnings()};
}

std::optional<Font> parse_with_freetype(std::string_view /*bytes*/, int /*pixel_size*/,
                                        Findings& /*findings*/) {
    return std::nullopt;
}

std::string gunzip(std::string_view /*packed*/, const std::string& path) {
    refuse_file({path}, "a gzipped file");
}

VideoTiming read_mode_file(std::string_view reference, const Place& place, DiskFiles& /*files*/) {
    throw InputError(
        place,
        fmt::format("'{}' is not a mode, and the web page reads no files of modes", reference));
}

MonitorClaims read_monitor(const std::string& path, DiskFiles& /*files*/) {
    refuse_file({path}, "an EDID");
}

std::string encode_png(const Grid<Rgb>& /*picture*/) {
    throw InputError("the web page writes no pictures");
}

}  // namespace rasterlab
