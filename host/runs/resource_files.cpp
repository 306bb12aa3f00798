#include "runs/resource_files.hpp"

#include "files/input.hpp"
#include "files/palette_file.hpp"
#include "files/word_file.hpp"
#include "fonts/font_file.hpp"
#include "meshes/mesh_file.hpp"
#include "pictures/reduction.hpp"

namespace rasterlab {

std::string ResourceFiles::resolve(const std::string& path, const std::string& from) const {
    return relative_to(path, from);
}

Loaded<Font> ResourceFiles::read_font(const std::string& path, int pixel_size) {
    const std::scoped_lock lock(mutex_);
    const std::pair key{path, pixel_size};
    if (!fonts_.contains(key))
        fonts_.emplace(key, parse_font(disk_.read_bytes(path), pixel_size, path));
    return fonts_.at(key);
}

Loaded<Image> ResourceFiles::read_image(const std::string& path, const ImageOptions& options,
                                        const MachineConfig& machine) {
    std::unique_lock lock(mutex_);
    if (!pictures_.contains(path))
        pictures_.emplace(path, parse_picture(disk_.read_bytes(path), path));
    const Picture& picture = pictures_.at(path);
    lock.unlock();
    return {reduce_picture(picture, options, ColorWiring(machine)), picture.warnings};
}

Loaded<Palette> ResourceFiles::read_palette(const std::string& path) {
    return parse_palette(disk_.read_bytes(path), path);
}

Loaded<FittedMesh> ResourceFiles::read_mesh(const std::string& path, const MeshFit& fit) {
    const std::scoped_lock lock(mutex_);
    const std::pair key{path, fit};
    const auto read_beside = [&](const std::string& name) {
        return disk_.read_bytes(file_beside(name, path));
    };
    if (!meshes_.contains(key))
        meshes_.emplace(key, parse_mesh(disk_.read_bytes(path), fit, path, read_beside));
    return meshes_.at(key);
}

Loaded<WordTable> ResourceFiles::read_words(const std::string& path) {
    return parse_words(disk_.read_bytes(path), path);
}

}  // namespace rasterlab
