// The examples' pictures and models, decoded. The web page has neither libpng nor Assimp, so
// `pack_artwork` decodes them when it is built.
#pragma once

#include <nlohmann/json.hpp>

#include "meshes/mesh_builder.hpp"
#include "pictures/picture.hpp"

namespace rasterlab {

/// Plain values as their bytes. Both hosts store the lowest byte first, and align these alike.
template <std::ranges::contiguous_range Values>
nlohmann::json packed(const Values& values) {
    const std::span bytes = std::as_bytes(std::span(values));
    std::vector<std::uint8_t> copy(bytes.size());
    std::ranges::copy(bytes, std::as_writable_bytes(std::span(copy)).begin());
    return nlohmann::json::binary(std::move(copy));
}

template <typename Value>
void unpack(const nlohmann::json& field, std::vector<Value>& values) {
    values.resize(field.get_binary().size() / sizeof(Value));
    std::ranges::copy(std::as_bytes(std::span(field.get_binary())),
                      std::as_writable_bytes(std::span(values)).begin());
}

inline nlohmann::json pack_picture(const Picture& picture) {
    return {
        {"width", picture.colors.width()},          {"height", picture.colors.height()},
        {"colors", packed(picture.colors.cells())}, {"opaque", packed(picture.opaque)},
        {"indices", packed(picture.indices)},       {"palette", packed(picture.palette.colors)}};
}

inline Picture unpack_picture(const nlohmann::json& fields) {
    Picture picture{Grid<DacCodes>(fields.at("width"), fields.at("height")), {}, {}, {}};
    std::vector<DacCodes> colors;
    unpack(fields.at("colors"), colors);
    std::ranges::copy(colors, picture.colors.cells().begin());
    unpack(fields.at("opaque"), picture.opaque);
    unpack(fields.at("indices"), picture.indices);
    unpack(fields.at("palette"), picture.palette.colors);
    return picture;
}

inline nlohmann::json pack_faces(const Faces& faces) {
    nlohmann::json corners;
    for (const Faces::Corner& corner : faces.corners)
        corners.push_back({corner.position, corner.texture, corner.normal});
    return {{"corners", corners},
            {"sizes", faces.sizes},
            {"lines", faces.lines},
            {"textured", faces.is_textured}};
}

inline Faces unpack_faces(const nlohmann::json& fields) {
    Faces faces{{}, fields.at("sizes"), fields.at("lines"), fields.at("textured")};
    for (const nlohmann::json& corner : fields.at("corners"))
        faces.corners.push_back({corner.at(0), corner.at(1), corner.at(2)});
    return faces;
}

}  // namespace rasterlab
