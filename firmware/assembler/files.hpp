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

/// The readers throw InputError.
class Files {
public:
    Files() = default;
    Files(const Files&) = delete;
    Files& operator=(const Files&) = delete;
    virtual ~Files() = default;

    /// The file that `path` means when the file `from` names it.
    [[nodiscard]] virtual std::string resolve(const std::string& path,
                                              const std::string& from) const = 0;
    /// As UTF-8, with `\n` between lines.
    virtual std::string read_text(const std::string& path) = 0;
    /// `pixel_size` is 0 if none was asked for.
    virtual Loaded<Font> read_font(const std::string& path, int pixel_size) = 0;
    virtual Loaded<Image> read_image(const std::string& path, const ImageOptions& options,
                                     const MachineConfig& machine) = 0;
    virtual Loaded<Palette> read_palette(const std::string& path) = 0;
    /// Fitted to a sphere of radius `size`.
    virtual Loaded<Mesh> read_mesh(const std::string& path, int size) = 0;
};

/// For a program that is all in one string: refuses every file.
Files& no_files();

}  // namespace rasterlab
