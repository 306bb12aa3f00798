// Running programs, and files for them to work on.
#pragma once

#include <filesystem>
#include <string>

namespace rasterlab {

struct ShellResult {
    int status = 0;
    std::string out;
    std::string err;
};

/// A folder of a test's own, removed with it.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
    /// Returns the path.
    std::string write(const std::string& name, std::string_view bytes) const;
    [[nodiscard]] std::string read(const std::string& name) const;
    [[nodiscard]] bool has(const std::string& name) const {
        return std::filesystem::exists(path(name));
    }

    /// Runs bash in the folder, with the built `rasterlab` on its path and without a display.
    ShellResult run(const std::string& script) const;

private:
    std::filesystem::path folder_;
};

/// A file of the project, from its top folder.
std::string project_path(const std::string& name);
std::string file_contents(const std::string& path);

}  // namespace rasterlab
