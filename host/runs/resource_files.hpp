#pragma once

#include "assembler/files.hpp"
#include "files/disk_files.hpp"
#include "pictures/picture.hpp"

namespace rasterlab {

/// The assembler's files, from the disk. Keeps what it has decoded, as a sweep asks for each row;
/// several threads may use it at once.
class ResourceFiles final : public Files {
public:
    /// `disk` must outlive this.
    explicit ResourceFiles(DiskFiles& disk) : disk_(disk) {}

    [[nodiscard]] std::string resolve(const std::string& path,
                                      const std::string& from) const override;
    std::string read_text(const std::string& path) override { return disk_.read_text(path); }
    Loaded<Font> read_font(const std::string& path, int pixel_size) override;
    Loaded<Image> read_image(const std::string& path, const ImageOptions& options,
                             const MachineConfig& machine) override;
    Loaded<Palette> read_palette(const std::string& path) override;
    Loaded<FittedMesh> read_mesh(const std::string& path, const MeshFit& fit) override;
    Loaded<WordTable> read_words(const std::string& path) override;

private:
    DiskFiles& disk_;
    std::mutex mutex_;
    std::map<std::pair<std::string, int>, Loaded<Font>> fonts_;
    std::map<std::string, Picture> pictures_;
    std::map<std::pair<std::string, MeshFit>, Loaded<FittedMesh>> meshes_;
};

}  // namespace rasterlab
