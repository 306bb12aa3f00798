#include "assembler/files.hpp"

#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

class NoFiles final : public Files {
public:
    [[nodiscard]] std::string resolve(const std::string& path,
                                      const std::string& /*from*/) const override {
        return path;
    }
    std::string read_text(const std::string& path) override { refuse(path); }
    Loaded<Font> read_font(const std::string& path, int /*pixel_size*/) override { refuse(path); }
    Loaded<Image> read_image(const std::string& path, const ImageOptions& /*options*/,
                             const MachineConfig& /*machine*/) override {
        refuse(path);
    }
    Loaded<Palette> read_palette(const std::string& path) override { refuse(path); }
    Loaded<Mesh> read_mesh(const std::string& path, int /*size*/) override { refuse(path); }

private:
    [[noreturn]] static void refuse(const std::string& path) {
        throw InputError("cannot read '" + path +
                         "': this program is not read from a file, and can name none");
    }
};

}  // namespace

Files& no_files() {
    static NoFiles files;
    return files;
}

}  // namespace rasterlab
