#include "assembler/files.hpp"

namespace rasterlab {
namespace {

[[noreturn]] void refuse_file(const std::string& path) {
    throw InputError("cannot read '" + path +
                     "': this program is not read from a file, and can name none");
}

}  // namespace

std::string Files::resolve(const std::string& path, const std::string& /*from*/) const {
    return path;
}

std::string Files::read_text(const std::string& path) {
    refuse_file(path);
}

Loaded<Font> Files::read_font(const std::string& path, int /*pixel_size*/) {
    refuse_file(path);
}

Loaded<Image> Files::read_image(const std::string& path, const ImageOptions& /*options*/,
                                const MachineConfig& /*machine*/) {
    refuse_file(path);
}

Loaded<Palette> Files::read_palette(const std::string& path) {
    refuse_file(path);
}

Loaded<FittedMesh> Files::read_mesh(const std::string& path, const MeshFit& /*fit*/) {
    refuse_file(path);
}

Loaded<WordTable> Files::read_words(const std::string& path) {
    refuse_file(path);
}

Files& no_files() {
    static Files files;
    return files;
}

}  // namespace rasterlab
