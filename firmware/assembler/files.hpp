// How the assembler reaches other files. The firmware opens none itself.
#pragma once

#include "description/config.hpp"
#include "program/resources.hpp"
#include "support/diagnostic.hpp"

namespace rasterlab {

/// How an `.image` is reduced to a machine's planes.
struct ImageOptions {
    enum class Colors : std::uint8_t { median_cut, popularity, bit_cut };
    enum class Dither : std::uint8_t { threshold, ordered, floyd_steinberg };

    Colors colors = Colors::median_cut;
    Dither dither = Dither::threshold;
    int most_colors = 0;  ///< 0 for as many as the table holds
    Palette palette{};    ///< if not empty, these colours and no others

    friend bool operator==(const ImageOptions&, const ImageOptions&) = default;
};

/// What a file holds, and what was skipped, guessed or replaced on the way.
template <typename Content>
struct Loaded {
    Content content;
    std::vector<Diagnostic> warnings{};
};

/// The numbers of a file, row by row.
struct WordTable {
    std::vector<std::int32_t> words;
    int columns = 0;
};

/// How a model's coordinates become a mesh's: from `centre`, a distance of `radius` becomes `size`.
struct MeshFit {
    int size = default_mesh_size;
    std::array<double, 3> centre{};
    double radius = 0;  ///< 0 to take both from the model, so that it fills that sphere

    friend auto operator<=>(const MeshFit&, const MeshFit&) = default;
};

struct FittedMesh {
    Mesh mesh;
    MeshFit fit;
};

/// Each reader throws InputError for a bad file. Unless it is overridden, it refuses every file.
class Files {
public:
    Files() = default;
    Files(const Files&) = delete;
    Files& operator=(const Files&) = delete;
    virtual ~Files() = default;

    /// The file that `path` means when the file `from` names it.
    [[nodiscard]] virtual std::string resolve(const std::string& path,
                                              const std::string& from) const;
    /// As UTF-8, with `\n` between lines.
    virtual std::string read_text(const std::string& path);
    /// `pixel_size` is 0 if none was asked for.
    virtual Loaded<Font> read_font(const std::string& path, int pixel_size);
    virtual Loaded<Image> read_image(const std::string& path, const ImageOptions& options,
                                     const MachineConfig& machine);
    virtual Loaded<Palette> read_palette(const std::string& path);
    virtual Loaded<FittedMesh> read_mesh(const std::string& path, const MeshFit& fit);
    virtual Loaded<WordTable> read_words(const std::string& path);
};

/// For a program that is all in one string: refuses every file.
Files& no_files();

}  // namespace rasterlab
