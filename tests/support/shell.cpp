#include "support/shell.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace rasterlab {
namespace {

/// ASan prints a line for any use of swapcontext, although `Fiber` tells it of each switch.
std::string without_asan_notice(std::string errors) {
    for (std::size_t at = 0;
         (at = errors.find("ASan doesn't fully support makecontext")) != std::string::npos;) {
        const std::size_t start = errors.rfind('\n', at) + 1;
        errors.erase(start, errors.find('\n', at) + 1 - start);
    }
    return errors;
}

}  // namespace

Scratch::Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "rasterlab-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view bytes) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
}

std::string Scratch::read(const std::string& name) const {
    return file_contents(path(name));
}

ShellResult Scratch::run(const std::string& script) const {
    write(".shell/script", script);
    const int status =
        std::system(fmt::format("cd '{}' && env -u DISPLAY -u WAYLAND_DISPLAY PATH='{}':\"$PATH\" "
                                "bash .shell/script </dev/null >.shell/out 2>.shell/err",
                                folder_.string(), RASTERLAB_BINARY_DIR)
                        .c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".shell/out"),
            without_asan_notice(read(".shell/err"))};
}

std::string project_path(const std::string& name) {
    return std::filesystem::path(RASTERLAB_SOURCE_DIR) / name;
}

std::string file_contents(const std::string& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path);
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

}  // namespace rasterlab
