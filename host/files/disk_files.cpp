#include "files/disk_files.hpp"

#include <filesystem>

#include "files/input.hpp"
#include "files/output.hpp"
#include "files/palette_file.hpp"
#include "fonts/font_file.hpp"
#include "pictures/reduction.hpp"

namespace rasterlab {

DiskFiles::DiskFiles(const DiskFiles* earlier) {
    if (earlier == nullptr) return;
    streams_ = earlier->streams_;
    warnings_ = earlier->warnings_;
}

std::string DiskFiles::resolve(const std::string& path, const std::string& from) const {
    return relative_to(path, from);
}

std::string DiskFiles::read_bytes(const std::string& path) {
    const std::scoped_lock lock(mutex_);
    paths_.insert(path);
    std::error_code error;
    if (path != "-" && !std::filesystem::is_other(path, error)) return read_file(path);
    if (!streams_.contains(path)) streams_.emplace(path, read_file(path));
    return streams_.at(path);
}

std::set<std::string> DiskFiles::paths() const {
    const std::scoped_lock lock(mutex_);
    return paths_;
}

void DiskFiles::warn(const Place& place, const std::string& message) {
    const std::scoped_lock lock(mutex_);
    const auto [text, is_new] = warnings_.insert(to_string({place, message, true}));
    if (is_new) notify(*text);
}

std::string DiskFiles::read_text(const std::string& path) {
    return decode_text(read_bytes(path), path);
}

Font DiskFiles::read_font(const std::string& path, int pixel_size) {
    const std::scoped_lock lock(mutex_);
    const std::pair key{path, pixel_size};
    if (!fonts_.contains(key)) fonts_.emplace(key, parse_font(read_bytes(path), pixel_size, path));
    return fonts_.at(key);
}

Image DiskFiles::read_image(const std::string& path, const ImageOptions& options,
                            const MachineConfig& machine) {
    std::unique_lock lock(mutex_);
    if (!pictures_.contains(path)) pictures_.emplace(path, parse_picture(read_bytes(path), path));
    const Picture& picture = pictures_.at(path);
    lock.unlock();
    return reduce_picture(picture, options, ColorWiring(machine));
}

Palette DiskFiles::read_palette(const std::string& path) {
    return parse_palette(read_bytes(path), path);
}

}  // namespace rasterlab
