#include "files/disk_files.hpp"

#include <filesystem>

#include "files/input.hpp"
#include "files/output.hpp"

namespace rasterlab {

DiskFiles::DiskFiles(const DiskFiles* earlier) {
    if (earlier == nullptr) return;
    streams_ = earlier->streams_;
    warnings_ = earlier->warnings_;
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

void DiskFiles::note(const std::string& path) {
    const std::scoped_lock lock(mutex_);
    paths_.insert(path);
}

std::string DiskFiles::read_text(const std::string& path) {
    return decode_text(read_bytes(path), path);
}

}  // namespace rasterlab
