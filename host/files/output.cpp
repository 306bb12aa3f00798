#include "files/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <utility>

#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

/// Also where the last link dangles.
std::filesystem::path through_links(std::filesystem::path path) {
    constexpr int most_links = 40;
    std::error_code error;
    for (int i = 0; i < most_links && is_symlink(path, error); ++i)
        path = path.parent_path() / read_symlink(path, error);
    return path;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    struct stat existing{};
    const bool exists = stat(path_.c_str(), &existing) == 0;
    if (path_ == "-" || path_ == "/dev/stdout") {
        descriptor_ = dup(STDOUT_FILENO);
    } else if (exists && (!S_ISREG(existing.st_mode) || path_ == "/dev/stderr" ||
                          path_.starts_with("/dev/fd/"))) {
        descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    } else if (!exists || access(path_.c_str(), W_OK) == 0) {
        target_ = through_links(path_);
        for (int attempt = 0; attempt == 0 || (descriptor_ < 0 && errno == EEXIST); ++attempt) {
            temporary_ = std::filesystem::path(target_).replace_filename(
                fmt::format(".rasterlab-{}-{}", getpid(), attempt));
            descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        }
        if (exists && descriptor_ >= 0) fchmod(descriptor_, existing.st_mode & 0777U);
    }
    if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail() const {
    if (errno == EPIPE) throw ClosedPipe{};
    throw InputError({path_ == "-" ? "standard output" : path_},
                     fmt::format("cannot write it: {}", std::strerror(errno)));
}

void OutputFile::write_through(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0) fail();
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void OutputFile::write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() > buffer_bytes) flush();
    if (bytes.size() > buffer_bytes) {
        write_through(bytes);
    } else {
        buffer_ += bytes;
    }
}

void OutputFile::flush() {
    write_through(buffer_);
    buffer_.clear();
}

void OutputFile::commit() {
    flush();
    if (close(std::exchange(descriptor_, -1)) != 0) fail();
    if (!temporary_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    temporary_.clear();
}

std::string OutputFile::commit_partial() {
    if (!temporary_.empty() && access(target_.c_str(), F_OK) == 0)
        path_ = target_ = path_ + ".partial";
    commit();
    return path_;
}

void write_file(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void print(std::string_view text) {
    write_file("-", text);
}

void notify(std::string_view line) {
    const std::string whole = std::string(line) + '\n';
    std::fwrite(whole.data(), 1, whole.size(), stderr);
}

void complain(const std::string& message, bool only_a_warning) {
    Diagnostic diagnostic;
    diagnostic.message = message;
    diagnostic.warning = only_a_warning;
    notify(to_string(diagnostic));
}

}  // namespace rasterlab
