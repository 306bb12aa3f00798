#pragma once

#include <mutex>
#include <set>

#include "assembler/files.hpp"
#include "pictures/picture.hpp"
#include "support/diagnostic.hpp"

namespace rasterlab {

/// The assembler's files, from the disk. Keeps what it has decoded, as a sweep asks for each row;
/// several threads may use it at once.
class DiskFiles final : public Files {
public:
    /// A pipe can be read only once, so what `earlier` got from one is taken over.
    explicit DiskFiles(const DiskFiles* earlier = nullptr);

    [[nodiscard]] std::string resolve(const std::string& path,
                                      const std::string& from) const override;
    std::string read_text(const std::string& path) override;
    Font read_font(const std::string& path, int pixel_size) override;
    Image read_image(const std::string& path, const ImageOptions& options,
                     const MachineConfig& machine) override;
    Palette read_palette(const std::string& path) override;

    /// Like `read_file`, and noted in `paths`.
    std::string read_bytes(const std::string& path);
    /// All that were asked for, whether they exist or not.
    [[nodiscard]] std::set<std::string> paths() const;

    /// Prints a warning about what was read, unless the same one has been printed before.
    void warn(const Place& place, const std::string& message);

private:
    mutable std::recursive_mutex mutex_;
    std::set<std::string> paths_;
    std::set<std::string> warnings_;
    std::map<std::string, std::string> streams_;
    std::map<std::pair<std::string, int>, Font> fonts_;
    std::map<std::string, Picture> pictures_;
};

}  // namespace rasterlab
